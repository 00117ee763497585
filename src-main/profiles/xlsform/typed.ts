import type { Field } from '../../../src-shared/fields/catalogue';
import { WGS_84 } from '../../../src-shared/geometry/shape';
import { quoted } from '../../../src-shared/text/wording';
import type { Looks } from './looks';
import type { Item } from './outline';
import type { SimpleKind } from './question-types';
import type { Reading } from './reading';
import { cellIn } from './sheets';

/** A field's type, and the settings that follow from the question's. */
export type Typed = Field extends infer F ? (F extends Field ? Omit<F, 'key' | 'label'> : never) : never;

const HIDDEN = { mode: 'hidden', searchable: false } as const;
const LARGEST: Record<string, number> = {
  percentage: 100,
  'number of days in last month': 31,
  'number of days in last six months': 183,
  'number of days in last year': 365,
};

const geometry = (shape: 'point' | 'line' | 'polygon'): Typed => ({
  type: 'geometry',
  shape,
  srid: WGS_84,
  notation: 'odk',
});

function rangeOf({ row }: Item, looks: Looks, { findings }: Reading): Typed {
  const [start = 1, end = 10, signed = 1] = Object.entries({ start: 1, end: 10, step: 1 }).map(([name, usual]) => {
    const written = looks.parameter(name) ?? String(usual);
    const isSound = written !== '' && Number.isFinite(Number(written)) && (name !== 'step' || Number(written) !== 0);
    if (!isSound) findings.fault(row, `The range’s ${name} is ${quoted(written)}, which is not a usable number.`);
    return isSound ? Number(written) : usual;
  });
  const step = Math.abs(signed);
  // A range that runs downwards takes its steps from the top.
  const min = start <= end ? start : Number((start - Math.floor((start - end) / step + 1e-9) * step).toPrecision(12));
  const type = [start, end, step].every(Number.isInteger) ? 'integer' : 'decimal';
  looks.has('rating', 'distress');
  return { type, min, max: Math.max(start, end), step, appearance: 'slider' };
}

function textOf({ row }: Item, word: string, looks: Looks): Typed {
  if (word === 'phone number') return { type: 'text', pattern: '\\d*', patternMessage: 'Enter digits only.' };
  if (looks.has('masked')) return { type: 'secret' };
  if (looks.has('url')) return { type: 'text', mode: 'read_only' };
  const lines = Number(looks.parameter('rows') ?? cellIn(row, 'rows'));
  return { type: looks.has('multiline') || lines > 1 ? 'long_text' : 'text' };
}

export function typedOf(item: Item, kind: SimpleKind, word: string, looks: Looks, reading: Reading): Typed {
  const noting = (message: string, typed: Typed): Typed => {
    reading.findings.note(item.row, message);
    return typed;
  };
  const byPhone = (typed: Typed): Typed =>
    noting('Only a phone can fill this in. It stays empty, but for records that were collected on one.', {
      ...typed,
      ...HIDDEN,
    });
  const types: Record<SimpleKind, () => Typed> = {
    text: () => textOf(item, word, looks),
    barcode: () => ({ type: 'text' }),
    integer: () => ({ type: 'integer', ...(word in LARGEST && { min: 0, max: LARGEST[word] }) }),
    decimal: () => ({ type: 'decimal' }),
    range: () => rangeOf(item, looks, reading),
    date: () => ({
      type: 'date',
      appearance: looks.has('year') ? 'year' : looks.has('month-year') ? 'month' : undefined,
    }),
    time: () => ({ type: 'time' }),
    datetime: () => ({ type: 'date_time' }),
    note: () =>
      item.row.cells.has('calculation') || item.row.cells.has('default')
        ? { type: 'text', mode: 'read_only' }
        : { type: 'note' },
    calculate: () => ({ type: 'text', mode: 'hidden' }),
    hidden: () => ({ type: 'text', mode: 'hidden' }),
    acknowledge: () => ({ type: 'choice', lookup: reading.lists.acknowledgement().key, appearance: 'radios' }),
    geopoint: () => geometry('point'),
    geotrace: () => geometry('line'),
    geoshape: () => geometry('polygon'),
    image: () => (looks.has('signature') ? { type: 'signature' } : { type: 'photo', maxCount: 1 }),
    file: () => ({ type: 'file', maxCount: 1 }),
    start: () => ({ type: 'date_time', capture: 'opened', ...HIDDEN }),
    end: () => ({ type: 'date_time', capture: 'saved', ...HIDDEN }),
    today: () => ({ type: 'date', capture: 'opened', ...HIDDEN }),
    deviceid: () => ({ type: 'text', capture: 'device', ...HIDDEN }),
    username: () => ({ type: 'text', capture: 'user', ...HIDDEN }),
    'phone-detail': () => byPhone({ type: 'text' }),
    'background-point': () => byPhone(geometry('point')),
    'background-audio': () => byPhone({ type: 'file', maxCount: 1 }),
    // The outline has left these two out.
    audit: () => ({ type: 'note' }),
    external: () => ({ type: 'note' }),
  };
  return types[kind]();
}
