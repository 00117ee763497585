import type { Command } from 'commander';
import { ADDITION_LABELS } from '../../../src-shared/operations/additions';
import { allAdditions, describeAddition } from '../../extensions/additions/catalogue';
import { writeStarter } from '../../extensions/authoring';
import type { Terminal } from './terminal';

export function addExtensionCommands(program: Command, terminal: Terminal): void {
  const extension = program.command('extension').description('write and check extension modules');

  extension
    .command('new')
    .description("write a starter module for an entity, with typings for the workspace's fields")
    .argument('<profile>')
    .argument('<entity>')
    .action((profile: string, entity: string) =>
      terminal.withWorkspace(({ extensions, profiles }) => {
        const path = writeStarter(extensions.path, profiles.model(profile, entity), profiles.allModels());
        terminal.result({ path }, [`Wrote ${path}`]);
      }),
    );

  extension
    .command('list')
    .description('list the modules, what they add, and their problems')
    .action(() =>
      terminal.withWorkspace(async ({ extensions, inspector }) => {
        const summaries = await inspector.summaries();
        const additions = allAdditions(extensions).map(describeAddition);
        const modules = summaries.map((module) => ({
          ...module,
          additions: additions.filter(({ address }) => address.file === module.file),
        }));
        const lines = modules.flatMap(({ file, state, targets, additions: added, error, warnings }) => [
          `${file}: ${state} (${targets.map(({ profile, entity }) => `${profile}, ${entity}`).join('; ') || 'no form'})`,
          ...added.map(({ kind, label, place }) => `  ${ADDITION_LABELS[kind]}: ${label} (${place})`),
          ...[error ?? [], warnings].flat().map((problem) => `  ${problem}`),
        ]);
        terminal.result(modules, lines.length > 0 ? lines : [`There are no modules in ${extensions.path}.`]);
      }),
    );
}
