import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { FIELD_TYPES } from '../../src-shared/fields/catalogue';
import { readProfileFile } from '../profiles/profile-file';
import { ORIGIN, TestRegistry } from '../testing/registry';

const example = (page, language) =>
  new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``).exec(readFileSync(`docs/${page}.md`, 'utf8'))[1];

it('imports the profile in the docs, and saves a record under it', async () => {
  const { workspace } = new TestRegistry({});
  workspace.importProfiles(readProfileFile(Buffer.from(example('profiles', 'json')), 'profiles.md'));
  const saved = await workspace.runner.submit(
    workspace.profiles.model('Puits', 'Well'),
    { name: 'W', pump: 'Solar', watts: 90 },
    ORIGIN,
  );
  expect(saved.values).toEqual({ name: 'W', pump: 'S', watts: 90 });
});

it('runs the extension in the docs', async () => {
  const { workspace } = new TestRegistry({ extensions: { 'house.ts': example('extensions', 'ts') } });
  workspace.importProfiles(readProfileFile(readFileSync('profiles/rural-agriculture.json'), 'sample'));
  const saving = workspace.runner.submit(
    workspace.profiles.model('Rural Agriculture', 'House'),
    { house_number: '1', rooms: 4, floor_area: 50 },
    ORIGIN,
  );
  await expect(saving).rejects.toMatchObject({
    details: [{ message: 'Year built: This is required.' }, { message: 'Choose a roof type.' }],
  });
});

it('has every field type in the docs', () => {
  const page = readFileSync('docs/field-types.md', 'utf8');
  expect(Object.keys(FIELD_TYPES).filter((type) => !new RegExp(`\`_?${type}\``).test(page))).toEqual([]);
});
