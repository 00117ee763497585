import { v7 as uuidv7 } from 'uuid';
import { FieldstoneError, type Problem } from '../../src-shared/errors';
import { applyDiff, sameJson, valueAt, type Values } from '../../src-shared/json';
import {
  type DraftSummary,
  type Edit,
  type FormPatch,
  type FormRequest,
  GUIDE,
  type Notice,
  type OpenedForm,
  type Resolution,
  type SaveResult,
} from '../../src-shared/operations/forms';
import type { RecordRow, RecordSummary } from '../../src-shared/operations/records';
import { titleOf } from '../../src-shared/profile/title';
import { TENURE_SCREEN } from '../../src-shared/tenure/entry';
import { Filling } from '../forms/filling';
import { type FormRunner, labelled } from '../forms/form-runner';
import type { GuestSource } from '../forms/guest';
import type { FormSession } from '../forms/session';
import { GuidedEntry } from '../land/guided-entry';
import type { EntityModel } from '../profiles/entity-model';
import type { ProfileStore } from '../profiles/profile-store';
import type { RecordStore } from '../records/record-store';
import type { ChangeLog, Origin } from '../store/change-log';
import { type Database, inTransaction } from '../store/database';
import { authoredIn } from './authored';
import { type Draft, DraftStore } from './draft-store';
import { Merge } from './merge';
import { type Base, OpenForm } from './open-form';
import { readView } from './read-view';
import { copyOf, keptOf } from './starting-values';

interface Parts {
  database: Database;
  changes: ChangeLog;
  profiles: ProfileStore;
  records: RecordStore;
  runner: FormRunner;
  extensions: GuestSource;
}

/** The forms that windows have open. Each is kept as a draft from its first edit until it is saved or discarded. */
export class Editor {
  private readonly forms = new Map<string, OpenForm>();
  private readonly drafts: DraftStore;

  constructor(private readonly parts: Parts) {
    this.drafts = new DraftStore(parts.database);
  }

  async open(model: EntityModel, wanted: FormRequest, client: string, origin: Origin): Promise<OpenedForm> {
    const { extensions, records } = this.parts;
    await extensions.ready();
    const record = wanted.record === undefined ? null : records.get(model, wanted.record);
    const draft = this.drafts
      .of(model, ownerIn(origin))
      .filter((each) => each.record === (record?.id ?? null))
      .find((each) =>
        wanted.form === undefined ? !this.forms.has(each.id) && !isGuided(each) : each.id === wanted.form,
      );
    // An address that the last user left names their draft, which must stay theirs.
    const id =
      draft?.id ?? (wanted.form === undefined || this.isAnothers(wanted.form, origin) ? uuidv7() : wanted.form);
    const base = draft ? { version: draft.baseVersion, values: draft.base } : this.baseOf(model, record);
    const entry = record ? null : valueAt(draft?.inputs ?? wanted.preset ?? {}, GUIDE);
    const guide = entry === null ? undefined : new GuidedEntry(entry);
    const session = this.session(model, record?.id ?? uuidv7(), base, origin);
    if (!draft && !record) {
      const original =
        wanted.copyOf === undefined ? {} : copyOf(model, this.baseOf(model, records.get(model, wanted.copyOf)).values);
      Filling.resume(session, { ...wanted.preset, ...original });
    }
    const form = new OpenForm(id, client, ownerIn(origin), base, session, extensions.generation, guide);
    if (record && !draft) warnOfChanges(session);
    if (draft) form.resume(draft.inputs);
    // What was saved since the draft was written shows at once, unless the user must first choose between values.
    if (record && record.version !== base.version) this.merge(form, record, undefined, origin);
    this.close(id);
    this.forms.set(id, form);
    const patch = form.takePatch();
    if (guide) patch.values[GUIDE] = guide.entry;
    return { ...patch, form: id, record: record && summaryOf(record), draftFrom: draft?.updatedAt ?? null };
  }

