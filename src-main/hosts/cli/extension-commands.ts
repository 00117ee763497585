import type { Command } from 'commander';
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
    .description('list the modules, their targets and their problems')
    .action(() =>
      terminal.withWorkspace(async ({ extensions, inspector }) => {
        const modules = await inspector.summaries();
        const lines = modules.flatMap(({ file, state, targets, error, warnings }) => [
          `${file}: ${state} (${targets.map(({ profile, entity }) => `${profile}, ${entity}`).join('; ') || 'no targets'})`,
          ...[error ?? [], warnings].flat().map((problem) => `  ${problem}`),
        ]);
        terminal.result(modules, lines.length > 0 ? lines : [`There are no modules in ${extensions.path}.`]);
      }),
    );
}
