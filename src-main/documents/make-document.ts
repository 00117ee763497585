import { closeSync, fsyncSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { checkTemplate } from '../../src-shared/documents/check';
import { FieldstoneError } from '../../src-shared/errors';
import { localDate } from '../../src-shared/fields/calendar';
import type { DocumentReport, Flaw } from '../../src-shared/operations/documents';
import type { RecordRow } from '../../src-shared/operations/records';
import { counted, quoted } from '../../src-shared/text/wording';
import { UNWATCHED, type Watch } from '../jobs/watch';
import { PdfFile } from '../pdf/pdf-file';
import { Typefaces } from '../pdf/typefaces';
import { entityLabel, type EntityModel } from '../profiles/entity-model';
import type { Workspace } from '../workspace/workspace';
import type { Receipt } from './issues';
import { drawRecord } from './layout/pages';
import { RecordReader } from './record-reader';
import { type ChosenTemplate, sourcesOf } from './templates';

const FLAWS_LISTED = 100;
/** Repeats within repeats multiply. This is some thousands of pages. */
const PARTS_A_RECORD = 100_000;

export interface Order extends ChosenTemplate {
  model: EntityModel;
  /** Null stands for an empty record, on which to try a template. */
  ids: (string | null)[];
  user: string;
  watch?: Watch;
}

export interface Made {
  report: DocumentReport;
  receipt: Receipt;
}

function recordOf({ records }: Workspace, model: EntityModel, id: string | null): RecordRow {
  if (id === null) {
    const state = {
      version: '',
      updatedAt: model.context.now().toISOString(),
      deleted: false,
      unchecked: null,
      parent: null,
    };
    return { id: '', title: `Untitled ${entityLabel(model)}`, values: {}, ...state };
  }
  const record = records.get(model, id);
  if (record.deleted)
    throw new FieldstoneError('refused', `${quoted(record.title)} is in the bin. Restore it to make its document.`);
  return record;
}

function writePdf(workspace: Workspace, order: Order, faces: Typefaces, write: (bytes: Buffer) => void): Made {
  const { model, template, version, user, watch = UNWATCHED } = order;
  const ids = [...new Set(order.ids)];
  const now = model.context.now();
  const sources = sourcesOf(model);
  const subject = ids.length === 1 ? recordOf(workspace, model, ids[0] ?? null).title : counted(ids.length, 'record');
  // The file holds the day and no time, so that making it again that day gives the same bytes.
  const about = {
    title: `${template.label}: ${subject}`,
    language: model.context.language,
    date: new Date(localDate(now)),
  };
  const pdf = new PdfFile(about, write);
  const parts = { workspace, pdf, faces, sources, page: template.page, reader: new RecordReader(workspace, user, now) };
  const flaws: Flaw[] = checkTemplate(template, sources).map(({ place, message }) => ({ place, message }));

  // Each record is read at one moment, with all that it links to.
  const printOne = workspace.database.$client.transaction((id: string | null, done: number) => {
    const record = recordOf(workspace, model, id);
    const messages = new Set<string>();
    let count = 0;
    const tick = (): void => {
      watch('Making the document', done, ids.length);
      if ((count += 1) > PARTS_A_RECORD)
        throw new FieldstoneError(
          'refused',
          `The document of ${quoted(record.title)} is too long. Check the template's repeats.`,
        );
    };
    tick();
    drawRecord({ ...parts, tick, report: (message) => messages.add(message) }, template, { model, record });
    if (id !== null) for (const message of messages) flaws.push({ place: record.title, message });
    return { id: record.id, version: record.version };
  });
  const records = ids.map((id, index) => printOne(id, index));

  const sha256 = pdf.finish();
  const used = { key: template.key, label: template.label, version };
  return {
    report: {
      records: records.length,
      pages: pdf.pages,
      sha256,
      flaws: flaws.slice(0, FLAWS_LISTED),
      flawCount: flaws.length,
    },
    receipt: { profile: model.profile.key, entity: model.entity.key, template: used, sha256, records },
  };
}

/** Writes one PDF with the pages of each record, and leaves no file if it fails. It notes nothing in any history. */
export async function makeDocument(
  workspace: Workspace,
  order: Order,
  path: string,
  loaded?: Typefaces,
): Promise<Made> {
  const faces = loaded ?? (await Typefaces.load());
  const file = openSync(path, 'w');
  let made: Made | undefined;
  try {
    const written = writePdf(workspace, order, faces, (bytes) => writeFileSync(file, bytes));
    fsyncSync(file);
    return (made = written);
  } finally {
    closeSync(file);
    if (!made) rmSync(path, { force: true });
  }
}