  async read(model: EntityModel, id: string, origin: Origin): Promise<OpenedForm> {
    const { extensions, records, runner } = this.parts;
    await extensions.ready();
    const session = runner.openStored(model, id, origin);
    try {
      return { ...readView(session), form: '', record: summaryOf(records.get(model, id)), draftFrom: null };
    } finally {
      session.close();
    }
  }

  async change(id: string, edits: Edit[], origin: Origin): Promise<FormPatch> {
    const form = await this.upToDate(id, origin);
    for (const edit of edits) form.apply(edit);
    if (edits.length === 0) return form.takePatch();
    this.keepDraft(form);
    return form.takePatch();
  }

  async save(id: string, resolution: Resolution | undefined, origin: Origin): Promise<SaveResult> {
    const { database, records, runner } = this.parts;
    const form = await this.upToDate(id, origin);
    if (form.session.model.isPreview) return this.tryOut(form);
    const outcome = inTransaction(database, () => {
      const current = records.find(form.session.model, form.session.id);
      const unmerged =
        current && current.version !== form.base.version && this.merge(form, current, resolution, origin);
      if (unmerged && !Array.isArray(unmerged)) return unmerged;
      if (unmerged && unmerged.length > 0) return this.refuse(form, unmerged);
      const written = form.guide?.write(this.parts, form.session, origin) ?? runner.write(form.session, origin);
      if (Array.isArray(written)) return this.refuse(form, written);
      this.drafts.delete(id);
      return written;
    });
    if ('status' in outcome) return outcome;
    const record = outcome.finish();
    const { session } = form;
    this.close(id);
    return {
      status: 'saved',
      record: summaryOf(record),
      notices: session.takeNotices(),
      ...authoredIn(session),
      kept: keptOf(session.model, session.root.values()),
    };
  }

  /** The draft stays. */
  close(id: string): void {
    this.forms.get(id)?.session.close();
    this.forms.delete(id);
  }

  /** Without a client, those of every window. A window opens its form again from the draft. */
  closeAllOf(client?: string): void {
    for (const form of this.forms.values()) if (form.client === (client ?? form.client)) this.close(form.id);
  }

  closeOwn(id: string, origin: Origin): void {
    if (!this.isAnothers(id, origin)) this.close(id);
  }

  discard(id: string, origin?: Origin): void {
    if (this.isAnothers(id, origin)) return;
    this.close(id);
    this.drafts.delete(id);
  }

  /** A user's drafts that no window has open. */
  waitingDrafts(models: EntityModel[], origin?: Origin): DraftSummary[] {
    return models.flatMap((model) =>
      this.drafts
        .of(model, ownerIn(origin))
        .filter((draft) => !this.forms.has(draft.id))
        .map((draft) => {
          const { id, record, base, inputs, updatedAt } = draft;
          const guide = isGuided(draft) && new GuidedEntry(valueAt(inputs, GUIDE));
          const title = guide
            ? guide.titleOf(model, inputs)
            : titleOf(applyDiff(base, inputs), model.entity, model.context);
          return { id, entity: guide ? TENURE_SCREEN : model.entity.key, record, title, updatedAt };
        }),
    );
  }

  private isAnothers(id: string, origin: Origin | undefined): boolean {
    const owner = this.forms.get(id)?.owner ?? this.drafts.ownerOf(id);
    return owner !== undefined && owner !== ownerIn(origin);
  }

  private baseOf(model: EntityModel, record: RecordRow | null): Base {
    return { version: record?.version ?? null, values: this.parts.records.withRows(model, record?.values ?? {}) };
  }

  private session(model: EntityModel, recordId: string, base: Base, origin: Origin): FormSession {
    return this.parts.runner.open(model, recordId, base.version === null ? null : base.values, origin);
  }

