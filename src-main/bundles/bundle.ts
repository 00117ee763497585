import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { BundleAbout } from '../../src-shared/bundles/details';
import { checkTemplate } from '../../src-shared/documents/check';
import { Sources } from '../../src-shared/documents/sources';
import type { Template } from '../../src-shared/documents/template';
import { FieldstoneError } from '../../src-shared/errors';
import { ID } from '../../src-shared/fields/link';
import { recordOperations } from '../../src-shared/operations/records';
import { inlineGroups } from '../../src-shared/profile/groups';
import type { ImportNote } from '../../src-shared/profile/import-note';
import { parseProfile } from '../../src-shared/profile/parse';
import { isActive, type Profile } from '../../src-shared/profile/profile';
import { quoted } from '../../src-shared/text/wording';
import { readTemplate } from '../documents/template-file';
import { templatePath } from '../documents/template-store';
import { isImportable } from '../extensions/compile';
import { decodeText } from '../files/decode-text';
import { safeFileName } from '../transfers/transfers';
import { type Files, pack, unpack } from './archive';
import { checkConditions } from './conditions';
import { manifestBytes, readManifest } from './manifest';
import { jsonBytes, jsonIn, parsePart } from './parts';

export const SCRIPT_PATHS = {
  beforeImport: 'scripts/before-import.ts',
  afterImport: 'scripts/after-import.ts',
} as const;
export type ScriptName = keyof typeof SCRIPT_PATHS;

const MANIFEST = 'manifest.json';

const entity = z.string();
const viewsSchema = z.array(recordOperations['views.save'].input.omit({ profile: true }));
const settingsSchema = z.strictObject({ columns: z.array(z.strictObject({ entity, fields: z.array(z.string()) })) });
const recordsSchema = z.array(
  z.strictObject({ entity, id: z.string().regex(ID, 'This is not an id'), values: z.record(z.string(), z.json()) }),
);

export type BundledRecord = z.infer<typeof recordsSchema>[number];

export interface Bundle {
  about: BundleAbout;
  profile: Profile;
  views: z.infer<typeof viewsSchema>;
  settings: z.infer<typeof settingsSchema>;
  records: BundledRecord[];
  /** Empty where there is none. */
  scripts: Record<ScriptName, string>;
  extensions: Files;
  templates: Template[];
  /** By their hashes. */
  attachments: Files;
}

const sha256 = (content: Buffer | string): string => createHash('sha256').update(content).digest('hex');

function filesOf(bundle: Bundle): Files {
  const under = (folder: string, files: Files): [string, Buffer][] =>
    [...files].map(([path, content]) => [`${folder}/${path}`, content]);
  const files: Files = new Map([
    [MANIFEST, manifestBytes(bundle.about)],
    ['profile.json', jsonBytes(bundle.profile)],
    ['views.json', jsonBytes(bundle.views)],
    ['settings.json', jsonBytes(bundle.settings)],
    ['records.json', jsonBytes(bundle.records)],
    ...under('extensions', bundle.extensions),
    ...under(
      'templates',
      new Map(bundle.templates.map((each) => [safeFileName(templatePath(each.key)), jsonBytes(each)])),
    ),
    ...under('files', bundle.attachments),
  ]);
  for (const name of ['beforeImport', 'afterImport'] as const)
    if (bundle.scripts[name].trim()) files.set(SCRIPT_PATHS[name], Buffer.from(bundle.scripts[name]));
  return files;
}

export function writeBundle(bundle: Bundle): Buffer {
  return pack(filesOf(bundle));
}

/** Names a bundle by its contents, however it was zipped. */
export function digestOf(bundle: Bundle): string {
  return sha256(
    [...filesOf(bundle)]
      .map(([path, content]) => `${path} ${sha256(content)}`)
      .toSorted()
      .join('\n'),
  );
}

