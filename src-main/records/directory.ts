import type { Field } from '../../src-shared/fields/catalogue';
import type { Directory, LinkedRecord, LinkTarget, Person } from '../../src-shared/fields/field-context';
import { textOf } from '../../src-shared/fields/values';
import { valueAt, type Values } from '../../src-shared/json';
import type { RecordRow } from '../../src-shared/operations/records';
import { fieldsInPattern, titleOf } from '../../src-shared/profile/title';
import { fold } from '../../src-shared/text/fold';
import type { FileStore } from '../attachments/file-store';
import type { EntityModel } from '../profiles/entity-model';
import type { Database } from '../store/database';
import { recordsWithWords } from '../search/find';
import type { UserStore } from '../users/user-store';
import type { RecordStore } from './record-store';

/** A name can quote a linked record, whose name quotes another, and so on round in a circle. */
const NAME_DEPTH = 3;
const CANDIDATES = 5000;

export interface DirectoryParts {
  records: RecordStore;
  database: Database;
  users: UserStore;
  files: FileStore;
  promisedFiles: ReadonlySet<string>;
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

/** With no title pattern, a record's first field is taken for its name. */
function titleKeys({ entity, fields }: EntityModel): string[] {
  return entity.title ? fieldsInPattern(entity.title) : [...fields.keys()].slice(0, 1);
}

/** Answers one profile's field types about what their values point at. */
export class StoreDirectory implements Directory {
  private depth = 0;
  private isFinding = false;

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
    // A candidate's name can quote a link that holds unconverted text, and reading that would search again, without end.
    if (this.isFinding) return [];
    this.isFinding = true;
    try {
      return this.search(target, text);
    } finally {
      this.isFinding = false;
    }
  }

  private search(target: LinkTarget, text: string): string[] {
    const { records, database } = this.parts;
    const model = this.modelOf(target.entity);
    if (!model) return [];
    const holders = new Set<string>();
    for (const { key } of identifyingFields(model.fields)) {
      for (const value of /^\d{1,15}$/.test(text) ? [text, Number(text)] : [text]) {
        const first = records.holderOf(model, key, value, []);
        const second = first && records.holderOf(model, key, value, [first.id]);
        for (const holder of [first, second]) if (holder) holders.add(holder.id);
      }
    }
    if (holders.size > 0) return [...holders];

    const wanted = fold(text).replace(/\s+/g, ' ');
    const candidates = recordsWithWords(database, model.num, text, CANDIDATES).map((id) => records.get(model, id));
    const calledSo = (names: (record: RecordRow) => string[]): string[] =>
      candidates.flatMap((record) => (names(record).some((name) => fold(name) === wanted) ? record.id : []));
    const whole = calledSo(({ title, values }) => [title, nameOf(model, target, values)]);
    const fields = (target.display ?? titleKeys(model)).flatMap((key) => model.fields.get(key) ?? []);
    return whole.length > 0
      ? whole
      : calledSo(({ values }) => fields.map((field) => textOf(valueAt(values, field.key), field, model.context)));
  }

  users(): Person[] {
    return this.parts.users.all();
  }

  hasFile(hash: string): boolean {
    return this.parts.promisedFiles.has(hash) || this.parts.files.has(hash);
  }
}
