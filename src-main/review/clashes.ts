import { FieldstoneError } from '../../src-shared/errors';
import type { FieldOf } from '../../src-shared/fields/catalogue';
import { rowsIn } from '../../src-shared/fields/children';
import { valueAt, type Values } from '../../src-shared/json';
import { labelIn } from '../../src-shared/profile/label';
import { quoted } from '../../src-shared/text/wording';
import { scopeOf } from '../codes/pattern';
import { piecesOf } from '../codes/pieces';
import { type EntityModel, rowFieldsOf } from '../profiles/entity-model';
import type { Origin } from '../store/change-log';
import { inTransaction, prepared } from '../store/database';
import { holdsValue } from '../store/field-index';
import type { Workspace } from '../workspace/workspace';
import { Acceptances } from './acceptances';
import type { NewFinding } from './findings';
import { type Clash, tryRecord } from './try-record';

/** More records than this with one code tell of a mistake in the profile, and need not all name each other. */
const SHARERS = 20;

/** With neither a serial nor random digits, records may share a code. A unique one is refused by its own rule. */
const isMeantForOne = ({ parts, unique }: FieldOf<'code'>): boolean =>
  !unique && (parts.length === 0 || parts.some(({ kind }) => kind === 'serial' || kind === 'random'));

/** `whole` has the rows' values too. */
function* sharedCodes(workspace: Workspace, model: EntityModel, id: string, whole: Values): Generator<Clash> {
  const { database, records } = workspace;
  const load = (linked: EntityModel, target: string): Values | undefined => records.find(linked, target)?.values;
  for (const key of model.codeKeys) {
    const [field, code] = [model.fields.get(key), valueAt(whole, key)];
    if (field?.type !== 'code' || typeof code !== 'string' || !isMeantForOne(field)) continue;
    const scopeIn = (values: Values): string =>
      scopeOf(field.parts, (part) => piecesOf(model, part, valueAt(values, part), load));
    const sql = `SELECT id FROM records WHERE ${holdsValue(model.num, key, '?')} AND id <> ?`;
    const sharers = prepared<string>(database, sql).pluck().all(code, id);
    for (const other of sharers.filter((each) => scopeIn(load(model, each) ?? {}) === scopeIn(whole)).slice(0, SHARERS))
      yield {
        ids: [id, other],
        key,
        field: model.holder() ? `${id}/${key}` : key,
        text: `${labelIn(field.label, model.context.language)}: ${quoted(records.rootOf(model, other).record.title)} has the code ${quoted(code)} too.`,
      };
  }
  for (const [key, rowModel] of rowFieldsOf(model))
    for (const row of rowsIn(valueAt(whole, key))) yield* sharedCodes(workspace, rowModel, String(row.id), row.values);
}

/** What no rule refuses, and nobody has seen, since the two records were written on different devices. */
export function clashFindings(
  workspace: Workspace,
  model: EntityModel,
  { id, whole, warned }: { id: string; whole: Values; warned: Clash[] },
): NewFinding[] {
  return [...warned, ...sharedCodes(workspace, model, id, whole)]
    .filter((clash) => new Acceptances(workspace).isUnseen(clash))
    .map(({ ids, field, text }) => {
      const other = workspace.records.settler.rootOf(ids[1]);
      return { record: id, kind: 'clash', field, message: text, other };
    });
}

/** Lets all that clashes between two records stand, or takes that back. The extensions must be ready. */
export function acceptClashes(
  workspace: Workspace,
  model: EntityModel,
  [id, other]: [string, string],
  accepted: boolean,
  origin: Origin,
): void {
  const { database, records, runner } = workspace;
  inTransaction(database, () => {
    const whole = records.withRows(model, records.get(model, id).values);
    const { warned } = tryRecord(model, id, whole, runner.world(origin.author));
    const between = [...warned, ...sharedCodes(workspace, model, id, whole)].filter(
      ({ ids }) => records.settler.rootOf(ids[1]) === other,
    );
    if (between.length === 0) throw new FieldstoneError('stale', 'These two records no longer clash.');
    const acceptances = new Acceptances(workspace);
    for (const clash of between) if (acceptances.isUnseen(clash) === accepted) acceptances.set(clash, accepted, origin);
  });
}
