import { messageOf } from '../../src-shared/errors';
import type { MergeReport } from '../../src-shared/operations/sync';
import { Roster } from '../devices/roster';
import type { Watch } from '../jobs/watch';
import { renewFindings } from '../review/renewal';
import { prepared } from '../store/database';
import type { Workspace } from '../workspace/workspace';
import type { Taken } from './intake/take-packet';
import { PublishedExtensions } from './published-extensions';

const countOf = ({ database }: Workspace, sql: string): number => prepared<number>(database, sql).pluck().get() ?? 0;

export const countConflicts = (workspace: Workspace): number => countOf(workspace, 'SELECT count(*) FROM conflicts');

/** Installs newly published extensions. The merge stands whatever becomes of this, and the next one tries again. */
export function installExtensions(workspace: Workspace): Promise<Pick<MergeReport, 'extensions' | 'warnings'>> {
  return new PublishedExtensions(workspace).install().then(
    (extensions) => ({ extensions, warnings: [] }),
    (error: unknown) => ({
      extensions: [],
      warnings: [`The published extensions were not installed. ${messageOf(error)}`],
    }),
  );
}

/** What follows a merge: extensions, and the rules on what it may have made wrong. */
export async function afterMerge(workspace: Workspace, from: string, taken: Taken, watch: Watch): Promise<MergeReport> {
  const { changes, created, updated, attachments, waiting } = taken;
  const installed = await installExtensions(workspace);
  const left = (): number => countOf(workspace, 'SELECT count(*) FROM untried');
  const total = left();
  // Cancel only puts this off until Review is opened.
  await renewFindings(workspace, () => watch('Checking the merged records', total - left(), total)).catch(() => {});
  return {
    from: new Roster(workspace).nameOf(from),
    changes,
    created,
    updated,
    attachments,
    waiting,
    conflicts: countConflicts(workspace),
    toReview: countOf(workspace, "SELECT count(DISTINCT record) FROM findings WHERE kind <> 'duplicate'"),
    ...installed,
  };
}
