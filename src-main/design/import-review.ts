import { REVIEW_WORDING } from '../../src-shared/design/review-wording';
import type { Sample } from '../../src-shared/operations/design';
import type { ProfileImport, RecordWarning } from '../../src-shared/operations/profiles';
import type { Profile } from '../../src-shared/profile/profile';
import type { Workspace } from '../workspace/workspace';
import { reviewProfile } from './review';

function warningsOf(kind: keyof typeof REVIEW_WORDING, sample: Sample | undefined, about = ''): RecordWarning[] {
  if (!sample?.count) return [];
  const records = sample.records.map(({ title, detail }) => `${title}: ${detail}`);
  return [{ summary: `${about} ${REVIEW_WORDING[kind](sample.count)}`.trim(), records }];
}

/** An import's preview, with what an update to `next` would do to the stored records. */
export async function withReview(
  workspace: Workspace,
  report: ProfileImport,
  next: Profile | null,
): Promise<ProfileImport> {
  const stored = workspace.profiles.all().find(({ key }) => key === report.key);
  if (!stored || !next || report.outcome !== 'updated') return report;
  const { changes, failing, overwritten } = await reviewProfile(workspace, stored, next);
  return {
    ...report,
    changes: changes.map(({ text, holders }) => (holders ? `${text} ${REVIEW_WORDING.holders(holders)}` : text)),
    warnings: [
      ...warningsOf('failing', failing),
      ...warningsOf('overwritten', overwritten),
      ...changes.flatMap(({ text, conversion }) => warningsOf('flagged', conversion?.flagged, text)),
    ],
  };
}
