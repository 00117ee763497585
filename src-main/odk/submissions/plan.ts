import { FieldstoneError } from '../../../src-shared/errors';
import type { ImportOptions } from '../../../src-shared/operations/imports';
import { labelIn } from '../../../src-shared/profile/label';
import { counted, quoted } from '../../../src-shared/text/wording';
import { targetNamed } from '../../imports/match-columns';
import type { Plan } from '../../imports/plan';
import type { Watch } from '../../jobs/watch';
import { entityLabel, type EntityModel, rootModelOf } from '../../profiles/entity-model';
import type { DataFile } from '../../tables/data-file';
import { headerKey } from '../../tables/header';
import { holdsFiles } from './answer-reader';
import { Media } from './media';
import { PhoneForm } from './phone-form';
import { planTable, type TablePlan } from './table-plan';
import { assignTables, fitOf, type Found, submissionTables, tablesBeside } from './tables';

/** What a plan has besides, where its file holds submissions from phones. */
export interface Submissions {
  main: TablePlan;
  form: PhoneForm;
  media: Media;
  /** The file's values replace those of records that it has made before. */
  overwrites: boolean;
}

const plansIn = (plan: TablePlan): TablePlan[] => [plan, ...plan.children.flatMap((child) => plansIn(child.plan))];

/** The table whose rows become records of the entity, or undefined if this is an ordinary import after all. */
function mainTable(file: DataFile, model: EntityModel, found: Found[], sheet: string | undefined): Found | undefined {
  const root = rootModelOf(model);
  const isNamed = ({ part }: Found): boolean =>
    sheet === undefined || part.sheet === null || headerKey(part.sheet) === headerKey(sheet);
  const repeats = found.filter(({ system }) => system.parent >= 0);
  if (model !== root) {
    const own = assignTables(root, repeats, root).get(model);
    if (own?.system.source === 'ODK Central') return own;
    if (!found.some(isNamed)) return undefined;
    throw new FieldstoneError(
      'bad_input',
      `${file.name} holds submissions. Import it into ${entityLabel(root)}, and the ${entityLabel(model)} rows come with them.`,
    );
  }
  const [best] = found
    .filter((each) => each.system.parent < 0 && isNamed(each))
    .toSorted((a, b) => fitOf(b, model) - fitOf(a, model));
  const [rows] = best || sheet !== undefined ? [] : assignTables(root, repeats, root).keys();
  if (!rows) return best;
  throw new FieldstoneError(
    'bad_input',
    `${file.name} holds only the ${entityLabel(rows)} rows of its submissions. Import the form's main table with this one beside it, or the whole zip.`,
  );
}

function notesOn(main: TablePlan, unused: Found[]): string[] {
  const plans = plansIn(main);
  const tables = plans
    .slice(1)
    .map(({ part, rowCount }) => `${quoted(part.sheet ?? '')} (${counted(rowCount, 'row')})`);
  const whole = main.system.source === 'ODK Central' ? 'the zip with all data tables' : 'the XLS export';
  return [
    ...(tables.length > 0 ? [`The rows of repeats are read from ${new Intl.ListFormat('en-GB').format(tables)}.`] : []),
    ...plans.flatMap(({ model, absent }) =>
      absent.lacking.map(
        (key) =>
          `The table of ${quoted(labelIn(model.fields.get(key)?.label, model.context.language))} did not come with this file, so the records have none of those rows. Importing ${whole} adds them, also later.`,
      ),
    ),
    ...unused.map(({ part }) => `The table ${quoted(part.sheet ?? '')} fits no repeat of this form, and is left out.`),
  ];
}

/** Plans the import of an export of ODK Central or KoboToolbox. Undefined for any other file. */
export function planSubmissions(
  file: DataFile,
  model: EntityModel,
  options: ImportOptions,
  watch: Watch,
): Plan | undefined {
  const inFile = submissionTables(file, model);
  const found = mainTable(file, model, inFile, options.sheet);
  if (!found) return undefined;
  const root = rootModelOf(model);
  const isCentral = found.system.source === 'ODK Central';
  const others = [...inFile, ...(isCentral ? tablesBeside(file, model) : [])].filter(
    (each) => each !== found && each.system.parent >= 0,
  );
  const ofRepeats = assignTables(model, others, root);
  // KoboToolbox gives a repeat its sheet only once it has a row.
  const main = planTable(model, found, { ofRepeats, isWhole: !isCentral && others.length > 0 }, options, watch);
  const plans = new Map(plansIn(main).map((plan) => [plan.model.entity.key, plan]));
  const form = new PhoneForm(root, {
    // Rows with no table of their own are stored already, or come as JSON in a file of rejected rows.
    hasColumn: (entity, key) => plans.get(entity)?.reading.targets.includes(key) ?? true,
    lacksRows: (entity, key) =>
      plans.get(entity)?.absent.lacking.includes(key) ?? (model !== root && !plans.has(entity)),
  });
  const wantsFiles = [...plans.values()].some(({ answers }) => answers.some(({ field }) => holdsFiles(field)));
  const media = new Media(wantsFiles ? file : undefined, watch);
  file.attachments = media.files;
  const unused =
    model === root
      ? others.filter((each) => each.sample.length > 0 && ![...plans.values()].some(({ part }) => part === each.part))
      : [];
  const match = options.match === undefined ? undefined : targetNamed(model, options.match);
  return {
    ...main,
    match: match !== undefined && model.fields.has(match) ? match : undefined,
    notes: [...notesOn(main, unused).map((message) => ({ row: null, message })), ...main.notes],
    submissions: { main, form, media, overwrites: options.again === true },
  };
}
