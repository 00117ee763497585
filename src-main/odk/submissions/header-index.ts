import { textsOf } from '../../../src-shared/profile/label';
import { memo } from '../../../src-shared/memo';
import { type EntityModel, rootModelOf } from '../../profiles/entity-model';
import { headerKey } from '../../tables/header';
import { layoutOf, type Question, type Repeat } from '../layout';

export type Asked = Question | Repeat;

/** Blind to what a server, a spreadsheet or the import of the form may have done to a label. */
export const looseText = (text: string): string => headerKey(text.replace(/<\/?[a-z][^<>]*>/gi, ''));
const evenText = (text: string): string => text.replace(/\s+/g, ' ').trim();

/** Finds things by a text as it is written, and failing that by its letters and digits. */
export class Spellings<T> {
  private readonly exact = new Map<string, T[]>();
  private readonly loose = new Map<string, T[]>();

  add(text: string, item: T): void {
    for (const [map, key] of [
      [this.exact, evenText(text)],
      [this.loose, looseText(text)],
    ] as const) {
      const known = map.get(key) ?? [];
      if (key !== '' && !known.includes(item)) map.set(key, [...known, item]);
    }
  }

  exactly(text: string): T[] {
    return this.exact.get(evenText(text)) ?? [];
  }

  find(text: string): T[] {
    return this.exact.get(evenText(text)) ?? this.loose.get(looseText(text)) ?? [];
  }
}

/** The headers that the servers can give an entity's questions: names or labels, bare or after their groups'. */
export const headerIndexOf = memo((model: EntityModel) => {
  const [names, labels] = [new Spellings<Asked>(), new Spellings<Asked>()];
  const placed = layoutOf(rootModelOf(model)).placed(model);
  for (const { item, groups } of placed) {
    const isWhole = item.kind === 'repeat' || item.part === undefined;
    const own = isWhole ? [item.name, item.field.originalName ?? item.field.key] : [item.name];
    const paths = [groups.map(({ name }) => name), groups.map(({ section }) => section.key), []];
    for (const path of paths)
      for (const name of own) for (const mark of ['-', '/']) names.add([...path, name].join(mark), item);
    const { label, formattedLabel } = item.field;
    const worded = [
      item.kind === 'question' ? item.label : label,
      ...(isWhole ? [label, formattedLabel ?? label] : []),
    ];
    for (const text of worded.flatMap(textsOf)) labels.add(text, item);
  }
  return { names, labels, order: placed.map(({ item }) => item) };
});

/** A header, and what follows each mark that may part a group from what is in it. */
export function tailsOf(header: string): string[] {
  return [header, ...Array.from(header.matchAll(/[-/:]/g), ({ index }) => header.slice(index + 1))].slice(0, 40);
}

/** Whether a header is the name of a question, after those of its groups. */
export const namesAQuestion = (model: EntityModel, header: string): boolean =>
  tailsOf(header).some((tail) => headerIndexOf(model).names.exactly(tail).length > 0);
