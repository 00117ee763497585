import { FieldstoneError } from '../../src-shared/errors';
import type { Watch } from '../jobs/watch';
import type { EntityModel } from '../profiles/entity-model';
import type { Origin } from '../store/change-log';
import { inTransaction, untilWritable } from '../store/database';
import type { Workspace } from '../workspace/workspace';
import { renewFindings } from './renewal';
import { idsWaiting } from './waiting';

/** Saves each outdated record again, so that it takes the values that today's rules give. Cancel changes none. */
export async function updateOutdated(
  workspace: Workspace,
  models: EntityModel[],
  origin: Origin,
  watch: Watch,
): Promise<{ updated: number; refused: number }> {
  const { database, runner, extensions } = workspace;
  await extensions.ready();
  await untilWritable(database, () => watch('Waiting for other work to end', 0, null));
  await renewFindings(workspace);
  const outcome = { updated: 0, refused: 0 };
  inTransaction(database, () => {
    const records = models.flatMap((model) => idsWaiting(database, model, 'outdated').map((id) => ({ model, id })));
    for (const [done, { model, id }] of records.entries()) {
      watch('Saving records again', done, records.length);
      try {
        runner.submitNow(model, {}, origin, id);
        outcome.updated += 1;
      } catch (error) {
        if (!(error instanceof FieldstoneError) || !['broken_rule', 'duplicate'].includes(error.code)) throw error;
        outcome.refused += 1;
      }
    }
  });
  await renewFindings(workspace);
  return outcome;
}
