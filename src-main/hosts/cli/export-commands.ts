import { extname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { type Command, Option } from 'commander';
import { FieldstoneError, systemCodeOf } from '../../../src-shared/errors';
import { EXPORT_FORMATS, type ExportFormat, type ExportOptions } from '../../../src-shared/operations/exports';
import { BY_CREATION } from '../../../src-shared/operations/records';
import { findNamed } from '../../../src-shared/profile/names';
import { counted, quoted } from '../../../src-shared/text/wording';
import type { Chunks } from '../../files/write-whole';
import { auditExport } from '../../exports/audit-export';
import { UNWATCHED } from '../../jobs/watch';
import { type EntityModel, fieldOf } from '../../profiles/entity-model';
import type { Workspace } from '../../workspace/workspace';
import { interruptible } from './interruptible';
import { ownerOf, type Terminal } from './terminal';

const STDOUT = '-';
const ALIASES: Record<string, string> = { ndjson: 'jsonl', tab: 'tsv', geopackage: 'gpkg' };
const BINARY: string[] = ['xlsx', 'gpkg'];

interface Flags {
  format?: string;
  labels?: boolean;
  secrets: boolean;
  attachments?: boolean;
  view?: string;
  search?: string;
  columns?: string;
  geometry?: string;
  template?: boolean;
}

function formatNamed(name: string): ExportFormat | undefined {
  const plain = name.toLowerCase().replace(/^\./, '');
  return EXPORT_FORMATS.find((format) => format === (ALIASES[plain] ?? plain));
}

/** What the file is to be, from its name and the flags. Wrong usage ends the command. */
function kindOf(
  file: string,
  flags: Flags,
  json: boolean,
  command: Command,
): Pick<ExportOptions, 'format' | 'attachments'> {
  const refuse = (advice: string): never => command.error(`error: ${advice}`);
  const isZip = extname(file).toLowerCase() === '.zip';
  const attachments = isZip || flags.attachments === true;
  const usual = flags.template ? 'xlsx' : json && file === STDOUT ? 'json' : 'csv';
  const named = formatNamed(flags.format ?? extname(isZip ? file.slice(0, -'.zip'.length) : file));
  const format = named ?? (flags.format === undefined && (isZip || file === STDOUT) ? usual : undefined);
  const formats = EXPORT_FORMATS.join(', ');
  if (!format) {
    return refuse(
      flags.format === undefined
        ? `the name ${file} tells no format. End it with one of ${formats}, or give --format`
        : `there is no format '${flags.format}'. Choose from ${formats}`,
    );
  }
  if (flags.template && (format !== 'xlsx' || attachments)) refuse('a template is an .xlsx file');
  if (attachments && !isZip && file !== STDOUT) refuse('attachments go into a zip, so name the file .zip');
  if (file === STDOUT && json && (attachments || !format.endsWith('json')))
    refuse('--json prints one JSON value, so it goes with - only for --format json');
  if (file === STDOUT && process.stdout.isTTY && (attachments || BINARY.includes(format)))
    refuse('that is not text, so name a file or redirect the output');
  return { format, attachments };
}

/** The records and columns that the flags choose. */
function scopeOf(
  { views }: Workspace,
  model: EntityModel,
  flags: Flags,
): Pick<ExportOptions, 'query' | 'columns' | 'geometry'> {
  const saved = views.of(model).map((view) => ({ ...view, key: view.name, label: view.name }));
  const view = flags.view === undefined ? undefined : findNamed(saved, flags.view);
  if (flags.view !== undefined && !view) {
    const names = saved.length > 0 ? ` Choose from: ${saved.map(({ name }) => name).join(', ')}.` : '';
    throw new FieldstoneError('not_found', `There is no saved view ${quoted(flags.view)}.${names}`);
  }
  const { search, sort, filters, columns } = view?.definition ?? {};
  const oldestFirst = view ? undefined : { field: BY_CREATION, descending: false };
  const keyOf = (name: string): string => (findNamed([...model.fields.values()], name) ?? fieldOf(model, name)).key;
  const named = flags.columns
    ?.split(',')
    .filter((name) => !['', 'id'].includes(name.trim()) || model.fields.has(name.trim()))
    .map((name) => keyOf(name.trim()));
  return {
    query: { search: [search, flags.search].join(' ').trim(), sort: sort ?? oldestFirst, filters },
    geometry: flags.geometry === undefined ? undefined : keyOf(flags.geometry),
    columns: named ?? columns?.filter((key) => model.fields.has(key)),
  };
}

async function print(content: Chunks): Promise<void> {
  try {
    await pipeline(content, process.stdout, { end: false });
  } catch (error) {
    // The reader has all that it wanted, as with `| head`.
    if (systemCodeOf(error) !== 'EPIPE') throw error;
  }
}

export function addExportCommands(program: Command, terminal: Terminal): void {
  program
    .command('export')
    .description("write an entity's records to a file, or with - to stdout")
    .argument('<profile>')
    .argument('<entity>')
    .argument('<file>')
    .option(
      '--format <format>',
      `${EXPORT_FORMATS.join(', ')}, or xlsform for the form itself (default: the file's extension)`,
    )
    .option('--labels', 'write labels and names, in place of keys, codes and ids')
    .option('--attachments', 'write a zip with the attached files too, as a name in .zip does')
    .option('--no-secrets', 'leave secret fields out')
    .option('--view <name>', 'only the records and columns of a saved view, in its order')
    .option('--search <words>', 'only the records that a search finds')
    .option('--columns <a,b>', 'only these fields, in this order')
    .option('--geometry <field>', 'the shapes of a geographic format (default: the first geometry field)')
    .addOption(
      new Option('--template', 'write a blank XLSX file to fill in and import').conflicts([
        'view',
        'search',
        'columns',
      ]),
    )
    .action((profile: string, entity: string, file: string, flags: Flags, command: Command) => {
      const to = file === STDOUT ? print : file;
      if (flags.format?.toLowerCase() === 'xlsform') {
        if (Object.keys(flags).length > 2 || !flags.secrets)
          command.error('error: an XLSForm holds no records, so --format xlsform goes with no other option');
        if (file !== STDOUT && extname(file).toLowerCase() !== '.xlsx')
          command.error('error: an XLSForm is an .xlsx file');
        kindOf(file, { ...flags, format: 'xlsx' }, terminal.json, command);
        return terminal.withWorkspace(async (workspace) =>
          (await import('./xlsform-export')).exportXlsForm(
            workspace,
            terminal,
            workspace.profiles.model(profile, entity),
            to,
          ),
        );
      }
      const kind = kindOf(file, flags, terminal.json, command);
      return terminal.withWorkspace(async (workspace) => {
        const { deliver, exportRecords } = await import('../../exports/export-records');
        const model = workspace.profiles.model(profile, entity);
        if (flags.template) {
          const { templateOf } = await import('../../exports/xlsx/template');
          await deliver(to, templateOf(workspace, model, flags));
          if (file !== STDOUT) terminal.result({ file, format: kind.format }, [`Wrote a template to ${file}`]);
          return;
        }
        const options = {
          ...kind,
          ...scopeOf(workspace, model, flags),
          labels: flags.labels,
          withoutSecrets: !flags.secrets,
        };
        // Progress would run into the records on a terminal.
        const watch = file === STDOUT ? UNWATCHED : terminal.watch();
        const report = await interruptible(watch, (watching) => exportRecords(workspace, model, options, to, watching));
        await auditExport(workspace, ownerOf(workspace), model, report.records, kind.format);
        for (const name of report.missing)
          terminal.warn(`The attachment ${quoted(name)} is not in this workspace, and was left out.`);
        const files = kind.attachments ? ` and ${counted(report.attachments, 'attachment')}` : '';
        if (file !== STDOUT)
          terminal.result({ file, format: kind.format, ...report }, [
            `Wrote ${counted(report.records, 'record')}${files} to ${file}`,
          ]);
      });
    });
}
