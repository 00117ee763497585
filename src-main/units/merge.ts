import type { AdminUnit } from '../../src-shared/profile/admin-units';
import { labelIn, textsOf } from '../../src-shared/profile/label';
import { quoted } from '../../src-shared/text/wording';
import { comparable, proposeCode } from '../../src-shared/units/codes';
import type { ListedUnit, ListedUnits } from './listed-units';

export interface Merged {
  units: AdminUnit[];
  /** For each level: the file's units, and those of them that are new. */
  counts: { units: number; added: number }[];
}

const namesOf = ({ label }: AdminUnit): string[] => [...new Set(textsOf(label).map(comparable))];
const withoutZeros = (code: string): string => code.replace(/^0+/, '');

/** The stored code was only made from the name, or a spreadsheet has dropped the zeros from one of the two. */
const isSameButForCode = ({ code }: AdminUnit, listed: ListedUnit): boolean =>
  code === proposeCode(listed.name) || withoutZeros(code) === withoutZeros(listed.code);

/** Finds the stored unit that each of a file's units is, among the units within one parent. */
function pair(
  stored: AdminUnit[],
  listed: ListedUnit[],
  file: ListedUnits,
  language: string,
): Map<ListedUnit, AdminUnit> {
  const byCode = new Map(stored.map((unit) => [comparable(unit.code), unit]));
  const byName = new Map<string, AdminUnit[]>();
  for (const unit of stored) for (const name of namesOf(unit)) byName.set(name, [...(byName.get(name) ?? []), unit]);

  const pairs = new Map<ListedUnit, AdminUnit>();
  for (const unit of listed) {
    const found = byCode.get(comparable(unit.code));
    if (!found) continue;
    pairs.set(unit, found);
    if (namesOf(found).includes(comparable(unit.name))) continue;
    const kept = quoted(labelIn(found.label, language));
    file.notes.add(
      unit.row,
      `The code ${unit.code} is ${quoted(unit.name)} here, but ${kept} in the profile. It keeps that name.`,
    );
  }

  const claimed = new Set(pairs.values());
  for (const unit of listed.filter((each) => !pairs.has(each))) {
    const name = quoted(unit.name);
    const namesakes = (byName.get(comparable(unit.name)) ?? []).filter((each) => !claimed.has(each));
    const [namesake] = namesakes;
    if (!namesake) continue;
    const found = unit.code === '' ? namesake : namesakes.find((each) => isSameButForCode(each, unit));
    if (unit.code === '' && namesakes.length > 1) {
      file.problems.add(unit.row, `${name} has no code, and the profile has several units of that name here.`);
    } else if (unit.code !== '') {
      const outcome = found ? 'It keeps that code.' : 'It is added as a second unit.';
      file.notes.add(
        unit.row,
        `${name} has the code ${unit.code} here, but ${(found ?? namesake).code} in the profile. ${outcome}`,
      );
    }
    if (!found) continue;
    pairs.set(unit, found);
    claimed.add(found);
  }
  return pairs;
}

/** Adds the file's new units to the stored ones, which keep their names, codes and places. */
export function mergeUnits(storedTop: AdminUnit[], file: ListedUnits, language: string): Merged {
  const counts: Merged['counts'] = [];
  const merge = (stored: AdminUnit[], listed: ListedUnit[], depth: number): AdminUnit[] => {
    const count = (counts[depth] ??= { units: 0, added: 0 });
    const pairs = pair(stored, listed, file, language);
    const taken = new Set([...stored, ...listed].map(({ code }) => comparable(code)));
    const merged = new Map(stored.map((unit) => [unit.code, unit]));
    const someHaveCodes = listed.some(({ code }) => code !== '');
    for (const each of listed) {
      const { row, name, within } = each;
      const found = pairs.get(each);
      const unit = found ?? {
        code: each.code || proposeCode(name, (code) => taken.has(comparable(code))),
        label: name,
      };
      taken.add(comparable(unit.code));
      count.units += 1;
      if (!found) count.added += 1;
      // Among units with codes, one without is often no unit at all, but a total or a footnote.
      if (!found && someHaveCodes && each.code === '')
        file.notes.add(row, `${quoted(name)} has no code, and gets ${unit.code}.`);
      if (found?.active === false) file.notes.add(row, `${quoted(name)} is retired in the profile, and stays so.`);
      merged.set(
        unit.code,
        within.all.length > 0 ? { ...unit, units: merge(found?.units ?? [], within.all, depth + 1) } : unit,
      );
    }
    return [...merged.values()];
  };
  return { units: merge(storedTop, file.top.all, 0), counts };
}
