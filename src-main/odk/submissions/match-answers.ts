import type { Field } from '../../../src-shared/fields/catalogue';
import type { EntityModel } from '../../profiles/entity-model';
import { type Asked, headerIndexOf, tailsOf } from './header-index';

export const AXES = ['latitude', 'longitude', 'altitude', 'accuracy'] as const;
const CENTRAL_AXIS = /^(.+)[- _](latitude|longitude|altitude|accuracy)$/i;
const ONLY_AN_AXIS = /^[- _](latitude|longitude|altitude|accuracy|precision)$/i;
const KOBO_AXIS = /^(.*?[/:]|)_(.+)_(latitude|longitude|altitude|precision)$/i;

/** The columns that together hold one field's answer. */
export interface AnswerColumns {
  field: Field;
  /** The first of them, which stands for them all in a mapping. */
  lead: number;
  whole?: number;
  /** By an axis, a question's part, or `url`. */
  parts: Map<string, number>;
  /** A column for each option, with the option as the header writes it. */
  options: [column: number, text: string][];
}

export interface MatchedAnswers {
  answers: AnswerColumns[];
  /** KoboToolbox wrote labels, for the options as well as for the questions. */
  isLabelled: boolean;
}

export const columnsIn = ({ whole, parts, options }: AnswerColumns): number[] =>
  [whole ?? [], ...parts.values(), ...options.map(([column]) => column)].flat();

/** Goes through the headers from left to right, since only their order tells two questions with one label apart. */
class Matcher {
  readonly answers = new Map<Field, AnswerColumns>();
  readonly isLabelled: boolean;
  private readonly index: ReturnType<typeof headerIndexOf>;
  private readonly taken = new Set<Asked>();
  /** Those that a header names in full, and that no other may take by the end of its name. */
  private readonly named = new Set<Asked>();
  private place = -1;
  /** The answers so far, each with the header that its columns start with. */
  private readonly started: { stem: string; answer: AnswerColumns }[] = [];

  constructor(model: EntityModel, headers: string[]) {
    const { names, labels } = (this.index = headerIndexOf(model));
    const only = (has: typeof names, lacks: typeof names, way: 'exactly' | 'find' = 'exactly'): string[] =>
      headers.filter((header) => {
        const isIn = (list: typeof names): boolean => tailsOf(header).some((tail) => list[way](tail).length > 0);
        return isIn(has) && !isIn(lacks);
      });
    const labelled = [...new Set([...only(labels, names), ...only(labels, names, 'find')])];
    // Questions with no label keep their names, but no name has a space in it.
    this.isLabelled = labelled.some((header) => header.includes(' ')) || labelled.length > only(names, labels).length;
    for (const header of headers) {
      const asked = (this.isLabelled ? labels : names).exactly(header).find((each) => !this.named.has(each));
      if (asked) this.named.add(asked);
    }
  }

  take(header: string, column: number, given: Field | undefined): void {
    const exact = given ? undefined : this.next([header], true);
    if (!given && !exact && this.continues(header, column)) return;
    const [, stem, axis] = CENTRAL_AXIS.exec(header) ?? [];
    const [, groups, name, koboAxis] = KOBO_AXIS.exec(header) ?? [];
    const pointStem = name === undefined ? stem : groups + name;
    const point = !exact && pointStem !== undefined && this.fieldOf(given, pointStem, 'geometry', 'address');
    if (point) return void this.start(point, pointStem, column).parts.set(axisOf(koboAxis ?? axis), column);
    for (const { index } of exact ? [] : [...header.matchAll(/\//g)].toReversed()) {
      const several = !given && this.fieldOf(undefined, header.slice(0, index), 'multi_choice');
      if (several)
        return void this.start(several, header.slice(0, index), column).options.push([column, header.slice(index + 1)]);
    }
    const asked = given ? undefined : (exact ?? this.next(tailsOf(header)));
    const field = given ?? asked?.field;
    if (asked) this.pass(asked);
    if (!field) return;
    const answer = this.start(field, header, column);
    if (asked?.kind === 'question' && asked.part) answer.parts.set(asked.part, column);
    else answer.whole = column;
  }

  /** Adds a column to an earlier answer, if it is one of that answer's. */
  private continues(header: string, column: number): boolean {
    const [, , name, koboAxis] = KOBO_AXIS.exec(header) ?? [];
    return this.started.toReversed().some(({ stem, answer }) => {
      const rest = evenly(header).startsWith(evenly(stem)) ? header.slice(stem.length) : '';
      const axis = name !== undefined && stem.endsWith(name) ? koboAxis : ONLY_AN_AXIS.exec(rest)?.[1];
      const { type } = answer.field;
      if (axis && (type === 'geometry' || type === 'address')) answer.parts.set(axisOf(axis), column);
      else if (rest.toUpperCase() === '_URL') answer.parts.set('url', column);
      else if (type === 'multi_choice' && /^[/:]./.test(rest)) answer.options.push([column, rest.slice(1)]);
      else return false;
      return true;
    });
  }

  private fieldOf(given: Field | undefined, stem: string, ...types: Field['type'][]): Field | undefined {
    const asked = given ? undefined : this.next(tailsOf(stem));
    const field = given ?? asked?.field;
    if (!field || !types.includes(field.type)) return undefined;
    if (asked) this.pass(asked);
    return field;
  }

  /** The first question that one of the texts names and that has no column yet, from the last that was matched on. */
  private next(texts: string[], exactly = false): Asked | undefined {
    const { names, labels, order } = this.index;
    const lists = this.isLabelled ? [labels, names] : [names, labels];
    for (const way of exactly ? (['exactly'] as const) : (['exactly', 'find'] as const)) {
      for (const text of texts) {
        for (const list of lists) {
          const free = list[way](text).filter((asked) => !this.taken.has(asked) && (exactly || !this.named.has(asked)));
          const own = free.find(({ field }) => list === names && field.key === text);
          const found = own ?? free.find((asked) => order.indexOf(asked) > this.place) ?? free[0];
          if (found) return found;
        }
      }
    }
    return undefined;
  }

  private pass(asked: Asked): void {
    this.taken.add(asked);
    this.place = this.index.order.indexOf(asked);
  }

  reserve(field: Field): void {
    for (const asked of this.index.order) if (asked.field === field && !('part' in asked)) this.taken.add(asked);
  }

  private start(field: Field, stem: string, column: number): AnswerColumns {
    const answer = this.answers.get(field) ?? { field, lead: column, parts: new Map(), options: [] };
    this.answers.set(field, answer);
    this.started.push({ stem, answer });
    return answer;
  }
}

const evenly = (header: string): string => header.toLowerCase().replace(/[ _]/g, '-');
const axisOf = (word = ''): string => word.toLowerCase().replace('precision', 'accuracy');

/** Finds each field's columns. `given` has those that the user has given a field, and `skipped` those to pass over. */
export function matchAnswers(
  model: EntityModel,
  headers: string[],
  given: ReadonlyMap<number, Field> = new Map(),
  skipped: (column: number) => boolean = () => false,
): MatchedAnswers {
  const matcher = new Matcher(
    model,
    headers.filter((_header, column) => !skipped(column)),
  );
  for (const field of given.values()) matcher.reserve(field);
  for (const [column, header] of headers.entries())
    if (given.has(column) || !skipped(column)) matcher.take(header, column, given.get(column));
  return { answers: [...matcher.answers.values()], isLabelled: matcher.isLabelled };
}
