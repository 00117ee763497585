import { compileExpression } from '../../../src-shared/expressions/compile';
import { type Field, typeOf } from '../../../src-shared/fields/catalogue';
import { type Label, textsOf } from '../../../src-shared/profile/label';
import { freeKey } from '../../../src-shared/profile/names';
import type { Entity, Section } from '../../../src-shared/profile/profile';
import { fieldsInPattern } from '../../../src-shared/profile/title';
import { plainText } from '../../../src-shared/text/markup';
import type { Place } from './findings';
import { ACKNOWLEDGEMENT } from './lists';
import { Looks } from './looks';
import { type Item, takeKey } from './outline';
import { readQuestion, visibleIfOf } from './questions';
import type { Reading } from './reading';
import { cellIn, flagOf } from './sheets';
import { labelFromName, textIn, wordingOf } from './wording';

const keysWithin = ({ inner }: Item): string[] => inner.flatMap((item) => [item.key, ...keysWithin(item)]);

/** `Visit to ${name}` names the rows as `Visit to`. */
const withoutAnswers = (text: string): string =>
  plainText(text)
    .replace(/\$\{[^{}]*\}(['’]s)?/g, '')
    .replace(/\(\s*\)/g, '')
    .replace(/\s+/g, ' ')
    .replace(/^[\s:#,.–-]+|[\s:#,–-]+$/g, '');

const FIRST_COLUMNS = 6;

/** A record is named and listed by its first answers, and “OK” to an introduction tells nothing about it. */
function namingOf({ fields }: Entity): Pick<Entity, 'title' | 'columns'> {
  const first = fields.filter(
    (field) => field.mode !== 'hidden' && !typeOf(field).valueless && !typeOf(field).bulky && !typeOf(field).secret,
  );
  const telling = first
    .filter((field) => field.type !== 'choice' || field.lookup !== ACKNOWLEDGEMENT)
    .slice(0, FIRST_COLUMNS)
    .map(({ key }) => key);
  if (telling.every((key, index) => key === first[index]?.key)) return {};
  return {
    title: telling
      .slice(0, 2)
      .map((key) => `\${${key}}`)
      .join(' '),
    columns: telling,
  };
}

/** The form's entity, and after it one for each repeat. */
export class Entities {
  readonly all: Entity[] = [];
  /** The row that each field and section came from, as `entity/fields/key` or `entity/sections/key`. */
  readonly places = new Map<string, Place>();

  constructor(private readonly reading: Reading) {}

  /** `paged` makes a page of each group, where each is one screen on a phone and every question is in one. */
  add(key: string, label: Label, items: Item[], paged = false): Entity {
    const sections: Section[] = [];
    const entity: Entity = {
      key: freeKey(
        key,
        this.all.map((each) => each.key),
      ),
      label,
      singleColumn: true,
      sections,
      fields: [],
    };
    this.all.push(entity);
    this.fill(entity, items, undefined);
    const pages = sections.filter(({ parent }) => parent === undefined);
    const isScreen = ({ type, row }: Item): boolean =>
      type.kind !== 'group' || (row.texts.has('label') && cellIn(row, 'appearance').includes('field-list'));
    if (
      paged &&
      pages.length > 1 &&
      items.every(isScreen) &&
      entity.fields.every(({ section, mode }) => section ?? mode === 'hidden')
    )
      for (const page of pages) page.appearance = 'page';
    return Object.assign(entity, namingOf(entity));
  }

  private fill(entity: Entity, items: Item[], section: string | undefined): void {
    for (const item of items) {
      const { type, key, row } = item;
      this.places.set(`${entity.key}/${type.kind === 'group' ? 'sections' : 'fields'}/${key}`, row);
      if (type.kind === 'group') {
        entity.sections?.push(this.sectionOf(item, section));
        this.fill(entity, item.inner, key);
      } else {
        const field = type.kind === 'repeat' ? this.repeatOf(item) : readQuestion(item, type, this.reading);
        entity.fields.push({ ...field, section });
      }
    }
  }

  private noteUnused({ row }: Item, kind: string, columns: string[]): void {
    const { findings } = this.reading;
    new Looks(row, findings).noteTheRest();
    for (const column of ['required', 'constraint', 'calculation', 'default', 'trigger', 'choice_filter', ...columns]) {
      const text = cellIn(row, column) || [...(row.texts.get(column)?.values() ?? [])][0];
      if (text && flagOf(text) !== false)
        findings.note(row, `A ${kind} takes nothing under “${column}”, so this is left out: ${text}`);
    }
  }

  private sectionOf(item: Item, parent: string | undefined): Section {
    const label = textIn(item, 'label', this.reading);
    this.noteUnused(item, 'group', ['repeat_count', 'hint']);
    const visibleIf = visibleIfOf(item, this.reading);
    return {
      key: item.key,
      label: label ?? labelFromName(item.name),
      parent,
      appearance: label ? undefined : 'plain',
      visibleIf,
    };
  }

  private repeatOf(item: Item): Field {
    const { reading } = this;
    const { key, name, row } = item;
    const rowLabel = textIn(item, 'label', reading, withoutAnswers) ?? labelFromName(name);
    const rows = this.add(key, rowLabel, item.inner);
    const own = new Set(keysWithin(item));
    this.noteUnused(item, 'repeat', []);

    // A repeat's condition is asked of each row. One that reads the row can only hide what is in it.
    const visibleIf = visibleIfOf(item, reading);
    const reads = visibleIf ? compileExpression(visibleIf) : undefined;
    const isOfRow = reads?.usesPosition || reads?.references.some((each) => own.has(each.name));
    if (isOfRow) {
      const all = takeKey(key, new Set(rows.sections?.map((section) => section.key)));
      for (const section of rows.sections ?? []) section.parent ??= all;
      for (const field of rows.fields) field.section ??= all;
      rows.sections?.unshift({ key: all, label: rowLabel, appearance: 'plain', visibleIf });
      this.places.set(`${rows.key}/sections/${all}`, row);
    }
    const count = cellIn(row, 'repeat_count');
    // The count is asked once, of the record around the rows.
    const rowCount = count
      ? reading.logic.expression(count, { ...item, type: { kind: 'group' } }, 'repeat_count')
      : undefined;
    const position = reading.logic.positions.get(item);
    if (position)
      rows.fields.push({
        key: position,
        type: 'integer',
        label: 'Row number',
        mode: 'hidden',
        compute: 'position(..)',
      });

    const wording = wordingOf(item, reading);
    const quotesRows = textsOf(wording.label)
      .flatMap(fieldsInPattern)
      .some((each) => own.has(each));
    return {
      key,
      type: 'children',
      ...wording,
      ...(quotesRows && { label: rowLabel, formattedLabel: undefined }),
      ...(key !== name && { originalName: name }),
      entity: rows.key,
      appearance: 'cards',
      visibleIf: isOfRow ? undefined : visibleIf,
      rowCount,
    };
  }
}
