import { v7 as uuidv7 } from 'uuid';
import type { Problem } from '../../src-shared/errors';
import type { Field } from '../../src-shared/fields/catalogue';
import { KEYS_FIELD } from '../../src-shared/fields/keys';
import { isBlank } from '../../src-shared/fields/values';
import type { Values } from '../../src-shared/json';
import { FIXED_IN_TRANSFER, type Holder, holderAddress, type TenureEntry } from '../../src-shared/tenure/entry';
import { dayBefore } from '../../src-shared/tenure/periods';
import { roleOf } from '../../src-shared/tenure/roles';
import { shareOf, totalOf } from '../../src-shared/tenure/shares';
import { quoted } from '../../src-shared/text/wording';
import { Filling } from '../forms/filling';
import { type FormRunner, labelled, type Written } from '../forms/form-runner';
import type { RecordNode } from '../forms/record-node';
import type { FormSession } from '../forms/session';
import type { EntityModel } from '../profiles/entity-model';
import type { RecordStore } from '../records/record-store';
import type { Origin } from '../store/change-log';
import type { Database } from '../store/database';
import { type Claim, claimOf, roleKey } from './claims';
import { heldText } from './holdings';
import { transferBar, transferProblems } from './transfer';

export interface EntryParts {
  database: Database;
  records: RecordStore;
  runner: FormRunner;
}

/** The guided screen asks for these once for each holder, or not at all. */
export const isPerHolder = ({ entity }: EntityModel, key: string): boolean =>
  key === KEYS_FIELD || ['party', 'share', 'previous'].includes(roleOf(entity, key)[0] ?? '');

/**
 * What was answered in a form, to be answered again in another. Rows lose their ids, and what rules fill in is left
 * to the rules. A blank counts only where it clears something.
 */
function answersIn(node: RecordNode, except?: (field: Field) => boolean): Values {
  const answers: Values = {};
  for (const [key, slot] of node.slots) {
    const { field, rows, input } = slot;
    if (!slot.visible || !slot.enabled || except?.(field)) continue;
    if (rows.length > 0) answers[key] = rows.map((row) => ({ id: null, values: answersIn(row) }));
    else if (input !== null || field.default !== undefined || field.defaultFrom) answers[key] = input;
  }
  return answers;
}

/** Writes the relationships of one guided entry, each through a form of its own. The caller holds the transaction. */
export class EntryWriter {
  readonly sessions: FormSession[] = [];
  readonly saves: Written[] = [];
  readonly problems: Problem[] = [];
  /** Which of the saves is the first new holder's. */
  firstGranted = 0;
  private readonly model: EntityModel;

  constructor(
    private readonly parts: EntryParts,
    /** The form with the terms that every holder gets. */
    private readonly terms: FormSession,
    private readonly entry: TenureEntry,
    private readonly origin: Origin,
  ) {
    this.model = terms.model;
  }

  write(): void {
    const { from, holders } = this.entry;
    for (const [index, holder] of holders.entries()) this.checkHolder(holder, holders.slice(0, index));
    if (from !== null) this.transfer(from, holders);
    else for (const holder of holders) this.grant(holder, {});
  }

  private checkHolder(holder: Holder, earlier: Holder[]): void {
    const refuse = (part: 'party' | 'share', message: string): void =>
      void this.problems.push({ field: holderAddress(holder, part), message });
    if (isBlank(holder.party)) refuse('party', 'Choose who holds this share.');
    else if (earlier.some(({ party }) => party === holder.party))
      refuse('party', 'This holder is already in the list.');
    if (isBlank(holder.share)) refuse('share', 'Give the share.');
  }

