import type { Field, FieldOf } from '../../../src-shared/fields/catalogue';
import { labelIn } from '../../../src-shared/profile/label';
import { proposeKey } from '../../../src-shared/profile/names';
import { quoted } from '../../../src-shared/text/wording';
import { fieldOf } from './field-settings';
import { findByName } from './keys';
import type { Note } from './notes';
import { type ColumnOutline, columnType, type EntityOutline, type Scope } from './outline';
import { ADMIN_UNITS } from './relations';
import { XmlElement } from './xml-tree';

type Part = FieldOf<'code'>['parts'][number];

const SEPARATOR_LIMIT = 3;
const DIGIT_LIMIT = 15;

export const isCode = (column: ColumnOutline): boolean => columnType(column.element) === 'AUTO_GENERATED';

/**
 * The code's field, preceded by a field for its prefix where the entity has none.
 * `siblings` are the entity's fields so far.
 */
export function readCode(column: ColumnOutline, entity: EntityOutline, siblings: Field[], scope: Scope): Field[] {
  const { element, note } = column;
  element.ignore('minimum', 'maximum');
  const settings = element.child('Code') ?? new XmlElement('Code', element.line, new Map());
  // STDM writes all of these for every code, and heeds each for one kind of prefix only.
  settings.ignore('columns', 'columnSeparators', 'disableAutoIncrement', 'hidePrefix');
  const source = settings.text('prefix_source');
  const serial = readSerial(settings, note);
  const separator = fitSeparator(settings.raw('separator'), note);
  const editable = settings.flag('enableEditing');
  const code = (parts: Part[]): Field =>
    fieldOf(column, { type: 'code', parts, separator, ...(editable && { editable }) });
  const others = entity.columns.filter((each) => each !== column);

  if (source === '' || source.toLowerCase() === 'none') return [code([serial])];
  if (source === 'columns') {
    const parts = columnParts(settings, others, note);
    const last = parts.at(-1);
    if (last && settings.flag('disableAutoIncrement')) return [code(parts)];
    if (last?.after) note('STDM writes the last separator twice before the serial. Fieldstone writes it once.');
    return [code([...parts, serial])];
  }
  const otherCode = findByName(others.filter(isCode), source);
  if (otherCode) {
    note(`STDM copies only the last part of ${quoted(source)} into this code. Fieldstone copies the whole of it.`);
    return [code([{ kind: 'field', field: otherCode.key }])];
  }

  const taken = [...entity.columns, ...siblings].map(({ key }) => key);
  const wanted = prefixField(source, taken, scope);
  if (!wanted) {
    note(`The prefix comes from ${quoted(source)}, which is not in the profile, so this code is a serial alone.`);
    return [code([serial])];
  }
  const [existing, ...rivals] = siblings.filter((field) => offersSame(field, wanted));
  const { key } = existing ?? wanted;
  const hidden = source === ADMIN_UNITS && settings.flag('hidePrefix');
  const field = code([{ kind: 'field', field: key, ...(hidden && { hidden }) }, serial]);
  if (rivals.length > 0) note(`Several fields could give this code its prefix. It uses the first, ${quoted(key)}.`);
  if (existing) return [field];
  note(
    `STDM asks for this code's prefix in a dialog. The field ${quoted(key)} was added before it to hold the answer.`,
  );
  return [{ ...wanted, ...(field.required && { required: true }) }, field];
}

function readSerial(settings: XmlElement, note: Note): Part {
  const zeros = settings.text('leading_zero');
  if (/^0*$/.test(zeros) && zeros.length < DIGIT_LIMIT) return { kind: 'serial', digits: zeros.length + 1 };
  if (zeros !== 'None') note(`The leading zeros ${quoted(zeros)} cannot be used, so the serial has none.`);
  return { kind: 'serial', digits: 1 };
}

function fitSeparator(separator: string, note: Note): string {
  if (separator.length <= SEPARATOR_LIMIT) return separator;
  if (separator !== 'None') note(`The separator ${quoted(separator)} is too long, and was left out.`);
  return '';
}

function columnParts(settings: XmlElement, columns: ColumnOutline[], note: Note): Part[] {
  // The two lists pair up by position, and a separator may be empty or a space.
  const separators = settings.raw('columnSeparators').split(',');
  const names = settings.raw('columns').split(',');
  return names.flatMap((name, index): Part[] => {
    if (name.trim() === '') return [];
    const column = findByName(columns, name);
    if (column) return [{ kind: 'field', field: column.key, after: fitSeparator(separators[index] ?? '', note) }];
    note(`This code cannot take a part from ${quoted(name)}, which is not another field of the entity.`);
    return [];
  });
}

function prefixField(source: string, taken: string[], scope: Scope): Field | undefined {
  if (source === ADMIN_UNITS) {
    return { key: proposeKey('Administrative unit', taken), type: 'admin_unit', label: 'Administrative unit' };
  }
  const lookup = scope.lookups.find(source);
  if (!lookup) return undefined;
  return {
    key: proposeKey(labelIn(lookup.label, 'en'), taken),
    type: 'choice',
    label: lookup.label,
    lookup: lookup.key,
  };
}

function offersSame(field: Field, wanted: Field): boolean {
  if (wanted.type === 'choice') return field.type === 'choice' && field.lookup === wanted.lookup;
  return field.type === wanted.type;
}
