import type { SubmissionSource } from '../../../src-shared/operations/imports';
import { cellText } from '../../tables/cell';
import { headerKey } from '../../tables/header';
import type { TableRow } from '../../tables/table';

/** The keys under which a record keeps what the server knew of its submission. */
export const KEPT = {
  instance: 'Instance ID',
  revision: 'Instance ID of this edit',
  edits: 'Edits',
  submitted: 'Submitted at',
  review: 'Review state',
  submitter: 'Submitted by',
};

/** Each with the key that keeps it, or null where it says nothing of the submission. */
const CENTRAL: Record<string, string | null> = {
  SubmissionDate: KEPT.submitted,
  KEY: KEPT.instance,
  PARENT_KEY: null,
  SubmitterID: null,
  SubmitterName: KEPT.submitter,
  AttachmentsPresent: null,
  AttachmentsExpected: null,
  Status: null,
  ReviewState: KEPT.review,
  DeviceID: 'Device',
  Edits: KEPT.edits,
  FormVersion: 'Form version',
};
const KOBO: Record<string, string | null> = {
  _id: 'KoboToolbox number',
  _uuid: KEPT.revision,
  'meta/rootUuid': KEPT.instance,
  _submission_time: KEPT.submitted,
  _validation_status: KEPT.review,
  _notes: 'Notes',
  _status: null,
  _submitted_by: KEPT.submitter,
  __version__: 'Form version',
  _tags: 'Tags',
  _index: null,
  _parent_table_name: null,
  _parent_index: null,
};
/** A form may have a question of the same name, which then stands before KEY. */
const AFTER_KEY = ['Status', 'DeviceID', 'Edits', 'FormVersion', 'ReviewState'];
const INSTANCE_ID = /^(?:meta[-/: _])?instance[ _]?ID$/i;
const RETYPED = [
  ['key', 'submissiondate'],
  ['key', 'parentkey'],
  ['uuid', 'submissiontime'],
  ['parentindex', 'parenttablename'],
];
/** What every form has in its `meta`, and what pyxform and the servers add. */
const BOOKKEEPING =
  /^(?:meta[-/]|_submission_|_version_|(?:instance(?:ID|Name)|deprecatedID|rootUuid|audit(?:_URL)?|formhub[-/]uuid)$)|(?:^|[-/])(?:SET-OF-|generated_(?:note_name|table_list_label)_\d+$|reserved_name_for_field_list_labels_\d+$)/i;

/** Whether a table may be of submissions, before any of its rows is read. */
export const hasMarks = (headers: string[]): boolean =>
  headers.some((header) => /^(?:key|(?:meta)?instanceid|(?:metaroot)?uuid|parentindex)$/.test(headerKey(header)));
export const isSystemName = (header: string): boolean => Object.hasOwn(CENTRAL, header) || Object.hasOwn(KOBO, header);
export const isBookkeeping = (header: string): boolean => BOOKKEEPING.test(header);

/** The columns of a table that its server added. Each is -1 where the table lacks it. */
export interface SystemColumns {
  source: SubmissionSource;
  /** The instance ID that stays the same through edits, and the one that each edit replaces. */
  instance: number;
  revision: number;
  /** What a repeat's rows name as their parent. */
  own: number;
  /** It is there only in the table of a repeat. */
  parent: number;
  /** Central says here that it could not decrypt a submission. */
  status: number;
  /** All of them, each with the key that keeps it. */
  all: Map<number, string | null>;
}

/** Undefined for a table that no server of phone forms wrote. `isAsked` says whether a header names a question. */
export function systemColumnsOf(
  headers: string[],
  sample: TableRow[],
  isAsked: (header: string) => boolean,
): SystemColumns | undefined {
  const keys = headers.map(headerKey);
  // Someone may have retyped the headers. Alone, a word such as "uuid" or "key" proves nothing.
  const isRetyped = RETYPED.some((marks) => marks.every((mark) => keys.includes(mark)));
  const at = (name: string): number => {
    const [exact, last] = [headers.lastIndexOf(name), keys.lastIndexOf(headerKey(name))];
    const isTheirs = last >= 0 && (!isAsked(headers[last] ?? '') || keys.indexOf(headerKey(name)) < last);
    if (exact < 0) return isRetyped && isTheirs ? last : -1;
    return AFTER_KEY.includes(name) && !isTheirs && exact < headers.lastIndexOf('KEY') ? -1 : exact;
  };
  const among = (known: Record<string, string | null>): SystemColumns['all'] =>
    new Map(Object.entries(known).flatMap(([name, key]) => (at(name) >= 0 ? [[at(name), key]] : [])));
  const holdsInstances = (column: number): boolean =>
    sample.some(({ cells }) => cellText(cells[column]).startsWith('uuid:'));
  // One of Fieldstone's own exports, of an entity that was drafted from such a file.
  if (
    headers[0] === 'id' &&
    at('_id') < 0 &&
    sample.some(({ cells }) => /^[\da-f]{8}-[\da-f]{4}-[57]/.test(cellText(cells[0])))
  )
    return undefined;

  const meta = headers.findIndex((header) => INSTANCE_ID.test(header));
  if (at('_uuid') >= 0 || at('meta/rootUuid') >= 0 || at('_parent_index') >= 0) {
    const [instance, revision] = [at('meta/rootUuid'), at('_uuid') < 0 ? meta : at('_uuid')];
    const ties = { own: at('_index'), parent: at('_parent_index') };
    return { source: 'KoboToolbox', instance, revision, ...ties, status: -1, all: among(KOBO) };
  }
  const key = at('KEY');
  if (key >= 0 && (meta >= 0 || at('PARENT_KEY') >= 0 || at('SubmissionDate') >= 0 || holdsInstances(key))) {
    const ties = { own: key, parent: at('PARENT_KEY') };
    return { source: 'ODK Central', instance: key, revision: meta, ...ties, status: at('Status'), all: among(CENTRAL) };
  }
  if (meta < 0 || !(keys[meta]?.startsWith('meta') || holdsInstances(meta))) return undefined;
  const all = new Map([...among({ ...KOBO, SubmissionDate: KEPT.submitted }), [meta, KEPT.instance]]);
  return { source: 'ODK Central', instance: meta, revision: -1, own: meta, parent: -1, status: -1, all };
}
