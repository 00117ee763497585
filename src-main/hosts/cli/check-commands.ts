import type { Command } from 'commander';
import {
  type CheckReport,
  REVIEW_KINDS,
  type ReviewItem,
  type ReviewKind,
} from '../../../src-shared/operations/review';
import { labelIn } from '../../../src-shared/profile/label';
import { counted, quoted } from '../../../src-shared/text/wording';
import { entityLabel } from '../../profiles/entity-model';
import type { StoredProfile } from '../../profiles/profile-store';
import { checkProfile } from '../../review/check';
import { itemsWaiting, reviewedModels } from '../../review/waiting';
import type { Workspace } from '../../workspace/workspace';
import { interruptible } from './interruptible';
import type { Terminal } from './terminal';

const SHOWN = 50;

const HEADINGS: Record<ReviewKind, string> = {
  failing: 'Failing',
  clash: 'Clashes between devices',
  unchecked: 'Unchecked',
  duplicate: 'Possible duplicates',
  outdated: 'Outdated, since a save would change them',
};

function describe(workspace: Workspace, stored: StoredProfile, report: CheckReport): string[] {
  const lineOf = ({ entity, id, title, other, problems }: ReviewItem): string[] => [
    `    ${entityLabel(workspace.profiles.model(stored.key, entity))} ${quoted(title)} (${id})`,
    ...(other ? [`      It is like ${quoted(other.title)} (${other.id}).`] : []),
    ...problems.map(({ message }) => `      ${message}`),
  ];
  const sections = REVIEW_KINDS.filter((kind) => report[kind] > 0).flatMap((kind) => [
    `  ${HEADINGS[kind]}: ${report[kind].toLocaleString('en')}`,
    ...itemsWaiting(workspace, reviewedModels(stored), kind, { limit: SHOWN }).flatMap(lineOf),
    ...(report[kind] > SHOWN
      ? [`    And ${(report[kind] - SHOWN).toLocaleString('en')} more, which --json lists.`]
      : []),
  ]);
  const verdict = sections.length === 0 && !report.gap ? ', and nothing waits for review' : '';
  return [
    `${labelIn(stored.label, stored.context.language)}: ${counted(report.checked, 'record')} checked${verdict}.`,
    ...(report.cleared > 0 ? [`  No longer unchecked: ${report.cleared.toLocaleString('en')}`] : []),
    ...sections,
  ];
}

/** One entry for each problem of each record. */
function findingsOf(workspace: Workspace, stored: StoredProfile): object[] {
  return REVIEW_KINDS.flatMap((kind) =>
    itemsWaiting(workspace, reviewedModels(stored), kind).flatMap(({ problems, other, ...record }) =>
      problems.map(({ field: address, message, other: partner }) => {
        const [field = null, row] = address?.split('/').toReversed() ?? [];
        return { kind, profile: stored.key, ...record, field, row, message, other: partner ?? other?.id };
      }),
    ),
  );
}

export function addCheckCommands(program: Command, terminal: Terminal): void {
  program
    .command('check')
    .description("run today's rules over stored records, and look for duplicates")
    .argument('[profile]', 'the default is every profile')
    .action((name: string | undefined) =>
      terminal.withWorkspace(async (workspace) => {
        const profiles = name === undefined ? workspace.profiles.all() : [workspace.profiles.get(name)];
        const totals = { checked: 0, failing: 0, clash: 0, unchecked: 0, duplicate: 0, outdated: 0, cleared: 0 };
        const warnings: string[] = [];
        const lines: string[] = profiles.length === 0 ? ['This workspace has no profiles.'] : [];
        for (const stored of profiles) {
          const report = await interruptible(terminal.watch(), (watch) => checkProfile(workspace, stored, watch));
          for (const key of ['checked', 'cleared', ...REVIEW_KINDS] as const) totals[key] += report[key];
          if (report.gap) warnings.push(report.gap);
          lines.push(...describe(workspace, stored, report));
        }
        for (const warning of warnings) terminal.warn(warning);
        const findings = terminal.json ? profiles.flatMap((stored) => findingsOf(workspace, stored)) : [];
        terminal.result({ ...totals, warnings, findings }, lines);
        if (totals.failing + totals.unchecked + warnings.length > 0) process.exitCode = 1;
      }),
    );
}
