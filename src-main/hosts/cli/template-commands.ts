import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Command } from 'commander';
import type { Template } from '../../../src-shared/documents/template';
import { FieldstoneError } from '../../../src-shared/errors';
import { comparableName } from '../../../src-shared/profile/names';
import { quoted } from '../../../src-shared/text/wording';
import { jsonBytes } from '../../bundles/parts';
import { readTemplateFor } from '../../documents/template-file';
import { TemplateStore } from '../../documents/template-store';
import { listTemplates, saveTemplate } from '../../documents/templates';
import type { Workspace } from '../../workspace/workspace';
import { readInput } from './read-input';
import type { Terminal } from './terminal';

/** Templates of two entities can have one name, so the key goes first. */
function named(workspace: Workspace, profile: string, name: string): Template {
  const all = new TemplateStore(workspace).of(workspace.profiles.get(profile).key);
  const by = (part: 'key' | 'label'): Template[] =>
    all.filter((each) => comparableName(each[part]) === comparableName(name));
  const [template, other] = by('key').length > 0 ? by('key') : by('label');
  if (template && !other) return template;
  const cause = template ? 'Several templates are called' : 'There is no template';
  const keys = all.length > 0 ? ` Choose from: ${all.map(({ key }) => key).join(', ')}.` : '';
  throw new FieldstoneError('not_found', `${cause} ${quoted(name)}.${keys}`);
}

export function addTemplateCommands(program: Command, terminal: Terminal): void {
  const group = program
    .command('template')
    .description("list, import, export and delete a profile's document templates");
  const command = (name: string, description: string): Command =>
    group.command(name).description(description).argument('<profile>');

  command('list', 'list the templates, with their mistakes').action((profile: string) =>
    terminal.withWorkspace((workspace) => {
      const all = listTemplates(workspace, workspace.profiles.get(profile));
      const lines = all.flatMap(({ key, label, entity, mistakes }) => [
        `${label} (${key}), for ${entity}`,
        ...mistakes.map(({ place, message }) => `  ${place}: ${message}`),
      ]);
      terminal.result(all, lines.length > 0 ? lines : ['There are no templates. Every entity has its record sheet.']);
    }),
  );

  command('import', 'add a template, or replace the one with its key')
    .argument('<file>')
    .action((profile: string, file: string) =>
      terminal.withWorkspace((workspace) => {
        const stored = workspace.profiles.get(profile);
        const template = readTemplateFor(stored, readInput(file), basename(file));
        saveTemplate(workspace, stored, template, workspace.origin('import'));
        const { key, label, entity } = template;
        terminal.result({ key, label, entity }, [`Saved ${quoted(label)}`]);
      }),
    );

  command('export', 'write a template as JSON')
    .argument('<template>')
    .argument('<file>')
    .action((profile: string, name: string, file: string) =>
      terminal.withWorkspace((workspace) => {
        const template = named(workspace, profile, name);
        writeFileSync(file, jsonBytes(template));
        terminal.result({ key: template.key, file }, [`Wrote ${file}`]);
      }),
    );

  command('delete', 'delete a template')
    .argument('<template>')
    .action((profile: string, name: string) =>
      terminal.withWorkspace((workspace) => {
        const { key, label } = named(workspace, profile, name);
        new TemplateStore(workspace).delete(workspace.profiles.get(profile).key, key, workspace.origin('import'));
        terminal.result({ key }, [`Deleted ${quoted(label)}`]);
      }),
    );
}
