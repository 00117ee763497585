import '../../../src-shared/geometry/load-geodesy';
import { rawText } from '../../../src-shared/fields/values';
import { asStored } from '../../../src-shared/json';
import { examineProfile } from '../../../src-shared/profile/parse';
import { type Profile, PROFILE_FORMAT, PROFILE_FORMAT_VERSION } from '../../../src-shared/profile/profile';
import { plainText } from '../../../src-shared/text/markup';
import { quoted } from '../../../src-shared/text/wording';
import { memorySource } from '../../files/byte-source';
import { readWorkbook } from '../../tables/workbook';
import type { ReadProfile } from '../profile-file';
import { Attached, type Beside } from './attached';
import { readBlocks } from './blocks';
import { Entities } from './entities';
import { Findings } from './findings';
import { Languages } from './languages';
import { Lists } from './lists';
import { Logic } from './logic';
import { asKey, Outline } from './outline';
import { metaBlocks, noteUnusedColumns } from './settings';
import { cellIn, type Grid, readSheets } from './sheets';
import { Shorthands } from './shorthands';

const COLUMNS: Record<string, string> = {
  visibleIf: 'relevant',
  compute: 'calculation',
  defaultFrom: 'default',
  requiredIf: 'required',
  readOnlyIf: 'read_only',
  constraints: 'constraint',
  optionFilter: 'choice_filter',
  rowCount: 'repeat_count',
};

/** Holds the draft against the profile format, and lays what is wrong at the row that it came from. */
function checked(draft: Profile, places: Entities['places'], findings: Findings): Profile {
  const { profile, mistakes } = examineProfile(asStored(draft));
  if (profile) return profile;
  for (const { place, message } of mistakes) {
    const [, entity, part, key, setting = ''] = place;
    const row = places.get(`${entity}/${part}/${key}`) ?? { sheet: 'survey', number: 1 };
    const field = draft.entities.find((each) => each.key === entity)?.fields.find((each) => each.key === key);
    if (setting === 'default' && field?.default !== undefined) {
      findings.note(
        row,
        `The default ${quoted(rawText(field.default))} is left out, since it is no answer to this question.`,
      );
      delete field.default;
    } else
      findings.fault(
        row,
        `The ${COLUMNS[setting] ?? (setting || 'question')} cannot work. ${message.replace(/^At character \d+: /, '')}`,
      );
  }
  findings.refuseIfFaulty();
  return checked(draft, places, findings);
}

/** A form's sheets as a profile, with notes on what did not carry over. */
export function readFormSheets(grids: Grid[], fileName: string, beside: Beside = () => undefined): ReadProfile {
  const findings = new Findings(fileName);
  const sheets = readSheets(grids, findings);
  const [settings] = sheets.settings.rows;
  const written = readBlocks(sheets.survey.rows, findings);
  const languages = new Languages(sheets);
  const attached = new Attached(beside, findings);
  const lists = new Lists(sheets.choices.rows, attached, languages, findings);
  const blocks = new Shorthands((list) => lists.rowsOf(list), findings).expand(written);
  const meta = metaBlocks(sheets, blocks);
  const outline = new Outline([...blocks, ...meta.blocks], findings);
  const logic = new Logic(outline, lists, findings);
  const entities = new Entities({ findings, languages, lists, logic, outline });
  noteUnusedColumns(sheets, findings);

  const name = cellIn(settings, 'form_id') || fileName.replace(/\.[^.]*$/, '') || 'Form';
  const key = asKey(name.normalize('NFC'));
  const label =
    plainText(settings?.texts.get('form_title')?.get('') ?? '') ||
    (settings && languages.text(settings, 'form_title')) ||
    name;
  const form = entities.add(key, label, outline.top, /\bpages\b/.test(cellIn(settings, 'style')));
  if (form.fields.length === 0) findings.fault({ sheet: 'survey', number: 2 }, 'The form has no questions.');
  findings.refuseIfFaulty();
  form.icon = 'checklist';
  if (settings && meta.title) form.title = logic.withKeys(meta.title, undefined, settings, 'instance_name');

  const version = cellIn(settings, 'version');
  const draft: Profile = {
    format: PROFILE_FORMAT,
    formatVersion: PROFILE_FORMAT_VERSION,
    key,
    label,
    description: version ? `From version ${version} of the XLSForm ${name}.` : undefined,
    ...languages.settings,
    entities: entities.all,
    lookups: lists.all(),
  };
  const profile = checked(draft, entities.places, findings);
  const missingFiles = attached.missing();
  return { profile, notes: findings.notes(), ...(missingFiles.length > 0 && { missingFiles }) };
}

/** Reads an XLSForm from an XLSX, XLS or ODS workbook. `beside` gives the files that it names. */
export function readXlsForm(bytes: Uint8Array, fileName: string, beside?: Beside): ReadProfile {
  return readFormSheets(readWorkbook(memorySource(bytes, fileName)), fileName, beside);
}
