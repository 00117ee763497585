import type { OperationName } from '../../src-shared/operations/table';

const within = (start: string, paths: string[]): string[] => paths.map((path) => `${start}.${path}`);

const QUESTION = ['message', 'choices.label?'];
const IMPORT_REPORT = ['problems.message?', 'notes.message', ...within('notes.question', QUESTION)];
const DOCUMENT = ['flaws.message'];

/**
 * Where each reply holds sentences of the core's. A path passes through lists. With `?`, the text there can also
 * be a user's label. Nothing else in a reply is translated, and none of these is ever sent back.
 */
export const REPLY_PATHS: Partial<Record<OperationName, string[]>> = {
  'records.list': ['rows.unchecked'],
  'records.read': ['record.unchecked'],
  'forms.open': ['record.unchecked'],
  'forms.save': ['record.unchecked', 'conflicts.label?'],
  'imports.preview': [
    ...within('questions', QUESTION),
    ...within('guesses', QUESTION),
    ...within('trial.report', IMPORT_REPORT),
    'obstacle',
    'columns.use',
  ],
  'imports.run': IMPORT_REPORT,
  'imports.draftEntity': within('questions', QUESTION),
  'imports.undo': ['kept.reason'],
  'exports.xlsformNotes': ['message'],
  'review.check': ['gap'],
  'review.summary': ['lastCheck.gap'],
  'review.list': ['problems.message?'],
  'review.chart': ['figures.label'],
  'documents.templates': ['mistakes.message'],
  'documents.make': DOCUMENT,
  'documents.try': DOCUMENT,
  'design.review': [
    'changes.text',
    'failing.records.detail?',
    'overwritten.records.detail?',
    'changes.conversion.flagged.records.detail?',
  ],
  'design.compare': [''],
  'design.dependants': ['dependants.kind', 'dependants.place?'],
  'profiles.import': ['changes', 'warnings.summary', 'notes.message', 'notes.place?', 'bundle.changes', 'bundle.unmet'],
  'units.import': ['problems.message', 'notes.message'],
  'extensions.list': ['modules.error', 'modules.warnings'],
  'webhooks.list': ['scope?', 'problem'],
  'webhooks.deliveries': ['result'],
  'webhooks.test': ['result'],
  'audit.list': ['detail?'],
  'serving.get': ['problem'],
  'serving.set': ['problem'],
  'sync.export': ['warnings'],
  'sync.invite': ['warnings'],
  'sync.import': ['warnings'],
  'sync.join': ['warnings'],
  'sync.with': ['sent.warnings', 'received.warnings'],
  'backups.state': ['problem'],
  'backups.damage': [''],
  'backups.download': ['warnings'],
  'backups.save': ['warnings'],
  'backups.verify': ['problems.message', 'warnings'],
  'restore.rescue': ['damage'],
  'restore.stage': ['warnings'],
};

/** Replaces each text at a path, in place, and gives the data back. */
export function rewrite(data: unknown, path: string, change: (text: string) => string): unknown {
  if (Array.isArray(data))
    return Object.assign(
      data,
      data.map((item) => rewrite(item, path, change)),
    );
  if (typeof data === 'string') return path === '' ? change(data) : data;
  if (typeof data !== 'object' || data === null) return data;
  // A choice that is labelled with its own value, such as a sheet, is the user's.
  if ('value' in data && 'label' in data && data.value === data.label) return data;
  const [key = '', ...rest] = path.split('.');
  if (Object.hasOwn(data, key)) Reflect.set(data, key, rewrite(Reflect.get(data, key), rest.join('.'), change));
  return data;
}
