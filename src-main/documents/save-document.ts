import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { FieldstoneError } from '../../src-shared/errors';
import type { DocumentReport } from '../../src-shared/operations/documents';
import { counted } from '../../src-shared/text/wording';
import { Typefaces } from '../pdf/typefaces';
import { inTransaction, untilWritable } from '../store/database';
import { safeFileName } from '../transfers/transfers';
import type { Workspace } from '../workspace/workspace';
import { noteIssue } from './issues';
import { type Made, makeDocument, type Order } from './make-document';

export interface Saving extends Omit<Order, 'ids' | 'user'> {
  ids: string[];
  /** `path` is a folder, and each record gets a file in it. */
  each?: boolean;
  /** Nothing is noted in any history, and flaws are no obstacle. */
  preview?: boolean;
  allowFlaws?: boolean;
}

export type SavedFile = DocumentReport & { file: string };

/** Records of one name get numbered files, also where the disk ignores case. */
function fileNames({ records }: Workspace, { model, ids }: Saving): string[] {
  const taken = new Set<string>();
  return ids.map((id) => {
    const { title } = records.get(model, id);
    let name = safeFileName(`${title}.pdf`);
    for (let number = 2; taken.has(name.toLowerCase()); number += 1) name = safeFileName(`${title} (${number}).pdf`);
    taken.add(name.toLowerCase());
    return name;
  });
}

function refuseFlaws(reports: DocumentReport[]): void {
  const flaws = new Map(reports.flatMap((report) => report.flaws).map((flaw) => [JSON.stringify(flaw), flaw]));
  if (flaws.size === 0) return;
  throw new FieldstoneError(
    'refused',
    `Nothing was written, since ${counted(flaws.size, 'thing')} would not print properly. Look with --preview, or go on with --allow-flaws.`,
    [...flaws.values()].slice(0, 100).map(({ place, message }) => ({ field: place, message })),
  );
}

/** Makes the files under other names first, so that a refusal leaves none, and spares those that were there. */
export async function saveDocuments(workspace: Workspace, saving: Saving, path: string): Promise<SavedFile[]> {
  const { each, preview, allowFlaws, watch } = saving;
  const ids = [...new Set(saving.ids)];
  const origin = workspace.origin('import');
  const jobs = each
    ? fileNames(workspace, { ...saving, ids }).map((name, index) => ({
        file: join(path, name),
        ids: ids.slice(index, index + 1),
      }))
    : [{ file: path, ids }];
  const partial = (file: string): string => `${file}.${process.pid}.part`;
  const faces = await Typefaces.load();
  const made: (Made & { file: string })[] = [];
  if (each) mkdirSync(path, { recursive: true });
  try {
    for (const [index, job] of jobs.entries()) {
      const own: Order['watch'] = each ? (label) => watch?.(label, index, jobs.length) : watch;
      const order = { ...saving, ids: job.ids, user: origin.author, watch: own };
      made.push({ file: job.file, ...(await makeDocument(workspace, order, partial(job.file), faces)) });
    }
    if (!preview && !allowFlaws) refuseFlaws(made.map(({ report }) => report));
    for (const { file, receipt } of made) {
      if (!preview) await untilWritable(workspace.database);
      const deliver = (): void => renameSync(partial(file), file);
      if (preview) deliver();
      else
        inTransaction(workspace.database, () => {
          noteIssue(workspace, receipt, 'saved', origin);
          deliver();
        });
    }
    return made.map(({ file, report }) => ({ file, ...report }));
  } finally {
    for (const { file } of made) rmSync(partial(file), { force: true });
  }
}
