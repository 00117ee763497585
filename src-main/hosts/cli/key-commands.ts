import { type Command, Option } from 'commander';
import { KEY_TYPES, KEYS_FIELD, type KeyType } from '../../../src-shared/fields/keys';
import { valueAt } from '../../../src-shared/json';
import { quoted } from '../../../src-shared/text/wording';
import type { Terminal } from './terminal';

export function addKeyCommands(program: Command, terminal: Terminal): void {
  program
    .command('key')
    .description("work with a record's free keys")
    .command('set')
    .description('set a key, under the same rules as the form; an empty value removes it')
    .argument('<profile>')
    .argument('<entity>')
    .argument('<record>', "the record's id, title, code or unique value")
    .argument('<name>')
    .argument('<value>')
    .addOption(
      new Option('--type <type>', "the key's type (default: the one that it has, else text)").choices(KEY_TYPES),
    )
    .action(
      (profile: string, entity: string, record: string, name: string, value: string, { type }: { type?: KeyType }) =>
        terminal.withWorkspace(async (workspace) => {
          const model = workspace.profiles.model(profile, entity);
          const named = model.context.directory?.findRecords({ entity: model.entity.key }, record) ?? [];
          const keys = [{ name, value, ...(type && { type }) }];
          const saved = await workspace.runner.submit(
            model,
            { [KEYS_FIELD]: keys },
            workspace.origin('api'),
            named.length === 1 ? named[0] : record,
          );
          terminal.result({ id: saved.id, keys: valueAt(saved.values, KEYS_FIELD) ?? {} }, [
            `Saved ${quoted(saved.title)}.`,
          ]);
        }),
    );
}
