import { FieldstoneError } from '../../../src-shared/errors';
import type { Values } from '../../../src-shared/json';
import type { AdditionAddress, Block, RunResult } from '../../../src-shared/operations/additions';
import type { LogLevel } from '../../../src-shared/settings';
import { counted, quoted } from '../../../src-shared/text/wording';
import type { Watch } from '../../jobs/watch';
import type { Origin } from '../../store/change-log';
import { inTransaction, untilWritable } from '../../store/database';
import { ExtensionError } from '../extension-error';
import type { ExtensionFolder } from '../extension-folder';
import { commandHostFor, readerHostFor } from '../host-calls';
import { SCRIPT_TIME_LIMIT_MS } from '../sandbox';
import { isTimeout } from '../watchdog';
import { readBlocks } from './blocks';
import { AdditionCall } from './calls';
import { additionsOf, describeAddition, findAddition, findForm, type Placed } from './catalogue';
import { UserRecords } from './user-records';

const OUT_OF_TIME = `It ran for more than ${SCRIPT_TIME_LIMIT_MS / 1000} seconds, and was stopped.`;

const logOf =
  ({ module }: Placed) =>
  (level: LogLevel, message: string): void =>
    module.log(level, message);

function blocksOf(returned: unknown, { module, profile, model }: Placed, ids: string[], records: UserRecords): Block[] {
  const runnables = additionsOf(module, [profile])
    .map(describeAddition)
    .filter(({ kind }) => kind === 'command' || kind === 'action');
  return readBlocks(returned, {
    runnable: (key) => runnables.find(({ address }) => address.key === key),
    subject: { entity: model?.entity.key ?? null, ids },
    link(entity, id) {
      try {
        return records.link(entity, id);
      } catch (error) {
        throw error instanceof FieldstoneError && error.code === 'not_found'
          ? new ExtensionError(error.message)
          : error;
      }
    },
  });
}

/** What a tab or a card shows to this user. */
export async function showAddition(
  folder: ExtensionFolder,
  { address, record: id = '' }: { address: AdditionAddress; record?: string },
  origin: Origin,
): Promise<Block[]> {
  const placed = await findAddition(folder, address, ['tab', 'card']);
  const call = await AdditionCall.prepare(placed, 'show');
  const records = new UserRecords(folder.registry, placed.profile.key, origin);
  const record = placed.model && records.get(placed.model.entity.key, id);
  if (record === null) throw new FieldstoneError('not_found', 'This record does not exist, or is in the bin.');
  try {
    const context = { user: { name: origin.author }, ...(record && { record: { ...record } }) };
    return blocksOf(call.make(context, readerHostFor(logOf(placed), records)), placed, [id], records);
  } catch (error) {
    throw call.explain(error);
  }
}

function checkedIds({ model }: Placed, given: string[], records: UserRecords): string[] {
  if (!model) return [];
  const ids = [...new Set(given)];
  if (ids.length === 0) throw new FieldstoneError('bad_input', 'Choose at least one record.');
  const gone = ids.filter((id) => !records.get(model.entity.key, id)).length;
  if (gone === 0) return ids;
  throw new FieldstoneError(
    'not_found',
    `${counted(gone, 'chosen record is', 'chosen records are')} in the bin, or gone.`,
  );
}

/** Runs a command or an action as this user, all or nothing. */
export async function runAddition(
  folder: ExtensionFolder,
  { address, ids: chosen, inputs }: { address: AdditionAddress; ids: string[]; inputs: Values },
  origin: Origin,
  watch: Watch,
): Promise<RunResult> {
  const { registry } = folder;
  const placed = await findForm(folder, address, ['command', 'action'], origin);
  const call = await AdditionCall.prepare(placed, 'run');
  await untilWritable(registry.database, () => watch('Waiting for another program to finish writing', 0, null));
  const doing = `Running ${quoted(describeAddition(placed).label)}`;
  let saves = 0;
  const records = new UserRecords(registry, placed.profile.key, origin, () => watch(doing, (saves += 1), null));
  let refusal: FieldstoneError | undefined;
  const refuse = (message: string): never => {
    throw (refusal = new FieldstoneError('refused', message));
  };
  try {
    return inTransaction(registry.database, () => {
      const ids = checkedIds(placed, chosen, records);
      const values = folder.forms.values(placed.declared, inputs, origin.author);
      const context = { user: { name: origin.author }, values, ...(placed.model && { ids }) };
      watch(doing, 0, null);
      const host = commandHostFor(logOf(placed), records, refuse);
      // One watch for the whole run, and not one for each form rule of each record that it saves.
      const returned = folder.parts.sandboxes.watchdog.stretch(
        () => call.make(context, host, SCRIPT_TIME_LIMIT_MS),
        SCRIPT_TIME_LIMIT_MS * 1.5,
      );
      // The module may have caught a refusal or a cancellation. They hold all the same.
      if (refusal) throw refusal;
      watch(doing, saves, null);
      const blocks = blocksOf(returned, placed, ids, records);
      const message = typeof returned === 'string' && blocks[0]?.type === 'text' ? blocks[0].text : null;
      return {
        message,
        blocks: message === null ? blocks : [],
        created: records.created.size,
        changed: records.changed.size,
      };
    });
  } catch (error) {
    throw call.explain(isTimeout(error) ? new ExtensionError(OUT_OF_TIME, { overLimit: true }) : error);
  }
}
