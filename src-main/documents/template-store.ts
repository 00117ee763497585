import { isDeepStrictEqual } from 'node:util';
import { and, desc, eq, isNull, type SQL, sql } from 'drizzle-orm';
import { type Template, TEMPLATE_FORMAT_VERSION } from '../../src-shared/documents/template';
import { FieldstoneError } from '../../src-shared/errors';
import type { Values } from '../../src-shared/json';
import { quoted } from '../../src-shared/text/wording';
import { jsonBytes } from '../bundles/parts';
import { type ChangeLog, type Origin, versionOf } from '../store/change-log';
import { type Database, inTransaction } from '../store/database';
import { changes, templates } from '../store/schema';
import { keepDraft } from './template-drafts';
import { readTemplate } from './template-file';

export const templatePath = (key: string): string => `${key}.json`;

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
    const { device, seq, num, record, action, data } = changes;
    const isOwn = and(
      isNull(record),
      eq(action, 'template'),
      eq(changes.profile, profile),
      sql`${data} ->> 'key' = ${key}`,
    );
    const change = this.store.database.select({ device, seq }).from(changes).where(isOwn).orderBy(desc(num)).get();
    return change ? versionOf(change) : null;
  }

  /** Returns its version. A save that alters nothing logs no change. */
  save(profile: string, template: Template, origin: Origin): string {
    const { database } = this.store;
    const { key } = template;
    const content = jsonBytes(template);
    const data = JSON.parse(content.toString()) as Values;
    return inTransaction(database, () => {
      const version = this.versionOf(profile, key);
      if (version !== null && isDeepStrictEqual(this.find(profile, key), data)) return version;
      database
        .insert(templates)
        .values({ profile, path: templatePath(key), content })
        .onConflictDoUpdate({ target: [templates.profile, templates.path], set: { content } })
        .run();
      return this.log(profile, template, data, origin);
    });
  }

  /** Returns what was deleted. */
  delete(profile: string, key: string, origin: Origin): Template {
    const { database } = this.store;
    return inTransaction(database, () => {
      const template = this.get(profile, key);
      database.delete(templates).where(rowOf(profile, key)).run();
      keepDraft(database, profile, key, null);
      this.log(profile, template, null, origin);
      return template;
    });
  }

  private select(where: SQL | undefined): Template[] {
    const rows = this.store.database.select().from(templates).where(where).all();
    return rows.map(({ path, content }) => readTemplate(content, path));
  }

  private log(profile: string, { key, entity }: Template, template: Values | null, origin: Origin): string {
    const previous = this.versionOf(profile, key);
    const parents = previous === null ? [] : [previous];
    const data = { formatVersion: TEMPLATE_FORMAT_VERSION, key, template };
    return this.store.changes.append({ action: 'template', profile, entity, parents, data }, origin).version;
  }
}
