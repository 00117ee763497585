import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { FieldstoneError } from '../../src-shared/errors';
import type { Values } from '../../src-shared/json';
import { findNamed } from '../../src-shared/profile/names';
import { parseProfile } from '../../src-shared/profile/parse';
import { parseTemplate } from '../documents/template-file';
import { saveTemplate } from '../documents/templates';
import { declaredProfilesIn, targetsIn } from '../extensions/source-names';
import type { Workspace } from './workspace';

const profileFiles = import.meta.glob<unknown>('../../profiles/*.json', { import: 'default' });
const recordFiles = import.meta.glob<SampleRecords>('../../profiles/sample-records/*.json', { import: 'default' });
const templateFiles = import.meta.glob<unknown>('../../profiles/templates/*/*.json', { import: 'default' });
const exampleFiles = import.meta.glob<string>('../../extensions/example-*.{ts,js}', {
  query: '?raw',
  import: 'default',
});

const ORIGIN = { author: 'Sample data', source: 'import' } as const;

interface SampleRecords {
  profile: string;
  records: Record<string, Values[]>;
}

const loadAll = <T>(files: Record<string, () => Promise<T>>): Promise<[string, T][]> =>
  Promise.all(Object.entries(files).map(async ([path, load]): Promise<[string, T]> => [basename(path), await load()]));

/** Adds the sample profiles whose names are free, their certificates, their invented records, and the example extensions. */
export async function addSamples(workspace: Workspace): Promise<void> {
  const samples = (await loadAll(profileFiles)).map(([name, data]) => parseProfile(data, name));
  const fresh = samples.filter((profile) => !findNamed(workspace.profiles.all(), profile.key));
  if (fresh.length === 0)
    throw new FieldstoneError('refused', 'This workspace already has profiles with the names of the samples.');
  workspace.importProfiles(fresh.map((profile) => ({ profile, notes: [] })));

  for (const [path, load] of Object.entries(templateFiles)) {
    const profile = findNamed(fresh, basename(dirname(path)).replaceAll('-', ' '));
    if (profile)
      saveTemplate(workspace, workspace.profiles.get(profile.key), parseTemplate(await load(), path), ORIGIN);
  }

  const folder = join(workspace.folder, 'extensions');
  mkdirSync(folder, { recursive: true });
  for (const [name, source] of await loadAll(exampleFiles)) {
    const isWanted = [...targetsIn(source).map(({ profile }) => profile), ...declaredProfilesIn(source)].every(
      (profile) => findNamed(fresh, profile),
    );
    if (isWanted && !existsSync(join(folder, name))) writeFileSync(join(folder, name), source);
  }
  await workspace.extensions.reload();

  for (const [, { profile, records }] of await loadAll(recordFiles)) {
    if (!findNamed(fresh, profile)) continue;
    for (const [entity, rows] of Object.entries(records)) {
      const model = workspace.profiles.model(profile, entity);
      for (const values of rows) await workspace.runner.submit(model, values, ORIGIN);
    }
  }
}
