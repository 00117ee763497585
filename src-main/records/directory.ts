import type { Field } from '../../src-shared/fields/catalogue';
import type { Directory, LinkedRecord, LinkTarget, Person } from '../../src-shared/fields/field-context';
import { textOf } from '../../src-shared/fields/values';
import { valueAt, type Values } from '../../src-shared/json';
import { titleOf } from '../../src-shared/profile/title';
import { fold } from '../../src-shared/text/fold';
import type { FileStore } from '../attachments/file-store';
import type { EntityModel } from '../profiles/entity-model';
import type { UserStore } from '../users/user-store';
import type { RecordList } from './record-list';
import type { RecordStore } from './record-store';

/** A name can quote a linked record, whose name quotes another, and so on round in a circle. */
const NAME_DEPTH = 3;
const CANDIDATES = 200;

export interface DirectoryParts {
  records: RecordStore;
  list: RecordList;
  users: UserStore;
  files: FileStore;
}

/** What a record is called where a link shows it. */
export function nameOf(model: EntityModel, { display = [] }: Pick<LinkTarget, 'display'>, values: Values): string {
  const texts = display.flatMap((key) => {
    const field = model.fields.get(key);
    return field ? textOf(valueAt(values, key), field, model.context) : [];
  });
  return texts.filter(Boolean).join(' ') || titleOf(values, model.entity, model.context);
}

/** What tells two records of one name apart: a unique value or a code. */
export function detailOf({ fields, context }: EntityModel, values: Values, name: string): string {
  const texts = identifyingFields(fields).map((field) => textOf(valueAt(values, field.key), field, context));
  return texts.find((text) => !name.includes(text)) ?? '';
}

function identifyingFields(fields: EntityModel['fields']): Field[] {
  return [...fields.values()].filter((field) => (field.unique || field.type === 'code') && field.type !== 'secret');
}

/** Answers one profile's field types about what their values point at. */
export class StoreDirectory implements Directory {
  private depth = 0;

  constructor(
    private readonly parts: DirectoryParts,
    private readonly modelOf: (entity: string) => EntityModel | undefined,
  ) {}

  record(target: LinkTarget, id: string): LinkedRecord | undefined {
    const model = this.modelOf(target.entity);
    const stored = this.parts.records.stored(id);
    if (!model) return stored && { name: 'A retired record', deleted: false, retired: true };
    if (stored?.entity !== model.num) return undefined;
    this.depth += 1;
    try {
      return { name: this.depth > NAME_DEPTH ? '…' : nameOf(model, target, stored.values), deleted: stored.deleted };
    } finally {
      this.depth -= 1;
    }
  }

  findRecords(target: LinkTarget, text: string): string[] {
    const { records, list } = this.parts;
    const model = this.modelOf(target.entity);
    if (!model) return [];
    const identifying = identifyingFields(model.fields);
    const holders = identifying.flatMap(({ key }) => list.page(model, { equal: [[key, text]] }, 0, 2));
    const numbered = /^\d{1,15}$/.test(text)
      ? identifying.flatMap(({ key }) => records.holderOf(model, key, Number(text), []) ?? [])
      : [];
    const isCalledSo = ({ title, values }: { title: string; values: Values }): boolean =>
      [title, nameOf(model, target, values)].some((name) => fold(name) === fold(text));
    const found =
      holders.length + numbered.length > 0
        ? [...holders, ...numbered]
        : list.page(model, { search: text }, 0, CANDIDATES).filter(isCalledSo);
    return [...new Set(found.map(({ id }) => id))];
  }

  users(): Person[] {
    return this.parts.users.all();
  }

  hasFile(hash: string): boolean {
    return this.parts.files.has(hash);
  }
}
