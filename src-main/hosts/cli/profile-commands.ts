import { basename } from 'node:path';
import type { Command } from 'commander';
import type { ProfileImport } from '../../../src-shared/operations/profiles';
import { labelIn } from '../../../src-shared/profile/label';
import { activeFields, profileJsonSchema } from '../../../src-shared/profile/profile';
import { counted } from '../../../src-shared/text/wording';
import { importFile } from '../../bundles/import-file';
import type { Workspace } from '../../workspace/workspace';
import { addExportCommand } from './profile-export';
import { filesBeside, readInput } from './read-input';
import type { Terminal } from './terminal';

function describeImport({
  label,
  outcome,
  entities,
  fields,
  lookups,
  changes,
  warnings = [],
  bundle,
}: ProfileImport): string[] {
  const size = [counted(entities, 'entity', 'entities'), counted(fields, 'field'), counted(lookups, 'lookup')];
  const about = bundle
    ? [`${bundle.name} ${bundle.version}${bundle.author && `, by ${bundle.author}`}`, bundle.comment]
    : [];
  return [
    ...about.filter(Boolean),
    `${label}: ${outcome} (${size.join(', ')})`,
    ...[...changes, ...(bundle?.changes ?? [])].map((change) => `  ${change}`),
    ...warnings.flatMap(({ summary, records }) => [summary, ...records.map((record) => `  ${record}`)]),
  ];
}

function showCode({ bundle }: ProfileImport): string[] {
  return bundle?.code.flatMap(({ path, text }) => ['', `--- ${path}`, text]) ?? [];
}

function listProfiles({ profiles, list, settings }: Workspace, terminal: Terminal): void {
  const { language } = settings.current;
  const listed = profiles.all().map(({ key, label, models }) => ({
    key,
    label: labelIn(label, language),
    entities: models.map((model) => ({
      key: model.key,
      label: labelIn(model.label, language),
      records: list.count(model, {}),
      fields: activeFields(model.entity).map((field) => ({ ...field, label: labelIn(field.label, language) })),
    })),
  }));
  const lines = listed.flatMap(({ label, entities }) => [
    label,
    ...entities.map(
      (each) => `  ${each.label}: ${counted(each.fields.length, 'field')}, ${counted(each.records, 'record')}`,
    ),
  ]);
  terminal.result(
    listed,
    lines.length > 0 ? lines : ['There are no profiles. Add one with "fieldstone profile import FILE".'],
  );
}

export function addProfileCommands(program: Command, terminal: Terminal): void {
  const profile = program.command('profile').description('import, export and list profiles');

  profile
    .command('import')
    .description(
      'read an XLSForm (.xlsx, .xls), an STDM configuration (.stc), a profile (.json) or a bundle (.fieldstone)',
    )
    .argument('<file>')
    .option('--copy', 'add a copy where a profile of that name exists, and do not update it')
    .option('--dry-run', "say what would happen, show a bundle's code, and write nothing")
    .option('--trust', "let a bundle's extensions and scripts run")
    .action((file: string, { copy, dryRun, trust }: { copy?: boolean; dryRun?: boolean; trust?: boolean }) =>
      terminal.withWorkspace(async (workspace) => {
        const existing = copy ? 'copy' : 'update';
        const profiles = await importFile(workspace, readInput(file), basename(file), {
          existing,
          dryRun,
          trust,
          beside: filesBeside(file),
        });
        const unmet = profiles.flatMap(({ bundle }) => bundle?.unmet ?? []);
        for (const message of unmet) terminal.warn(`Not met: ${message}`);
        if (unmet.length > 0) process.exitCode = 1;
        for (const { label, notes } of profiles) {
          for (const { place, message } of notes) terminal.warn(`Note: ${label}, ${place}: ${message}`);
        }
        terminal.result({ profiles }, [
          ...profiles.flatMap(describeImport),
          ...(dryRun ? [...profiles.flatMap(showCode), 'Nothing was written.'] : []),
        ]);
      }),
    );

  addExportCommand(profile, terminal);

  profile
    .command('list')
    .description('list the profiles and their entities')
    .action(() => terminal.withWorkspace((workspace) => listProfiles(workspace, terminal)));

  profile
    .command('schema')
    .description("print the profile format's JSON Schema")
    .action(() => console.log(JSON.stringify(profileJsonSchema(), null, 2)));
}
