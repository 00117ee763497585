import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readXlsForm } from './read-xlsform';
import { fillIn, FormRegistry } from './testing/forms';

const FOLDER = '../shared/data/xlsform';
const files = existsSync(FOLDER) ? readdirSync(FOLDER) : [];

describe.skipIf(files.length === 0)('a real XLSForm', () => {
  it.each(files)('in %s is filled in and saved', async (name) => {
    const registry = new FormRegistry(readXlsForm(readFileSync(`${FOLDER}/${name}`), name));
    const first = await fillIn(registry);
    expect(first.problems).toEqual([]);
  });
});
