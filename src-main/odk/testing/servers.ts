import { answerOf } from '../../../src-shared/fields/values';
import { labelIn } from '../../../src-shared/profile/label';
import { sectionsAround } from '../../../src-shared/profile/profile';
import { writePlaces } from '../../../src-shared/geometry/odk-places';
import { workbookOf } from '../../imports/testing/importing';
import { csv, key, uuid, zipOf } from './household';

// What the servers would export, had a phone sent these records of a form that was imported from an XLSForm.

const nameOf = (field) => field.originalName ?? field.key;
const fieldsOf = (model) => [...model.fields.values()].filter(({ type }) => type !== 'keys');

function onPhone(value, field, { context }) {
  if (value === undefined) return '';
  if (field.type === 'geometry') return writePlaces(value);
  if (field.type === 'signature') return 'scan.jpg';
  if (field.type === 'time') return `${value}.000+03:00`;
  // ODK Collect writes a condition's result as a digit.
  return typeof value === 'boolean' ? String(Number(value)) : [answerOf(value, field, context)].flat().join(' ');
}

function tablesOf(model, rows, columnsOf, tiesOf, name, tables = {}) {
  const own = fieldsOf(model).filter(({ type }) => type !== 'children');
  const lines = rows.map((row, index) => [
    ...own.flatMap((field) => columnsOf(field, row.values[field.key], model)),
    ...tiesOf(row, index + 1),
  ]);
  if (lines.length > 0)
    tables[name] = [lines[0].map(([header]) => header), ...lines.map((line) => line.map(([, cell]) => cell))];
  for (const field of fieldsOf(model).filter(({ type }) => type === 'children')) {
    const path = [...sectionsAround(model.entity, field.section).map((section) => section.key), nameOf(field)].join(
      '/',
    );
    const inner = rows.flatMap((row, index) =>
      (row.values[field.key] ?? []).map(({ values }, place) => ({
        values,
        key: `${row.key}/${path}[${place + 1}]`,
        parent: { key: row.key, index: index + 1, name },
      })),
    );
    tables[nameOf(field)] = [['PARENT_KEY', 'KEY']];
    tablesOf(model.related(field.entity), inner, columnsOf, tiesOf, nameOf(field), tables);
  }
  return tables;
}

const numbered = (records) => records.map((values, index) => ({ values, key: key(index + 1) }));

export function centralZip(model, records) {
  const columnsOf = (field, value, own) => {
    const header = [...sectionsAround(own.entity, field.section).map((section) => section.key), nameOf(field)].join(
      '-',
    );
    const text = onPhone(value, field, own);
    if (field.shape !== 'point') return [[header, text]];
    return ['Latitude', 'Longitude', 'Altitude', 'Accuracy'].map((axis, index) => [
      `${header}-${axis}`,
      text.split(' ')[index] ?? '',
    ]);
  };
  const tiesOf = (row) => [
    row.parent ? ['PARENT_KEY', row.parent.key] : ['SubmissionDate', new Date().toISOString()],
    ['KEY', row.key],
  ];
  const tables = Object.entries(tablesOf(model, numbered(records), columnsOf, tiesOf, ''));
  return zipOf({
    ...Object.fromEntries(tables.map(([name, rows]) => [`form${name && '-'}${name}.csv`, csv(rows)])),
    'media/scan.jpg': 'scan',
  });
}

/** With labels for the headers and the options, as KoboToolbox exports unless it is told otherwise. */
export function koboWorkbook(model, records) {
  const columnsOf = (field, value, own) => {
    const header = field.mode === 'hidden' ? nameOf(field) : labelIn(field.formattedLabel ?? field.label, '');
    if (!field.lookup) return [[header, onPhone(value, field, own)]];
    const { options } = own.context.options(field.lookup);
    const chosen = [value ?? []].flat().map((code) => options.find((option) => option.code === code));
    // A label that the cascade cannot tell from another is refused, which has a test of its own.
    const twin = ({ label, attributes }) => JSON.stringify([label, attributes]);
    const worded = (option) =>
      options.some((other) => other !== option && other.label === option.label && twin(other) === twin(option))
        ? option.code
        : labelIn(option.label, '');
    const ticks = options.map((option) => [
      `${header}/${labelIn(option.label, '')}`,
      value ? Number(chosen.includes(option)) : '',
    ]);
    return [[header, chosen.map(worded).join(' ')], ...(field.type === 'multi_choice' ? ticks : [])];
  };
  const tiesOf = (row, index) => [
    row.parent ? ['_parent_index', row.parent.index] : ['_uuid', uuid(index)],
    ['_index', index],
  ];
  const tables = Object.entries(tablesOf(model, numbered(records), columnsOf, tiesOf, 'Form')).filter(
    ([, rows]) => rows.length > 1,
  );
  return workbookOf(
    Object.fromEntries(tables.map(([name, rows]) => [name.length > 31 ? `${name.slice(0, 28)}...` : name, rows])),
  );
}
