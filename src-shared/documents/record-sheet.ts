import type { Field } from '../fields/catalogue';
import { captionIn, labelIn } from '../profile/label';
import { activeFields, type Entity, sectionsAround } from '../profile/profile';
import { sideOf } from '../tenure/roles';
import { type Block, type BlockOf, NESTING_LIMIT } from './blocks';
import { isPrintable, type Sources } from './sources';
import { blankTemplate, RECORD_SHEET, RECORD_SHEET_LABEL, type Template } from './template';

const TABLE_COLUMNS = 5;
const WORDY = ['text', 'long_text', 'rich_text', 'address', 'link', 'admin_unit', 'email', 'url'];
const NEEDS_ROOM = ['children', 'photo', 'signature', 'geometry'];

/** A field that the form may not have asked for says nothing by being empty. */
const isOptional = (field: Field, entity: Entity): boolean =>
  Boolean(field.hideWhenEmpty) ||
  [field, ...sectionsAround(entity, field.section)].some(({ visibleIf, subtypes }) => visibleIf ?? subtypes);

export function tenureTable(side: 'party' | 'unit'): BlockOf<'table'> {
  const [rows, other] = side === 'unit' ? ['@holders', '@party'] : ['@holdings', '@unit'];
  const columns = [
    { value: other, share: 3 },
    { value: '@type', share: 2 },
    { value: '@start', share: 1.5 },
    { value: '@share' },
  ];
  return { type: 'table', rows, columns };
}

class SheetWriter {
  constructor(
    private readonly sources: Sources,
    private readonly language: string,
  ) {}

  blocksOf(entity: Entity, depth: number): Block[] {
    const blocks: Block[] = [];
    for (const [section, fields] of this.bySection(entity)) {
      if (section) blocks.push({ type: 'text', text: [section], style: 'subtitle' });
      let list: BlockOf<'fields'> | undefined;
      for (const field of fields) {
        const own = this.ownBlocks(field, depth);
        if (own) {
          blocks.push(...own);
          list = undefined;
          continue;
        }
        if (!list) blocks.push((list = { type: 'fields', items: [] }));
        list.items.push({ value: field.key, ...(isOptional(field, entity) && { hideEmpty: true }) });
      }
    }
    return blocks;
  }

  /** A section stands where its first field does. The fields of no section come first, so that no heading claims them. */
  private bySection(entity: Entity): Map<string, Field[]> {
    const sections = new Map<string, Field[]>([['', []]]);
    for (const field of activeFields(entity).filter(isPrintable)) {
      const name = sectionsAround(entity, field.section)
        .map(({ label }) => captionIn(label, this.language))
        .join(': ');
      sections.set(name, [...(sections.get(name) ?? []), field]);
    }
    return sections;
  }

  private ownBlocks(field: Field, depth: number): Block[] | undefined {
    const value = field.key;
    const shown = { label: captionIn(field.label, this.language).slice(0, 200), hideEmpty: true };
    if (field.type === 'photo') return [{ type: 'photo', value, width: 45, height: 45, all: true, ...shown }];
    if (field.type === 'signature') return [{ type: 'signature', value, ...shown }];
    if (field.type === 'geometry') {
      return [
        { type: 'map', value, height: 80, neighbours: true, corners: true, ...shown },
        { type: 'fields', items: [{ value, hideEmpty: true }] },
        { type: 'coordinates', value, sides: true, hideEmpty: true },
      ];
    }
    const rows = field.type === 'children' && this.sources.entity(field.entity);
    if (!rows) return undefined;
    const columns = activeFields(rows).filter(isPrintable);
    const isSimple = columns.length <= TABLE_COLUMNS && !columns.some(({ type }) => NEEDS_ROOM.includes(type));
    if (isSimple && columns.length > 0)
      return [
        {
          type: 'table',
          rows: value,
          columns: columns.map(({ key, type }) => ({ value: key, share: WORDY.includes(type) ? 2 : 1 })),
          numbered: true,
          ...shown,
        },
      ];
    if (depth >= NESTING_LIMIT) return undefined;
    const name: Block = { type: 'text', text: [`${shown.label}: `, { value: '@title' }], style: 'heading' };
    return [{ type: 'repeat', rows: value, blocks: [name, ...this.blocksOf(rows, depth + 1)] }];
  }
}

export const PAGE_NUMBERS: BlockOf<'text'> = {
  type: 'text',
  text: ['Page ', { value: '@page' }, ' of ', { value: '@pages' }],
  style: 'small',
  align: 'end',
};

/** The template that every entity has: all that can print, in the order of its form. */
export function recordSheet(sources: Sources, entity: Entity, language: string): Template {
  const side = sideOf(sources.profile, entity.key);
  const kind = `${labelIn(sources.profile.label, language)} · ${labelIn(entity.label, language)}`;
  const issued = [
    'Issued ',
    { value: '@today' },
    ' by ',
    { value: '@user' },
    '. Last changed ',
    { value: '@changed' },
    '.',
  ];
  return {
    ...blankTemplate(RECORD_SHEET, RECORD_SHEET_LABEL, entity.key),
    body: [
      { type: 'text', text: [kind], style: 'small' },
      { type: 'text', text: [{ value: '@title' }], style: 'title', size: 18 },
      ...new SheetWriter(sources, language).blocksOf(entity, 0),
      ...(side ? [{ ...tenureTable(side), label: side === 'unit' ? 'Holders' : 'Holdings', hideEmpty: true }] : []),
    ],
    footer: [
      { type: 'rule' },
      {
        type: 'columns',
        columns: [
          { share: 5, blocks: [{ type: 'text', text: [{ value: '@title' }, ' · ', ...issued], style: 'small' }] },
          { blocks: [PAGE_NUMBERS] },
        ],
      },
    ],
  };
}
