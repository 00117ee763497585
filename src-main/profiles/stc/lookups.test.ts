import { expect, it } from 'vitest';
import { importProfile, valueList } from './testing/configuration';

function importOptions(...written: [string, string][]): { options: string[]; notes: string[] } {
  const { profile, notes } = importProfile(valueList('check_land_use', ...written));
  return { options: profile.lookups[0]?.options.map(({ code, label }) => `${code}=${String(label)}`) ?? [], notes };
}

it('keeps the name of a list as its key, and drops "check_" from its label', () => {
  expect(importProfile(valueList('check_land_use')).profile.lookups).toEqual([
    { key: 'check_land_use', label: 'Land use', options: [] },
  ]);
});

it('gives an option without a code its label', () => {
  expect(importOptions(['', 'खेती'], ['G', 'Grazing'])).toEqual({ options: ['खेती=खेती', 'G=Grazing'], notes: [] });
});

it('leaves a repeated code with its first option, and gives the next a code that no other has', () => {
  const { options, notes } = importOptions(['F', 'Farm'], ['F', 'Forest'], ['F_2', 'Fallow'], ['', 'F_3']);
  expect(options).toEqual(['F=Farm', 'F_4=Forest', 'F_2=Fallow', 'F_3=F_3']);
  expect(notes).toEqual([expect.stringMatching(/^check_land_use › Forest.*“F_4”/)]);
});

it('never lets a label take the code of another option', () => {
  expect(importOptions(['', 'A'], ['A', 'Arable']).options).toEqual(['A_2=A', 'A=Arable']);
});

it('tidies stray spaces, exact repeats and empty labels, and says so', () => {
  const { options, notes } = importOptions([' F', 'Farm '], ['F', 'Farm'], ['X', ''], ['', ''], ['G', 'Farm']);
  expect(options).toEqual(['F=Farm', 'X=X', 'G=Farm']);
  expect(notes).toHaveLength(5);
});
