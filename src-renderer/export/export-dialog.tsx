import { Checkbox, Fieldset, Group, Radio, Select, Stack } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { create } from 'zustand';
import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import { type ExportFormat, type ExportReport, GEOGRAPHIC_FORMATS } from '../../src-shared/operations/exports';
import type { Transfer } from '../../src-shared/operations/jobs';
import { BY_CREATION, type ListQuery } from '../../src-shared/operations/records';
import { counted, quoted } from '../../src-shared/text/wording';
import { useLabel } from '../core/app-state';
import type { EntityView } from '../core/entity-view';
import { useRead } from '../core/queries';
import { saveFile } from '../core/transfer';
import { useJob } from '../core/use-job';
import { FormDialog } from '../parts/form-dialog';
import { JobProgress } from '../parts/job-progress';
import { toast } from '../parts/toast';
import { PhoneNotes } from './phone-notes';

const FORMATS: Record<ExportFormat, [name: string, about: string]> = {
  xlsx: ['Excel workbook (.xlsx)', 'Numbers and dates keep their types, and child records get sheets of their own.'],
  csv: [
    'CSV (.csv)',
    'Any program reads it. Excel takes the zeros off 00123 as it opens one, so prefer a workbook there.',
  ],
  tsv: ['Tab-separated text (.tsv)', 'As CSV, with tabs between the cells.'],
  json: ['JSON (.json)', 'A list of records, with child records inside them.'],
  jsonl: ['JSON Lines (.jsonl)', 'One record a line.'],
  gpkg: ['GeoPackage (.gpkg)', 'For QGIS and other GIS programs. The coordinates are as surveyed.'],
  geojson: ['GeoJSON (.geojson)', 'For web maps. The coordinates are in WGS 84.'],
  kml: ['KML (.kml)', 'For Google Earth. The coordinates are in WGS 84.'],
};

type Scope = 'all' | 'shown' | 'template' | 'xlsform';

/** The last choices, which the next export starts with. */
const useChoices = create(() => ({ format: 'xlsx' as ExportFormat, labels: true }));

/** An entity's fields, with those of its child records. */
function allFields(view: EntityView, fields = view.fields): Field[] {
  return fields.flatMap((field) => {
    const rows = field.type === 'children' && view.related(field.entity);
    return rows ? allFields(rows) : field;
  });
}

function tell({ records, attachments, missing }: ExportReport): void {
  const files = attachments > 0 ? ` and ${counted(attachments, 'attachment')}` : '';
  toast({ level: 'success', message: `Exported ${counted(records, 'record')}${files}.` });
  if (missing.length === 0) return;
  const names = missing.slice(0, 3).map(quoted).join(', ') + (missing.length > 3 ? '…' : '');
  const lost = counted(missing.length, 'attachment is', 'attachments are');
  toast({ level: 'warning', message: `${lost} not in this workspace, and so not in the zip: ${names}` });
}

interface Props {
  view: EntityView;
  query: ListQuery;
  columns: string[];
  /** The list shows only some of the entity's records. */
  narrowed: boolean;
  onClose(): void;
}

