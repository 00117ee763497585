import type { z } from 'zod';
import type { InputOf, OperationName, OutputOf } from '../../../../src-shared/operations/table';
import type { Grant } from '../../../accounts/sign-ins';
import type { Application } from '../../../workspace/application';

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

type ParamsIn<P> = P extends `${string}{${infer Name}}${infer Rest}` ? Name | ParamsIn<Rest> : never;

export interface SentFile {
  /** From a multipart body. */
  name: string | undefined;
  bytes: Buffer;
}

/** A request, once it has been parsed. */
export interface Asked<P extends string = string, Q = unknown, B = unknown> {
  path: string;
  params: Record<ParamsIn<P>, string>;
  query: Q;
  /** The whole query, in order. */
  pairs: [string, string][];
  body: B;
  file: SentFile;
  ifVersion: string[] | undefined;
  refreshCookie: string | undefined;
}

export interface Answer {
  status?: number;
  data?: unknown;
  meta?: object;
  /** For the ETag. */
  version?: string;
  headers?: Record<string, string>;
  /** In place of JSON. */
  bytes?: Buffer | string;
}

export interface Circumstances {
  app: Application;
  /** The sign-in that the operation has opened, unless only a cookie may hold it. */
  grant: Grant | undefined;
}

/** One address of the API: what it takes and gives, and how that maps onto an operation. */
export interface Route<N extends OperationName = OperationName, P extends string = string, Q = unknown, B = unknown> {
  /** What a generated client calls it. */
  id: string;
  method: Method;
  path: P;
  summary: string;
  description?: string;
  operation: N;
  query?: z.ZodType<Q> & { shape: z.ZodRawShape };
  /** The query's other names are filters. */
  hasFilters?: boolean;
  body?: z.ZodType<B>;
  /** What the description shows for a body that the core checks by itself. */
  describedBody?: z.ZodType;
  /** Gives what was sent under its usual names, before it is parsed. */
  tidy?(sent: unknown): unknown;
  takesFile?: boolean;
  /** It honours If-Match. */
  isConditional?: boolean;
  /** The statuses of success, the usual one first. */
  statuses?: [number, ...number[]];
  data?: z.ZodType | 'file';
  meta?: z.ZodType;
  input(asked: Asked<P, Q, B>): InputOf<N>;
  /** Without it, the operation's result is the data. */
  answer?(result: OutputOf<N>, asked: Asked<P, Q, B>, circumstances: Circumstances): Answer | Promise<Answer>;
}

/** Ties a route's schemas, its operation and its two mappings together for the compiler. */
export function route<N extends OperationName, const P extends string, Q = unknown, B = unknown>(
  definition: Route<N, P, Q, B>,
): Route {
  return definition as unknown as Route;
}

export interface Section {
  name: string;
  about: string;
  routes: Route[];
}

export const paramsOf = (path: string): string[] => [...path.matchAll(/\{(\w+)\}/g)].map(([, name = '']) => name);
