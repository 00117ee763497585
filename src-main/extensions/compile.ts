import { createHash } from 'node:crypto';
import { readFile, realpath } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, extname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import type { BuildFailure, Loader, Plugin } from 'esbuild';
import { messageOf } from '../../src-shared/errors';
import { decodeText } from '../files/decode-text';
import { unpackedPathOf } from '../files/unpacked';
import type { Place } from '../logs/log';
import { ExtensionError } from './extension-error';
import { GLOBALS, type Position } from './guest/protocol';

/** The name that compiled code has in the sandbox's stack traces. */
export const SCRIPT_NAME = 'module.js';

/** Ends the name of a subfolder that holds a bundle's modules apart. Each runs through a small module beside the folder. */
export const BUNDLE_FOLDER = '.bundle';

const ADDERS = ['addListener', 'addCommand', 'addRecordAction', 'addRecordTab', 'addHomeCard'];

const LOADERS: Record<string, Loader> = {
  '.ts': 'ts',
  '.mts': 'ts',
  '.js': 'js',
  '.mjs': 'js',
  '.cjs': 'js',
  '.json': 'json',
};

/** Editors leave lock and swap files that begin with a dot. */
export function isModuleName(name: string): boolean {
  return /^[^.].*\.[tj]s$/i.test(name) && !/\.d\.ts$/i.test(name);
}

export function isImportable(path: string): boolean {
  return Object.hasOwn(LOADERS, extname(path).toLowerCase());
}

/** The module that a file is, or that runs it from a bundle's folder. `path` is within the extensions folder. */
export function moduleOf(path: string): string | undefined {
  const name = path.replaceAll(`${BUNDLE_FOLDER}/`, '-');
  return !name.includes('/') && isModuleName(name) ? name : undefined;
}

export class CompiledModule {
  readonly hash: string;
  private readonly map: TraceMap;

  constructor(
    readonly code: string,
    map: string,
    /** The module and all that it imports, as paths within the folder. */
    readonly files: string[],
  ) {
    // The map holds the sources, so that any edit to the files counts as a change.
    this.hash = createHash('sha256').update(code).update(map).digest('hex');
    this.map = new TraceMap(map);
  }

  /** The author's file and line for a position in the compiled code. */
  placeOf([line, column]: Position): Place | undefined {
    if (line < 1) return undefined;
    const original = originalPositionFor(this.map, { line, column: Math.max(0, column - 1) });
    if (original.source === null || original.source.startsWith('api:')) return undefined;
    return { file: decodeURIComponent(original.source), line: original.line };
  }

  /** The innermost frame of a stack trace that is the author's. */
  placeInTrace(trace: string): Place | undefined {
    return framesOf(trace)
      .map((frame) => this.placeOf(frame))
      .find(Boolean);
  }

  /** QuickJS places a stopped loop at the statement before it, which at the top of a module is not the author's. */
  placeAfterTrace(trace: string): Place | undefined {
    const lines = this.code.split('\n');
    for (let line = (framesOf(trace)[0]?.[0] ?? Infinity) + 1; line <= lines.length; line += 1) {
      const next = this.placeOf([line, lines[line - 1]?.length ?? 0]);
      if (next) return next;
    }
    return undefined;
  }
}

function framesOf(trace: string): Position[] {
  return [...trace.matchAll(/module\.js:(\d+):(\d+)/g)].map(([, line, column]) => [Number(line), Number(column)]);
}

export async function readSource(path: string): Promise<string> {
  return decodeText(await readFile(path), path).text;
}

/** Bundles a module with the files that it imports, which must all be inside `folder`. */
export async function compileModule(folder: string, file: string): Promise<CompiledModule> {
  try {
    const root = await realpath(folder);
    const files = new Set<string>();
    const { build } = createRequire(import.meta.url)(unpackedPathOf('esbuild')) as typeof import('esbuild');
    const { outputFiles } = await build({
      absWorkingDir: root,
      entryPoints: [join(root, file)],
      outfile: 'compiled.out.js',
      write: false,
      bundle: true,
      format: 'iife',
      platform: 'neutral',
      target: 'es2022',
      banner: { js: '"use strict";' },
      supported: { 'async-await': false, 'async-generator': false, 'for-await': false },
      sourcemap: 'external',
      // A tsconfig is for the author's editor. It must not change what runs.
      tsconfigRaw: {},
      logLevel: 'silent',
      plugins: [confinedTo(root, file, files)],
    });
    const output = (suffix: string): string => outputFiles.find((each) => each.path.endsWith(suffix))?.text ?? '';
    return new CompiledModule(output('.js'), output('.map'), [...files].toSorted());
  } catch (error) {
    const [first] = (error as Partial<BuildFailure>).errors ?? [];
    const place = first?.location ? { file: first.location.file, line: first.location.line } : undefined;
    throw new ExtensionError(first?.text ?? messageOf(error), { place });
  }
}

function confinedTo(root: string, entry: string, files: Set<string>): Plugin {
  const within = (path: string): string => relative(root, path).replaceAll(sep, '/');
  const isOutside = (path: string): boolean => {
    const way = relative(root, path);
    return way === '..' || way.startsWith(`..${sep}`) || isAbsolute(way);
  };
  const refuse = (name: string): { errors: { text: string }[] } => ({
    errors: [
      {
        text: `"${name}" is outside the extensions folder. A module can import only "fieldstone" and files beside it.`,
      },
    ],
  });
  return {
    name: 'confined',
    setup(bundler) {
      bundler.onResolve({ filter: /.*/ }, ({ path, importer, kind }) => {
        if (kind === 'entry-point') return undefined;
        if (path !== 'fieldstone') {
          return /^\.\.?(\/|$)/.test(path) && !isOutside(resolve(dirname(importer), path)) ? undefined : refuse(path);
        }
        // Another module that this one imports registers its classes itself, and must not run twice.
        const isOtherModule = (moduleOf(within(importer)) ?? entry) !== entry;
        return { path: isOtherModule ? 'silent' : 'registering', namespace: 'api' };
      });
      bundler.onLoad({ filter: /.*/, namespace: 'api' }, ({ path }) => ({
        contents: `export const { AbstractEditorExtension, cascadingFieldCtx } = ${GLOBALS.api};
          export const { applyToCopy, declareFields } = ${path === 'silent' ? '{ applyToCopy() {}, declareFields() {} }' : GLOBALS.api};
          export const { ${ADDERS.join()} } = ${path === 'silent' ? `{ ${ADDERS.map((name) => `${name}() {}`).join()} }` : GLOBALS.api};
          export const addSettings = ${GLOBALS.api}.${path === 'silent' ? 'borrowSettings' : 'addSettings'};
          export const dataContext = ${path === 'silent' ? '() => (type) => type' : `${GLOBALS.api}.dataContext`};`,
      }));
      bundler.onLoad({ filter: /.*/, namespace: 'file' }, async ({ path }) => {
        // A link inside the folder can point out of it.
        if (isOutside(await realpath(path))) return refuse(relative(root, path));
        const loader = LOADERS[extname(path).toLowerCase()];
        if (!loader) return { errors: [{ text: 'A module can import only .ts, .js and .json files.' }] };
        files.add(within(path));
        return { contents: await readSource(path), loader };
      });
    },
  };
}
