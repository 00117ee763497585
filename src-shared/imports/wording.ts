import type { ImportReport, UndoReport } from '../operations/imports';
import { counted } from '../text/wording';

const listed = (parts: (string | false)[]): string =>
  new Intl.ListFormat('en-GB').format(parts.filter((part) => part !== false));

/** One or two sentences on what an import did, or with `would` on what it would do. */
export function importSummary(report: ImportReport, { would = false } = {}): string {
  const { created, updated, unchanged, rejected, passed, alreadyImported } = report;
  if (rejected > 0 && created + updated < passed) {
    return `${counted(rejected, 'row does', 'rows do')} not meet the rules, so nothing ${would ? 'would be' : 'was'} imported.`;
  }
  const done = listed([
    created > 0 && `${counted(created, 'record')} ${would ? 'to create' : 'created'}`,
    updated > unchanged && `${counted(updated - unchanged, 'record')} ${would ? 'to update' : 'updated'}`,
    unchanged > 0 && `${counted(unchanged, 'record')} already up to date`,
    alreadyImported > 0 && `${counted(alreadyImported, 'row')} passed over as imported before`,
    rejected > 0 && `${counted(rejected, 'row')} rejected`,
  ]);
  if (done === '') return 'The file has no rows below its header.';
  return `${done}.`;
}

export function undoSummary({ removed, reverted, keptCount }: UndoReport): string {
  const done = listed([
    removed > 0 && `${counted(removed, 'record')} moved to the bin`,
    reverted > 0 && `${counted(reverted, 'record')} put back as before`,
    keptCount > 0 && counted(keptCount, 'record left as it is', 'records left as they are'),
  ]);
  return done === '' ? 'None of its records were left to undo.' : `${done}.`;
}