export function ExportDialog({ view, query, columns, narrowed, onClose }: Props): ReactNode {
  const { where } = view;
  const label = useLabel();
  const choices = useChoices();
  const shapes = view.fields.filter(({ type }) => type === 'geometry');
  const [scope, setScope] = useState<Scope>(narrowed ? 'shown' : 'all');
  const [geometry, setGeometry] = useState(shapes[0]?.key);
  const [wantsFiles, setWantsFiles] = useState(false);
  const [withoutSecrets, setWithoutSecrets] = useState(false);
  const all = useRead('records.counts', { profile: where.profile }).data?.find(({ entity }) => entity === where.entity);
  const first = { offset: 0, limit: 1, columns: [], sort: { field: BY_CREATION, descending: false } };
  const shown = useRead('records.list', { ...where, ...query, ...first }).data?.total;
  const records = useJob('exports.records', ({ file, ...report }) => {
    saveFile(file);
    tell(report);
    onClose();
  });
  const finish = ({ file }: { file: Transfer }): void => {
    saveFile(file);
    onClose();
  };
  const template = useJob('exports.template', finish);
  const xlsform = useJob('exports.xlsform', finish);

  const formats = (Object.keys(FORMATS) as ExportFormat[]).filter(
    (each) => shapes.length > 0 || !GEOGRAPHIC_FORMATS.includes(each),
  );
  const format = scope !== 'template' && formats.includes(choices.format) ? choices.format : 'xlsx';
  const isMap = GEOGRAPHIC_FORMATS.includes(format);
  const included = {
    all: view.fields,
    shown: view.fields.filter(({ key }) => columns.includes(key)),
    template: [],
    xlsform: [],
  }[scope];
  const fields = allFields(view, included);
  const secrets = fields.filter((field) => typeOf(field).secret);
  const hasFiles = fields.some(({ type }) => ['photo', 'file', 'documents'].includes(type));
  const job = scope === 'template' ? template : scope === 'xlsform' ? xlsform : records;
  const { labels } = choices;
  const start = (): void => {
    if (scope === 'xlsform') return xlsform.mutate(where);
    if (scope === 'template') return template.mutate({ ...where, labels });
    const options = { format, labels, withoutSecrets, attachments: wantsFiles && hasFiles, ...(isMap && { geometry }) };
    records.mutate({ ...where, ...options, ...(scope === 'shown' && { query, columns }) });
  };
  const amount = (count: number | undefined): string =>
    count === undefined ? 'The records' : counted(count, 'record');

  return (
    <FormDialog title={`Export ${view.label}`} action="Export" size={560} work={job} onSubmit={start} onClose={onClose}>
      <Fieldset variant="unstyled" disabled={job.isPending}>
        <Stack gap="md">
          <Radio.Group label="What" value={scope} onChange={(chosen) => setScope(chosen as Scope)}>
            <Stack gap={8} mt={6}>
              <Radio
                value="all"
                label="Everything"
                description={`${amount(all?.records)} with every field, oldest first`}
              />
              <Radio
                value="shown"
                label="The list as it is shown"
                description={`${amount(shown)} in ${counted(columns.length, 'column')}, in the list's order`}
              />
              <Radio
                value="template"
                label="A blank template"
                description="A workbook with dropdowns, to fill in and import"
              />
              <Radio
                value="xlsform"
                label="The form, for phones"
                description="An XLSForm for ODK or KoboToolbox. Its submissions can be imported."
              />
            </Stack>
          </Radio.Group>
          {scope === 'xlsform' ? (
            <PhoneNotes where={where} />
          ) : (
            <>
              <Select
                label="Format"
                description={FORMATS[format][1]}
                disabled={scope === 'template'}
                data={formats.map((value) => ({ value, label: FORMATS[value][0] }))}
                maxDropdownHeight={300}
                value={format}
                onChange={(chosen) => useChoices.setState({ format: chosen as ExportFormat })}
              />
              {isMap && shapes.length > 1 && (
                <Select
                  label="Shape"
                  data={shapes.map((field) => ({ value: field.key, label: label(field.label) }))}
                  value={geometry}
                  onChange={(chosen) => setGeometry(chosen ?? undefined)}
                />
              )}
              <Radio.Group
                label="Choices and links"
                description="Either can be imported again. Codes stay the same when a label is changed or translated."
                value={labels ? 'labels' : 'codes'}
                onChange={(chosen) => useChoices.setState({ labels: chosen === 'labels' })}
              >
                <Group my={6}>
                  <Radio value="labels" label="As labels" />
                  <Radio value="codes" label="As codes" />
                </Group>
              </Radio.Group>
            </>
          )}
          {hasFiles && (
            <Checkbox
              label="Include attachments"
              description="The export is then a zip, with the photos and documents beside the records."
              checked={wantsFiles}
              onChange={(event) => setWantsFiles(event.currentTarget.checked)}
            />
          )}
          {secrets.length > 0 && (
            <Checkbox
              label="Leave secrets out"
              description={`Otherwise anyone who has the file can read ${secrets.map((field) => label(field.label)).join(', ')}.`}
              checked={withoutSecrets}
              onChange={(event) => setWithoutSecrets(event.currentTarget.checked)}
            />
          )}
        </Stack>
      </Fieldset>
      {job.isPending && <JobProgress progress={job.progress} />}
    </FormDialog>
  );
}
