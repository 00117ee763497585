import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { decodeText } from '../../files/decode-text';
import { readStc } from './read-stc';

const FOLDER = fileURLToPath(new URL('../../../../shared/data/stc/', import.meta.url));
const MALFORMED = 'malformed-2018.stc';
const names = existsSync(FOLDER) ? readdirSync(FOLDER).filter((name) => name.endsWith('.stc')) : [];
const textOf = (name: string): string => decodeText(readFileSync(FOLDER + name), name).text;

// The files are counted with regular expressions, so that the count shares no code with the reader.
const ESCAPES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const elements = (xml: string, tag: string): string[] =>
  xml.match(new RegExp(`<${tag} [^<]*?/>|<${tag} [^]*?</${tag}>`, 'g')) ?? [];
const attribute = (xml: string, name: string): string =>
  (new RegExp(`^<[^<]*? ${name}="([^"]*)"`).exec(xml)?.[1] ?? '')
    .replace(/&(\w+);/g, (escape, entity: string) => ESCAPES[entity] ?? escape)
    .trim();

const NO_BOUND = /^(-2\.225|1\.?7976931|-?92233720|1073741823$|0001-01-01|9999-12-31)/;

function expectedBound(column: string, end: 'minimum' | 'maximum'): string | number | undefined {
  const type = attribute(column, 'TYPE_INFO');
  const text = attribute(column, end);
  if (attribute(elements(column, 'currentDate')[0] ?? '', end) === 'True') return 'today';
  if (attribute(elements(column, 'currentDateTime')[0] ?? '', end) === 'True') return 'now';
  if (!/^(VARCHAR|TEXT|INT|BIGINT|DOUBLE|DATE|DATETIME)$/.test(type)) return undefined;
  if (NO_BOUND.test(text) || attribute(column, 'minimum') === attribute(column, 'maximum')) return undefined;
  if (type.startsWith('DATE')) return text.replace(' ', 'T');
  return /VARCHAR|TEXT/.test(type) && text === '0' ? undefined : Number(text) + 0;
}

describe.skipIf(names.length === 0)('configurations from real projects', () => {
  it('refuses the malformed one with its line', () => {
    expect(() => readStc(textOf(MALFORMED), MALFORMED)).toThrow(/malformed-2018\.stc .* line 199/);
  });

  it.each(names.filter((name) => name !== MALFORMED))('accounts for every column, bound and option of %s', (name) => {
    const text = textOf(name);
    const results = readStc(text, name);
    const sources = elements(text, 'Profile');
    expect(results.map(({ profile }) => profile.key)).toEqual(sources.map((source) => attribute(source, 'name')));

    for (const [index, { profile, notes }] of results.entries()) {
      const source = sources[index] ?? '';
      const said = notes.map(({ message }) => message).join('\n');
      expect(said).not.toMatch(/does not (understand|expect|know)/);
      expect(notes.length).toBeLessThan(15);

      let replaced = 0;
      for (const entity of elements(source, 'Entity')) {
        const key = attribute(entity, 'shortName').replaceAll(' ', '_');
        const fields = profile.entities.find((each) => each.key === key)?.fields ?? [];
        expect(fields.at(-1)?.type === 'documents').toBe(attribute(entity, 'supportsDocuments') === 'True');
        for (const column of elements(entity, 'Column')) {
          const field = fields.find((each) => each.key === attribute(column, 'name'));
          if (!field) {
            expect(said).toContain(`“${attribute(column, 'name')}”`);
            replaced += 1;
            continue;
          }
          const settings: Record<string, unknown> = field;
          expect(
            [settings.min ?? settings.minLength, settings.max ?? settings.maxLength],
            `${key}.${field.key}`,
          ).toEqual([expectedBound(column, 'minimum'), expectedBound(column, 'maximum')]);
          expect(field.hint ?? '').toBe(attribute(column, 'tip'));
          expect(field.required ?? false).toBe(attribute(column, 'mandatory') === 'True');
        }
      }
      expect(said).toContain(` ${replaced} internal column`);

      expect(profile.lookups).toHaveLength(source.split('<ValueList ').length - 1);
      for (const list of elements(source, 'ValueList')) {
        const options =
          profile.lookups.find(({ key }) => key === attribute(list, 'name').replaceAll(' ', '_'))?.options ?? [];
        const written = elements(list, 'CodeValue');
        expect(options.map(({ label }) => label)).toEqual(written.map((option) => attribute(option, 'value')));
        for (const [position, { code, label }] of options.entries()) {
          if (code !== (attribute(written[position] ?? '', 'code') || label)) expect(said).toContain(`“${code}”`);
        }
      }
    }
  });
});
