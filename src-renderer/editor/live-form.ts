import { createFormControl } from 'react-hook-form';
import { createStore } from 'zustand';
import { FieldstoneError, messageOf } from '../../src-shared/errors';
import { ID } from '../../src-shared/fields/link';
import type { Json } from '../../src-shared/json';
import type {
  Edit,
  FieldState,
  FormPatch,
  Notice,
  OpenedForm,
  Resolution,
  SaveResult,
} from '../../src-shared/operations/forms';
import { call } from '../core/call';
import type { EntityView } from '../core/entity-view';
import { EditQueue } from './edit-queue';
import { RevealQueue } from './reveal-queue';

export interface LiveState {
  fields: Map<string, FieldState>;
  notices: Notice[];
  dirty: boolean;
  /** A save was refused, so every problem shows. */
  attempted: boolean;
  /** The record was opened to be mended, so every problem shows from the start. */
  reviewing: boolean;
  /** Why the last edits have not reached the draft, if they have not. */
  undelivered: string | null;
}

const sameNotice = (a: Notice, b: Notice): boolean => a.level === b.level && a.message === b.message;

export function addressOf(key: string, row: string | undefined): string {
  return row === undefined ? key : `${row}/${key}`;
}

/** The window's side of one open form. react-hook-form holds what is typed; the core says what it means. */
export class LiveForm {
  /** Each input is held as JSON text, since react-hook-form would take a structured value for a group of fields. */
  readonly inputs = createFormControl<Record<string, string | undefined>>();
  readonly state = createStore<LiveState>(() => ({
    fields: new Map(),
    notices: [],
    dirty: false,
    attempted: false,
    reviewing: false,
    undelivered: null,
  }));
  /** Tells it from an earlier opening of the same form. */
  readonly serial = crypto.randomUUID();
  private readonly names = new Map<string, string>();
  private readonly queue = new EditQueue({ send: (edits) => this.send(edits), receive: (patch) => this.show(patch) });
  /** For each row, the address of the field that it is in. */
  private readonly holders = new Map<string, string>();
  /** For a questionnaire, where what appears is further down, and mostly out of sight. */
  private readonly reveals: RevealQueue | undefined;
  private closed: boolean;
  /** Work whose result belongs in the form, such as a file being copied. */
  private pending: Promise<unknown> = Promise.resolve();

  constructor(
    readonly view: EntityView,
    readonly opened: OpenedForm,
    readonly readOnly: boolean,
  ) {
    this.closed = readOnly;
    if (view.entity.singleColumn) {
      const places = new Map(view.fields.map(({ key }, index) => [key, index]));
      const placeOf = (address: string): number => {
        const holder = address.includes('/') && this.holders.get(address.split('/')[0] ?? '');
        return holder ? placeOf(holder) + 0.5 : (places.get(address) ?? 0);
      };
      this.reveals = new RevealQueue(placeOf, (states) =>
        this.state.setState(({ fields }) => ({ fields: new Map([...fields, ...states]) })),
      );
    }
    this.show(opened);
  }

  /** react-hook-form reads a dot in a name as a path, and keys may hold dots. */
  nameOf(address: string): string {
    const name = this.names.get(address) ?? `f${this.names.size}`;
    this.names.set(address, name);
    return name;
  }

  /** The fields that have a problem, and those with one in their rows. */
  troubled({ fields }: LiveState): Set<string> {
    const found = new Set<string>();
    for (const [address, { error }] of fields) {
      for (let at = error ? address : undefined; at && !found.has(at); at = this.holders.get(at.split('/')[0] ?? ''))
        found.add(at);
    }
    return found;
  }

  private noteRows(address: string, input: Json): void {
    if (Array.isArray(input))
      for (const id of input) if (typeof id === 'string' && ID.test(id)) this.holders.set(id, address);
  }

  /** Shows every problem from the start. */
  review(): void {
    this.reveals?.flush();
    this.state.setState({ reviewing: true });
  }

  waitFor(work: Promise<unknown>): void {
    this.pending = Promise.allSettled([this.pending, work]);
  }

  edit(key: string, input: Json): void {
    this.noteRows(key, input);
    this.queue.push({ key, input }).catch((error: unknown) => this.state.setState({ undelivered: messageOf(error) }));
  }

  /** Runs `work` once the rules have seen all that was typed, so that it shows no verdict on older input. */
  whenJudged(work: () => void): void {
    this.queue.after(async () => {}).then(work, work);
  }

  /** Asks whether the rules have changed under the form. */
  refresh(): void {
    this.queue.after(async () => this.closed || this.queue.receive(await this.send([]))).catch(() => {});
  }

  async save(resolution?: Resolution): Promise<SaveResult> {
    await this.pending;
    return this.queue.after(async () => {
      const result = await this.reopening(() => call('forms.save', { form: this.opened.form, resolution }));
      this.closed = result.status === 'saved';
      if (result.status === 'refused') {
        this.state.setState({ attempted: true, notices: [] });
        this.queue.receive(result.patch);
        this.reveals?.flush();
      }
      return result;
    });
  }

  /** Whether anything is unsaved, once the rules have seen all that was typed. */
  async isDirty(): Promise<boolean> {
    await this.pending;
    return this.queue.after(async () => this.state.getState().dirty).catch(() => true);
  }

  /** Ends the form. Its draft stays, unless `discard`. */
  async close(discard = false): Promise<void> {
    await this.pending;
    return this.queue.after(async () => {
      if (this.closed) return;
      await call(discard ? 'drafts.discard' : 'forms.close', { form: this.opened.form });
      this.closed = true;
    });
  }

  notify(...added: Notice[]): void {
    if (added.length === 0) return;
    this.state.setState(({ notices }) => ({
      notices: [...notices.filter((old) => !added.some((each) => sameNotice(old, each))), ...added],
    }));
  }

  dismiss(notice: Notice): void {
    this.state.setState(({ notices }) => ({ notices: notices.filter((each) => each !== notice) }));
  }

  private send(edits: Edit[]): Promise<FormPatch> {
    return this.reopening(() => call('forms.change', { form: this.opened.form, edits }));
  }

  /** If the core has lost the form, as after a restart, it is opened again from its draft. */
  private async reopening<T>(request: () => Promise<T>): Promise<T> {
    try {
      return await request();
    } catch (error) {
      if (this.closed || !(error instanceof FieldstoneError) || error.code !== 'form_closed') throw error;
      const { form, record } = this.opened;
      this.queue.receive(await call('forms.open', { ...this.view.where, record: record?.id, form }));
      return request();
    }
  }

  private show({ values, fields, notices, dirty }: FormPatch): void {
    for (const [address, value] of Object.entries(values)) {
      this.noteRows(address, value);
      this.inputs.setValue(this.nameOf(address), JSON.stringify(value));
    }
    const shown = this.state.getState().fields;
    const changed = this.reveals?.admit(Object.entries(fields), shown) ?? Object.entries(fields);
    this.state.setState({
      fields: changed.length > 0 ? new Map([...shown, ...changed]) : shown,
      dirty,
      undelivered: null,
    });
    this.notify(...notices);
  }
}