  private transfer(from: string, holders: Holder[]): void {
    const { model } = this;
    const { records, database } = this.parts;
    const record = records.get(model, from);
    const old = claimOf(model, from, record.values);
    const terms = claimOf(model, '', this.terms.root.values());
    const bar = transferBar(database, model, old, terms);
    if (bar) return void this.problems.push({ field: null, message: `${quoted(record.title)} ${bar}.` });
    this.problems.push(...transferProblems(model, old, terms.start, holders));
    if (this.problems.length > 0 || terms.start === null) return;

    const carried = this.end(old, dayBefore(terms.start));
    if (this.problems.length > 0) return;
    this.firstGranted = this.saves.length;
    // All the time that is left passes on, or the share would be nobody's afterwards.
    const succession = { [roleKey(model, 'previous')]: from, [roleKey(model, 'end')]: old.end };
    for (const holder of holders) this.grant(holder, succession);
    const kept = totalOf([old.share]) - totalOf(holders.map(({ share }) => share));
    if (kept <= 0n || this.problems.length > 0) return;
    const rest = { [roleKey(model, 'share')]: shareOf(kept), [roleKey(model, 'start')]: terms.start };
    const session = this.opened(null);
    const problems = labelled(session, this.save(session, { ...carried, ...rest, ...succession }));
    this.refuseWhole(`The share that ${quoted(heldText(model, old.party))} keeps cannot be saved.`, problems);
  }

  /** Returns what the relationship said before it was ended, but for what no second record can have. */
  private end(old: Claim, lastDay: string): Values {
    const { model } = this;
    const session = this.opened(old.id);
    const before = answersIn(session.root, ({ key, type, unique }) => unique || type === 'code' || key === KEYS_FIELD);
    // What was wrong with the record before is no reason to refuse its end.
    const known = session.validate();
    const problems = this.save(session, { [roleKey(model, 'end')]: lastDay }, known);
    const giver = quoted(heldText(model, old.party));
    this.refuseWhole(`The relationship of ${giver} cannot be ended.`, labelled(session, problems));
    return before;
  }

  private grant(holder: Holder, more: Values): void {
    const { model } = this;
    const share = roleKey(model, 'share');
    const session = this.opened(null);
    const terms = answersIn(this.terms.root, ({ key }) => isPerHolder(model, key));
    const problems = this.save(session, { ...terms, ...more, [holder.field]: holder.party, [share]: holder.share });
    for (const problem of problems) {
      const key = problem.field ?? '';
      if (key === share) this.problems.push({ ...problem, field: holderAddress(holder, 'share') });
      else if (key === holder.field || roleOf(model.entity, key)[0] === 'party')
        this.problems.push({ ...problem, field: holderAddress(holder, 'party') });
      else if (this.isAsked(key))
        // Of the links to units, the screen shows only one.
        this.problems.push(
          roleOf(model.entity, key)[0] === 'unit' ? { ...problem, field: this.entry.unitField } : problem,
        );
      else this.problems.push(...labelled(session, [problem]).map(({ message }) => ({ field: null, message })));
    }
  }

  private isAsked(key: string): boolean {
    const slot = this.terms.slotAt(key);
    const isFixed =
      this.entry.from !== null && FIXED_IN_TRANSFER.some((role) => role === roleOf(this.model.entity, key)[0]);
    return slot !== undefined && slot.visible && slot.field.mode !== 'hidden' && !isFixed;
  }

  private opened(id: string | null): FormSession {
    const { runner } = this.parts;
    const { model, origin } = this;
    const session = id === null ? runner.open(model, uuidv7(), null, origin) : runner.openStored(model, id, origin);
    this.sessions.push(session);
    return session;
  }

  private save(session: FormSession, values: Values, known: Problem[] = []): Problem[] {
    const dropped = Filling.supply(session, values);
    const isNew = ({ field, message }: Problem): boolean =>
      !known.some((each) => each.field === field && each.message === message);
    const outcome = this.parts.runner.write(session, this.origin, (broken) => [...dropped, ...broken.filter(isNew)]);
    if (Array.isArray(outcome)) return outcome;
    this.saves.push(outcome);
    return [];
  }

  private refuseWhole(lead: string, problems: Problem[]): void {
    for (const { message } of problems) this.problems.push({ field: null, message: `${lead} ${message}` });
  }
}
