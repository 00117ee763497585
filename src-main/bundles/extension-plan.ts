import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FieldstoneError, systemCodeOf } from '../../src-shared/errors';
import { textsOf } from '../../src-shared/profile/label';
import { comparableName, findNamed } from '../../src-shared/profile/names';
import { BUNDLE_FOLDER, isModuleName } from '../extensions/compile';
import type { Workspace } from '../workspace/workspace';
import type { Files } from './archive';
import type { Bundle } from './bundle';

/** Where a bundle's extensions go. All paths are within the extensions folder. */
export interface ExtensionPlan {
  files: Files;
  added: string[];
  replaced: string[];
  removed: string[];
}

/** Null if nothing is there. A folder in a file's place, or the reverse, counts as a file that differs. */
function contentAt(path: string): Buffer | 'obstacle' | null {
  try {
    return readFileSync(path);
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return null;
    if (['EISDIR', 'ENOTDIR'].includes(systemCodeOf(error))) return 'obstacle';
    throw error;
  }
}

/** The files, unchanged, in a folder of their own, and beside it a small module that runs each of their modules. */
function apart({ extensions, profile }: Bundle, key: string, isCopy: boolean): Files {
  const folder = key + BUNDLE_FOLDER;
  const files: Files = new Map([...extensions].map(([path, content]) => [`${folder}/${path}`, content]));
  const names = JSON.stringify([...new Set([profile.key, ...textsOf(profile.label)])]);
  for (const path of extensions.keys()) {
    if (path.includes('/') || !isModuleName(path)) continue;
    const load = `import ${JSON.stringify(`./${folder}/${path}`)};`;
    const lines = isCopy
      ? [`import { applyToCopy } from "fieldstone";`, load, '', `applyToCopy(${names}, ${JSON.stringify(key)});`]
      : [load];
    files.set(`${key}-${path}`, Buffer.from(`// Written by the import of a bundle.\n${lines.join('\n')}\n`));
  }
  return files;
}

/**
 * A bundle replaces only files that serve its profile alone. If another file has one of its names, or the profile is
 * a copy, its extensions go into a folder of their own. The workspace's extensions must be ready.
 */
export function planExtensions(
  { extensions, profiles, bundles }: Workspace,
  bundle: Bundle,
  key: string,
): ExtensionPlan {
  const all = [...profiles.all(), { key, label: bundle.profile.label }];
  const installed = bundles.of(key)?.installed ?? [];
  const own = new Set(installed);
  const others = new Set<string>();
  for (const module of extensions.modules) {
    const keys = module.profiles.map((name) => findNamed(all, name)?.key ?? name);
    const isOwn = keys.length > 0 ? keys.every((each) => each === key) : installed.includes(module.file);
    // A module that came with this profile's bundle is the bundle's, whatever else it serves.
    const users = isOwn || (installed.includes(module.file) && keys.includes(key)) ? own : others;
    for (const path of module.compiled?.files ?? [module.file]) users.add(path);
  }
  const isOurs = (path: string): boolean => own.has(path) && !others.has(path);
  const stored = (path: string): ReturnType<typeof contentAt> => contentAt(join(extensions.path, path));
  const differing = (files: Files): string[] =>
    [...files].flatMap(([path, content]) => {
      const present = stored(path);
      return present === null || (present !== 'obstacle' && present.equals(content)) ? [] : [path];
    });
  const blocking = (files: Files): string | undefined =>
    differing(files).find((path) => !isOurs(path) || stored(path) === 'obstacle');

  const isCopy = comparableName(key) !== comparableName(bundle.profile.key);
  const files = isCopy || blocking(bundle.extensions) !== undefined ? apart(bundle, key, isCopy) : bundle.extensions;
  const blocked = blocking(files);
  if (blocked !== undefined) {
    throw new FieldstoneError(
      'conflict',
      `The extensions folder has a different ${blocked}. Rename it, and import again.`,
    );
  }
  // A module that moves into the folder must not also run from where it was.
  const earlier = new Set([...installed, ...bundle.extensions.keys()]);
  const stillImported = (path: string): boolean =>
    extensions.modules.some(({ file, compiled }) => !earlier.has(file) && compiled?.files.includes(path));
  return {
    files,
    added: [...files.keys()].filter((path) => stored(path) === null),
    replaced: differing(files),
    removed: [...earlier].filter(
      (path) => !files.has(path) && isOurs(path) && !stillImported(path) && stored(path) instanceof Buffer,
    ),
  };
}