  /** The form, moved to the current rules if a profile or an extension has changed under it. */
  private async upToDate(id: string, origin: Origin): Promise<OpenForm> {
    const { extensions, profiles } = this.parts;
    await extensions.ready();
    const form = this.forms.get(id);
    if (!form || form.owner !== ownerIn(origin))
      throw new FieldstoneError('form_closed', 'This form is no longer open.');
    const { session } = form;
    const model = session.model.isPreview
      ? session.model
      : profiles.model(session.model.profile.key, session.model.entity.key);
    if (model !== session.model || form.generation !== extensions.generation || session.outdated) {
      this.reopen(form, model, session.root.inputs(), origin);
    }
    return form;
  }

  private reopen(form: OpenForm, model: EntityModel, inputs: Values, origin: Origin): Problem[] {
    return form.moveTo(
      this.session(model, form.session.id, form.base, origin),
      this.parts.extensions.generation,
      inputs,
    );
  }

  private keepDraft(form: OpenForm): void {
    const { id, base, session } = form;
    if (session.model.isPreview) return;
    if (!form.dirty) return this.drafts.delete(id);
    const record = base.version === null ? null : session.id;
    const inputs = form.inputs();
    this.drafts.write({
      id,
      owner: form.owner,
      entity: session.model.num,
      record,
      baseVersion: base.version,
      base: base.values,
      inputs,
    });
  }

  /** A preview is checked, and never saved. */
  private tryOut(form: OpenForm): SaveResult {
    const problems = form.session.validate();
    if (problems.length === 0) form.session.form.notify({ level: 'success', message: 'This would be saved.' });
    return this.refuse(form, problems);
  }

  /** A problem with a field that is never shown has no place but the notification bar. */
  private refuse(form: OpenForm, problems: Problem[]): SaveResult {
    const unseen = problems.filter(({ field }) => form.session.slotAt(field ?? '')?.field.mode === 'hidden');
    const notices = labelled(form.session, unseen).map(({ message }): Notice => ({ level: 'error', message }));
    return { status: 'refused', problems, patch: form.takePatch(notices) };
  }

  /** Puts the form's edits on top of `current`. Returns a conflict that the user must settle first, or the edits that the rules dropped. */
  private merge(
    form: OpenForm,
    current: RecordRow,
    resolution: Resolution | undefined,
    origin: Origin,
  ): SaveResult | Problem[] {
    const { model, root } = form.session;
    const base = this.baseOf(model, current);
    const merge = new Merge(resolution?.keepTheirs ?? []);
    const inputs = merge.inputs(root, base.values);
    if (merge.conflicts.length > 0 && resolution?.version !== current.version) {
      const author = this.parts.changes.ofRecord(current.id).at(-1)?.author ?? '';
      return { status: 'conflict', version: current.version, author, conflicts: merge.conflicts };
    }
    form.base = base;
    // Each edit may be sound alone, and yet the rules drop one of them when they meet. The user must see that.
    const lost = this.reopen(form, model, inputs, origin);
    this.keepDraft(form);
    for (const { message } of labelled(form.session, lost)) {
      form.session.form.notify({
        level: 'warning',
        message: `Someone else changed this record too. ${message} Check the form before you save.`,
      });
    }
    return lost;
  }
}

const ownerIn = (origin: Origin | undefined): string | null => origin?.user ?? null;

const isGuided = ({ inputs }: Draft): boolean => Object.hasOwn(inputs, GUIDE);

/** Rules that are newer than a record can drop or replace its values as it opens. A save would make that so. */
function warnOfChanges({ root, form }: FormSession): void {
  const changed = [...root.slots.values()].filter(
    ({ stored, value, field, type, rows, unreadable, visible }) =>
      stored !== null &&
      !field.compute &&
      !type.valueless &&
      !type.permanent &&
      (visible ? !unreadable && rows.length === 0 && !sameJson(stored, value) : true),
  );
  const list = changed.map((slot) => `${slot.label} (${slot.textOf(slot.stored)})`).join(', ');
  if (list)
    form.notify({
      level: 'warning',
      message: `Today's rules clear or change what is stored in ${list}. Saving will apply that.`,
    });
}

function summaryOf({ values: _values, ...summary }: RecordRow): RecordSummary {
  return summary;
}
