import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Command } from 'commander';
import { FieldstoneError } from '../../../src-shared/errors';
import type { ProfileImport } from '../../../src-shared/operations/profiles';
import { labelIn } from '../../../src-shared/profile/label';
import { activeFields, profileJsonSchema } from '../../../src-shared/profile/profile';
import { counted } from '../../../src-shared/text/wording';
import { checkProfileFileSize, readProfileFile } from '../../profiles/profile-file';
import type { Workspace } from '../../workspace/workspace';
import type { Terminal } from './terminal';

function readFile(path: string): Buffer {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found || found.isDirectory()) throw new FieldstoneError('not_found', `There is no file ${path}.`);
  checkProfileFileSize(found.size, basename(path));
  return readFileSync(path);
}

function describeImport({ label, outcome, entities, fields, lookups, changes }: ProfileImport): string[] {
  const size = [counted(entities, 'entity', 'entities'), counted(fields, 'field'), counted(lookups, 'lookup')];
  return [`${label}: ${outcome} (${size.join(', ')})`, ...changes.map((change) => `  ${change}`)];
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
  const profile = program.command('profile').description('import and list profiles');

  profile
    .command('import')
    .description('read an STDM configuration (.stc) or a profile (.json)')
    .argument('<file>')
    .option('--copy', 'add a copy where a profile of that name exists, and do not update it')
    .option('--dry-run', 'say what would happen, and write nothing')
    .action((file: string, { copy, dryRun }: { copy?: boolean; dryRun?: boolean }) =>
      terminal.withWorkspace((workspace) => {
        const incoming = readProfileFile(readFile(file), basename(file));
        const profiles = workspace.importProfiles(incoming, { existing: copy ? 'copy' : 'update', dryRun });
        for (const { label, notes } of profiles) {
          for (const { place, message } of notes) terminal.warn(`Note: ${label}, ${place}: ${message}`);
        }
        terminal.result({ profiles }, [
          ...profiles.flatMap(describeImport),
          ...(dryRun ? ['Nothing was written.'] : []),
        ]);
      }),
    );

  profile
    .command('list')
    .description('list the profiles and their entities')
    .action(() => terminal.withWorkspace((workspace) => listProfiles(workspace, terminal)));

  profile
    .command('schema')
    .description("print the profile format's JSON Schema")
    .action(() => console.log(JSON.stringify(profileJsonSchema(), null, 2)));
}