/** Every file of a bundle that can run, as text. */
export function codeOf(bundle: Bundle): { path: string; text: string }[] {
  return [...filesOf(bundle)]
    .filter(([path]) => /^(extensions|scripts)\//.test(path))
    .map(([path, content]) => ({ path, text: decodeText(content, path).text }));
}

/** Zipping an unpacked bundle again often puts a folder around it. */
function unwrapped(files: Files, fileName: string): Files {
  const [manifest, other] = [...files.keys()]
    .filter((path) => `/${path}`.endsWith(`/${MANIFEST}`))
    .toSorted((a, b) => a.split('/').length - b.split('/').length);
  if (manifest === undefined)
    throw new FieldstoneError('bad_file', `${fileName} is not a Fieldstone bundle: it has no ${MANIFEST}.`);
  if (other?.split('/').length === manifest.split('/').length)
    throw new FieldstoneError('bad_file', `${fileName} holds more than one bundle. Zip each by itself.`);
  const folder = manifest.slice(0, -MANIFEST.length);
  return new Map(
    [...files].map(([path, content]) => [path.startsWith(folder) ? path.slice(folder.length) : `../${path}`, content]),
  );
}

/** Reads and checks a bundle, and runs none of it. */
export async function readBundle(bytes: Buffer, fileName: string): Promise<{ bundle: Bundle; notes: ImportNote[] }> {
  const files = unwrapped(await unpack(bytes, fileName), fileName);
  const damaged = (cause: string): FieldstoneError =>
    new FieldstoneError('bad_file', `${fileName} is damaged: ${cause}.`);
  const take = (path: string): Buffer | undefined => {
    const content = files.get(path);
    files.delete(path);
    return content;
  };
  const needed = (path: string): Buffer => {
    const content = take(path);
    if (!content) throw damaged(`it has no ${path}`);
    return content;
  };
  const part = <T>(path: string, schema: z.ZodType<T>, absent: T): T => {
    const [content, source] = [take(path), `${path} in ${fileName}`];
    return content ? parsePart(schema, jsonIn(content, source), source) : absent;
  };
  const folder = (name: string, accepts: (path: string) => boolean = () => true): Files => {
    const paths = [...files.keys()].filter((path) => path.startsWith(`${name}/`) && accepts(path));
    return new Map(paths.toSorted().map((path) => [path.slice(name.length + 1), needed(path)]));
  };
  const script = (name: ScriptName): string =>
    decodeText(take(SCRIPT_PATHS[name]) ?? Buffer.alloc(0), SCRIPT_PATHS[name]).text;

  const about = readManifest(needed(MANIFEST), fileName);
  const source = `profile.json in ${fileName}`;
  const bundle: Bundle = {
    about,
    profile: parseProfile(jsonIn(needed('profile.json'), source), source),
    views: part('views.json', viewsSchema, []),
    settings: part('settings.json', settingsSchema, { columns: [] }),
    records: part('records.json', recordsSchema, []),
    scripts: { beforeImport: script('beforeImport'), afterImport: script('afterImport') },
    extensions: folder('extensions', isImportable),
    templates: [...folder('templates', (path) => /\.json$/i.test(path))].map(([path, content]) =>
      readTemplate(content, `templates/${path} in ${fileName}`),
    ),
    attachments: folder('files'),
  };
  checkConditions(about, bundle.profile, `${MANIFEST} in ${fileName}`);
  const entities = new Set(bundle.profile.entities.filter(isActive).map(({ key }) => key));
  const stray = [...bundle.views, ...bundle.settings.columns, ...bundle.records].find(
    (each) => !entities.has(each.entity),
  );
  if (stray) throw damaged(`it names the entity ${quoted(stray.entity)}, which its profile lacks`);
  if (new Set(bundle.records.map(({ id }) => id)).size < bundle.records.length)
    throw damaged('two records have the same id');
  if (new Set(bundle.templates.map(({ key }) => key)).size < bundle.templates.length)
    throw damaged('two templates have the same key');
  for (const [hash, content] of bundle.attachments)
    if (sha256(content) !== hash) throw damaged(`the attachment ${quoted(hash)} has been altered`);
  const notes = [...files.keys()]
    .slice(0, 50)
    .map((place) => ({ place, message: 'This is no part of a bundle, and is left out.' }));
  // A template that names a retired field is no reason to refuse the profile that it came with.
  const sources = new Sources(inlineGroups(bundle.profile), 'en');
  for (const template of bundle.templates)
    for (const { place, message } of checkTemplate(template, sources).slice(0, 10))
      notes.push({ place: `Template ${quoted(template.label)} › ${place}`, message });
  return { bundle, notes };
}
