import type { ErrorBody } from '../../src-shared/errors';
import { isolated } from '../../src-shared/language/direction';
import { localDates } from '../../src-shared/language/figures';
import type { FieldState, FormPatch, Notice } from '../../src-shared/operations/forms';
import type { OperationName, OutputOf } from '../../src-shared/operations/table';
import type { Settings } from '../../src-shared/settings';
import { fromCore, shownDateFormat, valueText } from './core-text';
import { KnownProfiles, type Where } from './known-profiles';
import { REPLY_PATHS, rewrite } from './reply-paths';
import { figures, speech, text } from './words';

type Readers = { [N in OperationName]?: (data: OutputOf<N>, input: Where & Record<string, unknown>) => unknown };

// `KEYS_FIELD` cannot be imported: its module holds messages, and this one loads before the language does.
const isLabelledByCore = (address: string, { label }: FieldState): boolean =>
  label === 'Day of the transfer' || (label === 'Keys' && address.endsWith('_keys'));

/** The core answers every window in English. This puts its answers into the words and formats of this one. */
export class Replies {
  private readonly known = new KnownProfiles();
  private dateSetting: Settings['dateFormat'] = 'locale';

  error({ code, message, details }: ErrorBody): ErrorBody {
    const each = details.map((detail) => ({ ...detail, message: this.doubtful(detail.message) }));
    return { code, message: fromCore(message), details: each };
  }

  /** It changes the data in place, which is the page's own copy. */
  data(name: OperationName, data: unknown, input: unknown): unknown {
    if (data === null) return data;
    // The name ties the data to its reader, which the compiler cannot follow through the union.
    (this.readers[name] as ((data: unknown, input: unknown) => void) | undefined)?.(data, input);
    return (REPLY_PATHS[name] ?? []).reduce<unknown>(
      (so, path) => (path.endsWith('?') ? rewrite(so, path.slice(0, -1), this.doubtful) : rewrite(so, path, fromCore)),
      data,
    );
  }

  private readonly doubtful = (english: string): string =>
    speech.translator && this.known.isAuthored(english) ? english : fromCore(english, true);

  private readonly title = (title: string): string =>
    title.startsWith('Untitled ') && this.known.isEntityLabel(title.slice('Untitled '.length))
      ? fromCore(title)
      : title;

  private readonly dated = (english: string): string =>
    localDates(fromCore(english), shownDateFormat(this.dateSetting));

  private value(field: Parameters<typeof valueText>[1]): (english: string) => string {
    return (english) => valueText(english, field, shownDateFormat(this.dateSetting));
  }

  private notices({ notices, authored = [] }: { notices: Notice[]; authored?: string[] }): void {
    for (const notice of notices)
      notice.message = authored.some((own) => notice.message.endsWith(own))
        ? isolated(notice.message)
        : this.dated(notice.message);
  }

  private readonly form = (patch: FormPatch, where: Where): void => {
    this.notices(patch);
    rewrite(patch, 'record.title', this.title);
    for (const [address, state] of Object.entries(patch.fields)) {
      if (isLabelledByCore(address, state)) [state.label, state.hint] = [text(state.label), text(state.hint)];
      if (state.error && !state.errorIsAuthored) state.error = this.dated(state.error);
      if (state.text) state.text = this.value(this.known.fieldAt(where, address))(state.text);
      rewrite(state, 'preview.obstacle', fromCore);
    }
  };

  private readonly readers: Readers = {
    'app.state': ({ settings }) => (this.dateSetting = settings.dateFormat),
    'settings.update': ({ dateFormat }) => (this.dateSetting = dateFormat),
    'profiles.get': ({ profile }) => this.known.add(profile),
    'forms.open': this.form,
    'forms.change': this.form,
    'records.read': this.form,
    'forms.save': (result, where) => {
      if (result.status === 'refused') this.form(result.patch, where);
      if (result.status === 'saved') this.notices(result);
      rewrite(result, 'record.title', this.title);
      for (const conflict of result.status === 'conflict' ? result.conflicts : [])
        for (const side of ['mine', 'theirs'])
          rewrite(conflict, side, this.value(this.known.fieldAt({}, conflict.address)));
    },
    'additions.form': ({ states }) => Object.values(states).forEach((state) => rewrite(state, 'error', this.doubtful)),
    'imports.preview': ({ questions, guesses }) =>
      [...questions, ...guesses]
        .filter(({ setting }) => setting === 'encoding')
        .forEach((question) =>
          rewrite(question, 'choices.label', (label) => label.replace(/(?<=\()[^(]+(?=\)$)/, text)),
        ),
    'extensions.additions': (additions) => {
      for (const addition of additions)
        if (addition.kind === 'listener') addition.label = addition.label.split(', ').map(text).join(', ');
    },
    'drafts.list': (drafts) =>
      rewrite(drafts, 'title', (title) => (/^(Tenure|Transfer) of /.test(title) ? fromCore(title) : this.title(title))),
    'records.list': ({ rows, columns }, where) => {
      const shows = columns.map((key) => this.value(this.known.fieldAt(where, key)));
      for (const { cells } of rows) cells.forEach((cell, at) => (cell.text = shows[at]?.(cell.text) ?? cell.text));
      rewrite(rows, 'title', this.title);
    },
    'records.history': (entries, where) =>
      this.sides(
        entries.flatMap(({ fields }) => fields),
        ['before', 'after'],
        where,
      ),
    'review.compare': ({ fields }, where) => this.sides(fields, ['texts'], where),
    'review.list': (items) => rewrite(items, 'title', this.title),
    'review.chart': (chart, where) => {
      rewrite(chart, 'figures.text', figures);
      const show = this.value(this.known.fieldAt(where, where.field));
      rewrite(chart, 'bars.label', (label) =>
        chart.figures && /[a-z]{2} | [a-z]{2}/.test(label) ? this.range(label) : show(label),
      );
    },
    'map.overview': ({ legend }, where) => {
      const show = this.value(this.known.fieldAt(where, where.colourBy));
      for (const entry of legend) {
        const isOurs = entry.kind === 'other' || entry.kind === 'empty';
        const ends = entry.kind === 'range' && speech.translator ? entry.label.split(' to ') : [entry.label];
        entry.label = isOurs ? text(entry.label) : ends.map(show).join(' – ');
      }
    },
    'map.hit': (hit) =>
      rewrite(hit, 'details', (detail) => (/^[\d,.]+ (m²?|km|ha)$/.test(detail) ? figures(detail) : detail)),
    'sync.conflicts': (conflicts) => {
      for (const conflict of conflicts) {
        const isOfField = conflict.kind === 'field';
        const show = isOfField ? this.value(this.known.fieldAt(conflict, conflict.field)) : undefined;
        rewrite(conflict, 'values.text', show ?? (conflict.kind === 'deletion' ? text : this.doubtful));
        if (!isOfField) conflict.label = this.doubtful(conflict.label);
        if (conflict.record === null) conflict.title = fromCore(conflict.title);
      }
    },
  };

  private range(label: string): string {
    const translated = fromCore(label);
    return translated === label ? figures(label) : translated;
  }

  private sides(lines: { label: string }[], keys: string[], where: Where): void {
    for (const line of lines)
      for (const key of keys) rewrite(line, key, this.value(this.known.fieldCalled(where, line.label)));
  }
}
