import { isDeepStrictEqual } from 'node:util';
import { and, eq, type SQL } from 'drizzle-orm';
import { type Template, TEMPLATE_FORMAT_VERSION } from '../../src-shared/documents/template';
import { FieldstoneError } from '../../src-shared/errors';
import { asStored, type Json, type Values } from '../../src-shared/json';
import { quoted } from '../../src-shared/text/wording';
import { jsonBytes } from '../bundles/parts';
import { Lineage, versionOfHeads } from '../merge/lineage';
import { competing, registersOf } from '../merge/registers';
import { headsIn } from '../store/change';
import type { ChangeLog, Origin } from '../store/change-log';
import { replaceConflicts } from '../store/conflict-list';
import { type Database, inTransaction } from '../store/database';
import { templates } from '../store/schema';
import { keepDraft } from './template-drafts';
import { readTemplate } from './template-file';

export const templatePath = (key: string): string => `${key}.json`;

const SUBJECTS = '@template/';
const subjectOf = (profile: string, key: string): string => `${SUBJECTS}${profile}/${key}`;

const rowOf = (profile: string, key: string): SQL | undefined =>
  and(eq(templates.profile, profile), eq(templates.path, templatePath(key)));

/** Each profile's templates. A change to one is logged with the whole template, or with null when it is deleted. */
export class TemplateStore {
  constructor(private readonly store: { database: Database; changes: ChangeLog }) {}

  /** In the order of their names. */
  of(profile: string): Template[] {
    return this.select(eq(templates.profile, profile)).toSorted((a, b) => a.label.localeCompare(b.label, 'en'));
  }

  find(profile: string, key: string): Template | undefined {
    return this.select(rowOf(profile, key))[0];
  }

  get(profile: string, key: string): Template {
    const template = this.find(profile, key);
    if (!template)
      throw new FieldstoneError('not_found', `There is no template ${quoted(key)}. It may have been deleted.`);
    return template;
  }

  /** That of its latest change, which may be its deletion. */
  versionOf(profile: string, key: string): string | null {
    return versionOfHeads(new Lineage(this.store.changes.ofRecord(subjectOf(profile, key))).heads()) || null;
  }

  /** Returns its version. A save that alters nothing logs no change. */
  save(profile: string, template: Template, origin: Origin): string {
    const { database } = this.store;
    const { key } = template;
    const data = asStored(template) as Values;
    return inTransaction(database, () => {
      const version = this.versionOf(profile, key);
      if (version !== null && isDeepStrictEqual(this.find(profile, key), data)) return version;
      this.keep(profile, key, data);
      return this.log(profile, template, data, origin);
    });
  }

  /** Returns what was deleted. */
  delete(profile: string, key: string, origin: Origin): Template {
    const { database } = this.store;
    return inTransaction(database, () => {
      const template = this.get(profile, key);
      this.keep(profile, key, null);
      keepDraft(database, profile, key, null);
      this.log(profile, template, null, origin);
      return template;
    });
  }

  /** Stores what the log says of a subject, if that is a template. */
  settle(subject: string): void {
    const log = subject.startsWith(SUBJECTS) ? this.store.changes.ofRecord(subject) : [];
    const [first] = log;
    if (!first) return;
    const standing = registersOf(log).get('template') ?? [];
    this.keep(first.profile, String(first.data.key), standing[0]?.value ?? null);
    const open = competing('template', standing).length > 0 ? [{ subject, key: 'template' }] : [];
    replaceConflicts(this.store.database, subject, open);
  }

  private keep(profile: string, key: string, template: Json): void {
    const { database } = this.store;
    if (template === null) return void database.delete(templates).where(rowOf(profile, key)).run();
    const content = jsonBytes(template);
    database
      .insert(templates)
      .values({ profile, path: templatePath(key), content })
      .onConflictDoUpdate({ target: [templates.profile, templates.path], set: { content } })
      .run();
  }

  private select(where: SQL | undefined): Template[] {
    const rows = this.store.database.select().from(templates).where(where).all();
    return rows.map(({ path, content }) => readTemplate(content, path));
  }

  private log(profile: string, { key, entity }: Template, template: Values | null, origin: Origin): string {
    const previous = this.versionOf(profile, key);
    const parents = previous === null ? [] : headsIn(previous);
    const record = subjectOf(profile, key);
    replaceConflicts(this.store.database, record, []);
    const data = { formatVersion: TEMPLATE_FORMAT_VERSION, key, template };
    return this.store.changes.append({ action: 'template', profile, entity, record, parents, data }, origin).version;
  }
}
