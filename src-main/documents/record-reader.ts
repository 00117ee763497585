import { isPrintable, OF_DOCUMENT } from '../../src-shared/documents/sources';
import { localDate } from '../../src-shared/fields/calendar';
import type { Field } from '../../src-shared/fields/catalogue';
import { idsIn } from '../../src-shared/fields/pointer';
import { showMoment } from '../../src-shared/fields/stamp';
import { textOf } from '../../src-shared/fields/values';
import { measure } from '../../src-shared/geometry/measure';
import { isShape } from '../../src-shared/geometry/shape';
import { requireSystem, systemLabel } from '../../src-shared/geometry/systems';
import { areaText, lengthText } from '../../src-shared/geometry/wording';
import { type Json, valueAt } from '../../src-shared/json';
import type { RecordRow } from '../../src-shared/operations/records';
import type { Holding } from '../../src-shared/tenure/holding';
import { showDate } from '../../src-shared/text/typed-date';
import { holdingsOf, relationshipModel } from '../land/holdings';
import type { EntityModel } from '../profiles/entity-model';
import type { Workspace } from '../workspace/workspace';

/** What a path stands on: a record, or a tenure relationship as that record has it. */
export type Subject = { model: EntityModel; record: RecordRow; holding?: Holding };

export interface FieldValue extends Subject {
  field: Field;
  value: Json;
}

/** Follows a template's paths through the store. A field that must not print is, to it, not there. */
export class RecordReader {
  page = { number: 1, of: 1 };
  private readonly today: string;

  constructor(
    private readonly workspace: Workspace,
    private readonly user: string,
    now: Date,
  ) {
    this.today = localDate(now);
  }

  /** The records at the end of a path, less those in the bin. */
  rows(from: Subject, path: string): Subject[] {
    return this.walk(from, path.split('/'));
  }

  /** The values of the field at the end of a path, less the empty ones. */
  values(from: Subject, path: string): FieldValue[] {
    const keys = path.split('/');
    return this.walk(from, keys.slice(0, -1)).flatMap((subject) => this.valueOf(subject, keys.at(-1) ?? '') ?? []);
  }

  /** Where a path leads through several records, their texts are listed. */
  text(from: Subject, path: string): string {
    if (Object.hasOwn(OF_DOCUMENT, path)) return this.ofDocument(from)[path as keyof typeof OF_DOCUMENT];
    const keys = path.split('/');
    const texts = this.walk(from, keys.slice(0, -1)).map((subject) => this.textOf(subject, keys.at(-1) ?? ''));
    return texts.filter(Boolean).join(', ');
  }

  private ofDocument({ model }: Subject): Record<keyof typeof OF_DOCUMENT, string> {
    return {
      '@today': showDate(this.today, model.context.dateFormat),
      '@user': this.user,
      '@office': this.workspace.settings.current.workspaceName,
      '@page': String(this.page.number),
      '@pages': String(this.page.of),
    };
  }

  private walk(from: Subject, keys: string[]): Subject[] {
    return keys.reduce((subjects, key) => subjects.flatMap((subject) => this.step(subject, key)), [from]);
  }

  private valueOf(subject: Subject, key: string): FieldValue | undefined {
    const field = subject.model.fields.get(key);
    const value = valueAt(subject.record.values, key);
    return field && isPrintable(field) && value !== null ? { ...subject, field, value } : undefined;
  }

  private recordsOf(model: EntityModel | undefined, ids: string[]): Subject[] {
    return ids.flatMap((id) => {
      const record = model && this.workspace.records.find(model, id);
      return record && !record.deleted ? { model, record } : [];
    });
  }

  private step(subject: Subject, key: string): Subject[] {
    const { model, record, holding } = subject;
    if (holding) {
      if (key === '@relationship') return this.recordsOf(relationshipModel(model), [holding.id]);
      const other = key === '@party' ? holding.party : key === '@unit' ? holding.unit : undefined;
      return other ? this.recordsOf(model.related(other.entity), [other.id]) : [];
    }
    if (key === '@holders' || key === '@holdings')
      return holdingsOf(this.workspace, model, record.id, this.today).map((each) => ({ ...subject, holding: each }));
    if (key.startsWith('@linked:')) {
      const [, entity = '', field] = key.split(':');
      const linking = model.related(entity);
      const links = this.workspace.records.indexes.backlinks(record.id);
      const ids = links
        .filter((link) => link.entity === linking?.num && link.field === field)
        .map(({ source }) => source);
      // Ids begin with their time, so the oldest comes first on every device.
      return this.recordsOf(linking, ids.toSorted());
    }
    const { field, value = null } = this.valueOf(subject, key) ?? {};
    const leadsOn = field?.type === 'link' || field?.type === 'children';
    return leadsOn ? this.recordsOf(model.related(field.entity), idsIn(value)) : [];
  }

  private textOf(subject: Subject, key: string): string {
    const { model, record, holding } = subject;
    const { context } = model;
    if (!key.startsWith('@')) {
      const found = this.valueOf(subject, key);
      return found ? textOf(found.value, found.field, context) : '';
    }
    if (holding) {
      const { type, share, start, end, party, unit } = holding;
      const day = (iso: string | null): string => showDate(iso ?? '', context.dateFormat);
      const facts = { '@type': type.label, '@share': `${share}%`, '@start': day(start), '@end': day(end) };
      const text = Object.entries({ ...facts, '@party': party.title, '@unit': unit.title }).find(
        ([own]) => own === key,
      );
      if (text) return text[1];
    }
    if (key === '@title') return record.title;
    if (key === '@id') return record.id;
    if (key === '@changed') return showMoment(record.updatedAt, context);
    const [, fact, fieldKey = ''] = /^@(area|length|system):(.+)/.exec(key) ?? [];
    if (fact) {
      const shape = this.valueOf(subject, fieldKey)?.value;
      if (!isShape(shape)) return '';
      if (fact === 'system') return systemLabel(requireSystem(shape.srid));
      return fact === 'area' ? areaText(measure(shape).area) : lengthText(measure(shape).length);
    }
    const names = this.step(subject, key).map(({ record: { title }, holding: held }) => {
      if (!held) return title;
      return key === '@holders' ? held.party.title : held.unit.title;
    });
    return [...(key.startsWith('@hold') ? new Set(names) : names)].join(', ');
  }
}
