import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TERMS } from '../../src-shared/locales/terms.ts';
import { humanise } from '../../src-shared/text/wording.ts';
import { hasMessages } from './sources.ts';
import { wrapMessages } from './wrap.ts';

const SCHEMA = 'schemas/profile.schema.json';

/** The designer names its controls and their choices after the schema's settings and their values. */
function schemaTerms(schema: unknown): string[] {
  if (typeof schema !== 'object' || schema === null) return [];
  const { properties = {}, enum: values = [] } = schema as { properties?: object; enum?: unknown[] };
  const own = [...Object.keys(properties), ...values.filter((value) => typeof value === 'string')]
    .filter((name) => /^[a-z]\w*$/.test(name))
    .map((name) => humanise(name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)));
  return [...own, ...Object.values(schema).flatMap(schemaTerms)];
}

export function sourceFiles(root: string): string[] {
  return ['src-renderer', 'src-shared', 'src-main'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
      .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
      .filter(hasMessages)
      .sort(),
  );
}

/** Every message, with the files that hold it. Those of the page come first, in the order of their files. */
export function extractMessages(root: string): Map<string, string[]> {
  const found = new Map<string, string[]>();
  const add = (file: string, messages: string[]): void =>
    new Set(messages).forEach((message) => found.set(message, [...(found.get(message) ?? []), file]));
  const read = (file: string): string => readFileSync(join(root, file), 'utf8');
  for (const file of sourceFiles(root)) add(file, wrapMessages(file, read(file)).messages);
  add('src-shared/locales/terms.ts', TERMS);
  add(SCHEMA, schemaTerms(JSON.parse(read(SCHEMA))));
  return found;
}
