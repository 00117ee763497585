import { nearestName } from '../../../src-shared/expressions/functions/nearest-name';
import { keySchema } from '../../../src-shared/profile/names';
import { quoted } from '../../../src-shared/text/wording';
import type { Block } from './blocks';
import type { Findings } from './findings';
import { type QuestionType, readType, TYPE_NAMES } from './question-types';
import { cellIn, type Row } from './sheets';

/** As XML has it. */
const NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_.·-]*(?::[\p{L}_][\p{L}\p{M}\p{N}_.·-]*)?$/u;
const STEM_LIMIT = 120;

/** A question, a group or a repeat. */
export interface Item {
  row: Row;
  name: string;
  /** Of its field, or of a group's section. */
  key: string;
  type: QuestionType | { kind: 'group' } | { kind: 'repeat' };
  /** The groups and repeats around it, the outermost first. */
  around: Item[];
  inner: Item[];
}

export const repeatOf = ({ around }: Item): Item | undefined => around.findLast(({ type }) => type.kind === 'repeat');

/** Any text as a key, changed as little as it can be. */
export function asKey(name: string): string {
  const key = Array.from(name.replace(/[^\p{L}\p{M}\p{N}_.-]+/gu, '_').replace(/^[\p{M}.-]+/u, '_'))
    .slice(0, name.length > STEM_LIMIT ? STEM_LIMIT / 2 : undefined)
    .join('');
  return keySchema.safeParse(key).success ? key : `${key}_`;
}

/** `stem`, or the first of `stem_2`, `stem_3`… that is free, which it then takes. Case counts, as in XLSForm. */
export function takeKey(stem: string, taken: Set<string>): string {
  let key = stem;
  for (let number = 2; taken.has(key); number += 1) key = `${stem}_${number}`;
  taken.add(key);
  return key;
}

function whyNoType(type: string): string {
  if (readType(/* English */ `${type} list`)) return `${quoted(type)} needs the name of a list after it.`;
  if (/^select/i.test(type) && readType(type.split(/\s+/, 2).join(' ')))
    return `${quoted(type)} has too many words. The name of a list cannot have spaces.`;
  const nearest = nearestName(type.split(' ', 1)[0] ?? '', TYPE_NAMES);
  return `There is no question type ${quoted(type)}.${nearest ? ` Did you mean ${quoted(nearest)}?` : ''}`;
}

/** A form's items as a tree, with their keys. */
export class Outline {
  readonly top: Item[];
  private readonly byName = new Map<string, Item[]>();

  constructor(
    blocks: Block[],
    private readonly findings: Findings,
  ) {
    this.top = this.read(blocks, []);
    this.giveKeys(this.top);
  }

  /** The items of that name, the nearest to `from` first: those of its own record, and then those in its groups. */
  named(name: string, from: Item | undefined): Item[] {
    const nearness = (item: Item): number =>
      Number(repeatOf(item) === (from && repeatOf(from))) * 100 +
      item.around.filter((outer) => outer === from || from?.around.includes(outer)).length;
    return (this.byName.get(name) ?? []).toSorted((a, b) => nearness(b) - nearness(a));
  }

  names(): string[] {
    return [...this.byName.keys()];
  }

  private read(blocks: Block[], around: Item[]): Item[] {
    const { findings } = this;
    const siblings = new Map<string, Row>();
    return blocks.flatMap(({ row, bracket, inner }): Item[] => {
      const written = cellIn(row, 'type');
      const type = bracket
        ? { kind: bracket.kind === 'repeat' ? ('repeat' as const) : ('group' as const) }
        : readType(written);
      if (!type) findings.fault(row, whyNoType(written));
      if (type?.kind === 'audit')
        findings.note(row, 'The audit log is left out. Each record has a history of its changes.');
      if (type?.kind === 'audit' || type?.kind === 'external') return [];
      const name = cellIn(row, 'name') || (type?.kind === 'note' ? `generated_note_name_${row.number}` : '');
      const twin = siblings.get(name);
      if (!name) findings.fault(row, `This ${quoted(written)} has no name.`);
      else if (!NAME.test(name))
        findings.fault(
          row,
          `${quoted(name)} cannot be a name. Start with a letter or “_”, and use only letters, digits, “_”, “-” and “.”.`,
        );
      else if (twin)
        findings.fault(row, `The name ${quoted(name)} is already used in row ${twin.number}, in the same group.`);
      siblings.set(name, twin ?? row);
      // A question of no known type keeps its name, so that those that read it are not blamed too.
      const item: Item = { row, name, key: asKey(name), type: type ?? { kind: 'text', word: '' }, around, inner: [] };
      this.byName.set(name, [...(this.byName.get(name) ?? []), item]);
      item.inner = this.read(inner, [...around, item]);
      return [item];
    });
  }

  /** For the items of one record. A made-up key never takes one that a later item has by right. */
  private giveKeys(items: Item[]): void {
    const within = (list: Item[]): Item[] =>
      list.flatMap((item) => [item, ...(item.type.kind === 'group' ? within(item.inner) : [])]);
    const all = within(items);
    const groups = all.filter(({ type }) => type.kind === 'group');
    for (const peers of [groups, all.filter(({ type }) => type.kind !== 'group')]) {
      const taken = new Set(peers.map(({ name }) => name));
      const seen = new Set<string>();
      for (const item of peers) {
        const { name, around, row } = item;
        const isRepeated = seen.has(name);
        seen.add(name);
        if (!isRepeated && item.key === name) continue;
        item.key = takeKey(isRepeated && around.length > 0 ? asKey(`${around.at(-1)?.name}_${name}`) : item.key, taken);
        const why = isRepeated
          ? `An earlier question is also called ${quoted(name)}`
          : `${quoted(name)} cannot be a key`;
        if (peers !== groups) this.findings.note(row, `${why}, so this one has the key ${quoted(item.key)}.`);
      }
    }
    for (const item of all) if (item.type.kind === 'repeat') this.giveKeys(item.inner);
  }
}
