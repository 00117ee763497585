import { FieldstoneError } from '../../../src-shared/errors';
import { localDateTime } from '../../../src-shared/fields/calendar';
import type { Field } from '../../../src-shared/fields/catalogue';
import type { ImportNote } from '../../../src-shared/profile/import-note';
import { labelIn } from '../../../src-shared/profile/label';
import type { Chunks } from '../../files/write-whole';
import { TEXT_CELLS } from '../../exports/xlsx/cells';
import type { Sheet } from '../../exports/xlsx/sheet';
import { workbookOf } from '../../exports/xlsx/workbook';
import { entityLabel, type EntityModel, rootModelOf, rowFieldsOf } from '../../profiles/entity-model';
import type { Workspace } from '../../workspace/workspace';
import { FormLayout } from '../layout';
import { NamePool } from '../names';
import { Gaps } from './gaps';
import { noteLimits } from './limits';
import { Lists } from './lists';
import { Survey } from './survey';
import { languagesIn, type Row, TRANSLATED } from './texts';
import { type Exported, Translator } from './translate';
import { calculationOf } from './values';
import { call, literal } from './xpath';

const SURVEY_ORDER =
  `type name label hint guidance_hint required required_message relevant constraint constraint_message
  calculation trigger default read_only choice_filter repeat_count appearance parameters`.split(/\s+/);

export interface XlsForm {
  /** Its rows by sheet, before their texts are spread over the languages' columns. */
  sheets: Record<'survey' | 'choices' | 'settings', Row[]>;
  languages: Map<string, string>;
  /** What XLSForm cannot express. */
  notes: ImportNote[];
}

/** The fields that a phone cannot work out, with those that are worked out from them. The import fills them in. */
function unsentFields(form: Omit<Exported, 'unsent'>, gaps: Gaps): Set<Field> {
  const unsent = new Set<Field>();
  const isSent = (field: Field, model: EntityModel): boolean => {
    const rows = rowFieldsOf(model).find(([key]) => key === field.key)?.[1];
    if (rows && [...rows.fields.values()].every((each) => each.type === 'keys' || unsent.has(each))) {
      gaps.add(model, field, 'It is left out, since its rows have nothing for a phone to ask.');
      return false;
    }
    const isMute =
      field.mode === 'hidden' &&
      !field.compute &&
      (['photo', 'file', 'documents', 'signature', 'note'].includes(field.type) ||
        (field.type === 'geometry' && field.shape !== 'point'));
    if (isMute) gaps.add(model, field, 'It is left out, since it is hidden and a phone cannot fill it in.');
    const at = new Translator({ ...form, unsent, lists: new Lists(model) }, { model, own: field, depth: 0 });
    return (
      !isMute &&
      gaps.attempt(model, field, 'It is left out, and is filled in when the submissions are imported.', () => [
        calculationOf(field, at),
      ]) !== undefined
    );
  };
  for (let count = -1; count < unsent.size;) {
    count = unsent.size;
    for (const model of form.layout.models)
      for (const field of model.fields.values()) if (!unsent.has(field) && !isSent(field, model)) unsent.add(field);
  }
  return unsent;
}

/** The name that phones and servers show for a submission. */
function instanceName(model: EntityModel, form: Exported): string | undefined {
  const at = new Translator(form, { model, depth: 0 });
  const pieces = (model.entity.title ?? '').split(/\$\{([^}]*)\}/);
  const parts = new Gaps().attempt(model, model.entity, '', () =>
    pieces.flatMap((piece, index) => (index % 2 === 1 ? at.reference(piece) : piece === '' ? [] : literal(piece))),
  );
  return parts && pieces.length > 1 ? call('concat', ...parts).text : undefined;
}

/** An entity's form as an XLSForm. The extensions must be ready. */
export function toXlsForm(workspace: Workspace, model: EntityModel): XlsForm {
  const root = rootModelOf(model);
  if (root !== model)
    throw new FieldstoneError(
      'bad_input',
      `${entityLabel(model)} records are entered inside their ${entityLabel(root)}. Export that form, which has them as a repeat.`,
    );
  const { profile, entity } = model;
  const write = (isTranslated: boolean): XlsForm => {
    const [layout, lists, gaps] = [new FormLayout(model), new Lists(model), new Gaps()];
    const unsent = unsentFields({ layout, lists, isTranslated }, gaps);
    const form = { layout, lists, unsent, isTranslated };
    const survey = new Survey(form, gaps).rowsOf(layout.items, model);
    if (survey.length === 0)
      throw new FieldstoneError('bad_input', `${entityLabel(model)} has no field that a phone could ask for.`);
    for (const each of layout.models) noteLimits(workspace, each, unsent, gaps);
    const choices = lists.rows();
    const languages = languagesIn([...survey, ...choices], profile);
    const [[tag = '', language] = []] = languages;
    const isPaged = entity.sections?.some(({ appearance }) => appearance === 'page');
    const settings = {
      form_title: labelIn(entity.label, tag),
      form_id: new NamePool([]).take(profile.key === entity.key ? entity.key : `${profile.key}_${entity.key}`),
      // A server takes a form again only under a new version.
      version: localDateTime(new Date()).replace(/\D/g, ''),
      default_language: language,
      instance_name: instanceName(model, form),
      style: isPaged ? 'pages' : undefined,
      allow_choice_duplicates:
        new Set(choices.map((row) => JSON.stringify([row.list_name, row.name]))).size < choices.length
          ? 'yes'
          : undefined,
    };
    return { sheets: { survey, choices, settings: [settings] }, languages, notes: gaps.all };
  };
  // An option's label is read in another way where there are languages, and only the finished form tells.
  const plain = write(false);
  return plain.languages.size > 0 ? write(true) : plain;
}

function sheetOf(name: string, rows: Row[], always: string[], order: string[], languages: XlsForm['languages']): Sheet {
  const used = new Set([...always, ...rows.flatMap((row) => Object.keys(row).filter((column) => row[column]))]);
  const columns = [...new Set([...order.filter((column) => used.has(column)), ...used])].flatMap((column) =>
    TRANSLATED.includes(column) && languages.size > 0
      ? Array.from(languages, ([tag, language]) => ({
          column,
          tag,
          header: language === 'default' ? column : `${column}::${language}`,
        }))
      : { column, tag: '', header: column },
  );
  return {
    name,
    columns: columns.map(({ header }) => ({
      header,
      type: TEXT_CELLS,
      width: /^(?:required|read_only)$/.test(header) ? 10 : 30,
    })),
    rows: () =>
      rows.map((row) =>
        columns.map(({ column, tag }) => labelIn(Object.hasOwn(row, column) ? row[column] : undefined, tag)),
      ),
  };
}

/** The workbook, with a sheet of what it lacks. XLSForm tools pass over a sheet that they do not know. */
export function xlsFormFile({ sheets, languages, notes }: XlsForm): Chunks {
  const lacking = notes.map(({ place, message }) => ({ Where: place, 'What differs on a phone': message }));
  return workbookOf([
    sheetOf('survey', sheets.survey, ['type', 'name', 'label'], SURVEY_ORDER, languages),
    sheetOf('choices', sheets.choices, ['list_name', 'name', 'label'], [], languages),
    sheetOf('settings', sheets.settings, [], [], languages),
    ...(notes.length > 0 ? [sheetOf('Not carried over', lacking, [], [], languages)] : []),
  ]);
}
