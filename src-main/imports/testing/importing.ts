import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { utils, write } from '@e965/xlsx';
import { BY_CREATION } from '../../../src-shared/operations/records';
import { UNWATCHED } from '../../jobs/watch';
import { temporaryFolder, TestRegistry } from '../../testing/registry';
import { profileFile, withDraftedEntity } from '../draft-entity';
import { importFile } from '../run-import';
import { undoImport } from '../undo';

export const IMPORTER = { author: 'Tester', source: 'import' } as const;

export const realFile = (name) => fileURLToPath(new URL(`../../../../shared/data/${name}`, import.meta.url));
export const hasRealFiles = existsSync(realFile(''));

export function fileOf(content, name = 'rows.csv') {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** A workbook from rows by sheet. A cell can be given whole, as `{ t, v, z }`. */
export function workbookOf(sheets, bookType = 'xlsx', amend = (_book) => {}) {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  amend(book);
  return write(book, { type: 'buffer', bookType });
}

export class ImportingRegistry extends TestRegistry {
  rejects = null;

  async importPath(path, { entity = 'Thing', ...options } = {}) {
    const { report, rejects } = await importFile(this.workspace, this.model(entity), path, {
      origin: IMPORTER,
      ...options,
    });
    this.rejects = rejects;
    return report;
  }

  import(content, { name = 'rows.csv', ...options } = {}) {
    return this.importPath(fileOf(content, name), options);
  }

  /** The values of all records after an import that rejects nothing. */
  async read(content, options = {}) {
    const { problems } = await this.import(content, options);
    if (problems.length > 0) throw new Error(`Rows were rejected: ${JSON.stringify(problems)}`);
    return this.values(options.entity);
  }

  async problems(content, options = {}) {
    return (await this.import(content, options)).problems.map(({ row, message }) => `${row} ${message}`);
  }

  async questions(content, options = {}) {
    const error = await this.import(content, options).then(
      (report) => Promise.reject(new Error(`Nothing was asked: ${JSON.stringify(report)}`)),
      (doubt) => doubt,
    );
    if (!error.questions) throw error;
    return error.questions;
  }

  /** Oldest first. */
  records(entity = 'Thing') {
    return this.workspace.list.page(this.model(entity), { sort: { field: BY_CREATION, descending: false } }, 0, 10_000);
  }

  values(entity = 'Thing') {
    return this.records(entity).map(({ values }) => values);
  }

  undo({ import: id }) {
    return undoImport(this.workspace, id, IMPORTER, UNWATCHED);
  }

  /** Drafts the entity `Drafted` from a file, and returns its fields by key. */
  async draft(path, options = {}) {
    const profiled = await profileFile(path, options, UNWATCHED);
    const { profile } = withDraftedEntity(
      this.workspace.profiles.get('Test').source,
      'Drafted',
      profiled.draft.fields,
      profiled,
    );
    this.workspace.publisher.publish(profile, IMPORTER);
    return Object.fromEntries(this.model('Drafted').entity.fields.map((each) => [each.key, each]));
  }
}
