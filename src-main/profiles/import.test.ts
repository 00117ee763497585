import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { profileJsonSchema } from '../../src-shared/profile/profile';
import { field, lookup, mistakesIn, profileOf, TestRegistry } from '../testing/registry';
import { readProfileFile } from './profile-file';

const read = (content) => readProfileFile(Buffer.from(content), 'p.json');
const text = JSON.stringify(profileOf({ fields: [field('name', 'text', { label: 'Côte' })] }), null, 2);

describe('a profile file', () => {
  it.each([
    ['a byte-order mark and Windows line ends', `\uFEFF${text.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(text, 'utf16le').swap16()],
    ['a Windows code page', Buffer.from(text, 'latin1')],
    ['a comment and a trailing comma', `// Ours\n${text.replace(/\n}$/, ',\n}')}`],
  ])('with %s reads as the clean one', (_name, content) => {
    expect(read(content)[0].profile).toEqual(read(text)[0].profile);
  });

  it.each([
    ['', 'p.json is empty.'],
    ['name,age', 'is neither a Fieldstone profile'],
    ['{\n  "a": 1\n  "b": 2 }', 'p.json, line 3, column 3: this is not valid JSON (comma expected).'],
    ['['.repeat(100_000), 'nested too deeply'],
    ['{}', 'is not a Fieldstone profile'],
    [text.replace('"formatVersion": 1', '"formatVersion": 2'), 'has profile format 2'],
    [
      Buffer.concat([Buffer.from('{"a":"नाम",\n"b":"'), Buffer.from([0xe9]), Buffer.from('"}')]),
      'line 2: a character is not UTF-8',
    ],
  ])('is refused with its cause (%#)', (content, message) => {
    expect(() => read(content)).toThrow(message);
  });

  it.each([
    [[field('a'), field('a')], 'a › key: “a” is used twice'],
    [[field('a', 'choice', { lookup: 'none' })], 'a › lookup: There is no lookup “none”'],
    [[field('a', 'integer', { min: 2, max: 1 })], 'a › min: The lower bound (2) is above the upper bound (1)'],
    [[field('a', 'integer', { default: 'x' })], 'a › default: The default does not fit. Enter a whole number.'],
    [[field('a', 'text', { pattern: '(' })], 'a › pattern: This pattern cannot be used'],
    [[field('a', 'text', { requird: true })], 'a: Unrecognized key: "requird"'],
  ])('names the place of a mistake (%#)', (fields, problem) => {
    expect(mistakesIn({ fields })).toEqual([expect.stringContaining(`entities › Thing › fields › ${problem}`)]);
  });

  it('has the JSON Schema that is committed', () => {
    expect(JSON.parse(readFileSync('schemas/profile.schema.json', 'utf8'))).toEqual(profileJsonSchema());
  });
});

describe('importing over a profile', () => {
  const first = {
    fields: [field('a'), field('b'), field('c', 'choice', { lookup: 'l' })],
    lookups: [lookup('l', 'X', 'Y')],
  };
  const second = { fields: [field('a', 'integer'), first.fields[2]], lookups: [lookup('l', 'Y')] };

  it('retires what the file lacks, and loses no value', async () => {
    const registry = new TestRegistry(first);
    const { id } = await registry.submit({ a: 'words', b: 'kept', c: 'X' });
    expect(registry.publish(second)[0].changes).toEqual([
      'Thing › a changes from Text to Whole number. Values that do not convert exactly stay as they are.',
      'Thing › b is retired. What is stored for it stays.',
      'The lookup l › Option X is retired. What is stored for it stays.',
    ]);
    const form = await registry.open({ record: id });
    expect([form.values, form.fields.a.error]).toEqual([{ a: 'words', c: 'X', _keys: null }, 'Enter a whole number.']);
    await form.answer({ a: 1 });
    expect((await form.save()).values).toEqual({ a: 1, b: 'kept', c: 'X' });
    registry.publish(first);
    expect((await registry.open({ record: id })).values.b).toBe('kept');
  });

  it('changes nothing the second time, as an update or as a copy', () => {
    const registry = new TestRegistry(first);
    const outcomes = (existing) =>
      [0, 1].flatMap(() => registry.publish(second, { existing })).map(({ key, outcome }) => `${key} ${outcome}`);
    expect(outcomes('copy')).toEqual(['Test_2 added', 'Test_2 unchanged']);
    expect(outcomes('update')).toEqual(['Test updated', 'Test unchanged']);
  });
});
