import { statSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import type { Command } from 'commander';
import { FieldstoneError } from '../../../src-shared/errors';
import { BY_CREATION } from '../../../src-shared/operations/records';
import { counted, quoted } from '../../../src-shared/text/wording';
import { chooseTemplate } from '../../documents/templates';
import { entityLabel, type EntityModel } from '../../profiles/entity-model';
import type { Workspace } from '../../workspace/workspace';
import { addTemplateCommands } from './template-commands';
import type { Terminal } from './terminal';

interface Options {
  template?: string;
  record?: string[];
  all?: boolean;
  each?: boolean;
  preview?: boolean;
  allowFlaws?: boolean;
}

function findRecord({ records }: Workspace, model: EntityModel, name: string): string {
  if (records.find(model, name)) return name;
  const [id, other] = model.context.directory?.findRecords({ entity: model.entity.key }, name) ?? [];
  if (id === undefined)
    throw new FieldstoneError('not_found', `No ${entityLabel(model)} record has the id, code or name ${quoted(name)}.`);
  if (other !== undefined)
    throw new FieldstoneError(
      'bad_input',
      `Several ${entityLabel(model)} records are called ${quoted(name)}. Give an id or a code.`,
    );
  return id;
}

function checkPlace(path: string, isFolder: boolean): void {
  const found = (place: string): boolean | undefined => statSync(place, { throwIfNoEntry: false })?.isDirectory();
  if (!found(dirname(path))) throw new FieldstoneError('not_found', `There is no folder ${dirname(path)}.`);
  if (found(path) === !isFolder) throw new FieldstoneError('refused', `${path} is a ${isFolder ? 'file' : 'folder'}.`);
}

export function addDocumentCommands(program: Command, terminal: Terminal): void {
  program
    .command('document')
    .description('write a PDF of some records, and note it in their history')
    .argument('<profile>')
    .argument('<entity>')
    .argument('<file>', 'a .pdf file, or with --each a folder')
    .option('--template <name>', 'the default is the record sheet')
    .option(
      '--record <record>',
      'an id, a code, a unique value or a name; repeat it for more',
      (name: string, earlier: string[] | undefined) => [...(earlier ?? []), name],
    )
    .option('--all', 'every record, the oldest first')
    .option('--each', 'write one file for each record')
    .option('--preview', 'note nothing in the history')
    .option('--allow-flaws', 'write it even if something does not print properly')
    .action((profile: string, entity: string, path: string, options: Options, command: Command) => {
      const { record, all = false, each = false, preview, allowFlaws } = options;
      if (all === (record !== undefined)) command.error('error: give either --record or --all');
      if (!each && extname(path).toLowerCase() !== '.pdf') command.error('error: name the file .pdf');
      checkPlace(path, each);
      return terminal.withWorkspace(async (workspace) => {
        const model = workspace.profiles.model(profile, entity);
        const chosen = chooseTemplate(workspace, model, options.template);
        const ids =
          record?.map((name) => findRecord(workspace, model, name)) ??
          workspace.list.ids(model, { sort: { field: BY_CREATION, descending: false } });
        if (ids.length === 0) throw new FieldstoneError('not_found', `There are no ${entityLabel(model)} records.`);
        const { saveDocuments } = await import('../../documents/save-document');
        const saving = { ...chosen, model, ids, each, preview, allowFlaws, watch: terminal.watch() };
        const files = await saveDocuments(workspace, saving, path);
        const warnings = files.flatMap(({ flaws }) => flaws.map(({ place, message }) => `${place}: ${message}`));
        for (const warning of new Set(warnings)) terminal.warn(warning);
        terminal.result(
          { template: chosen.template.label, noted: !preview, files },
          files.map(
            ({ file, records, pages }) => `Wrote ${file}: ${counted(records, 'record')}, ${counted(pages, 'page')}`,
          ),
        );
      });
    });
  addTemplateCommands(program, terminal);
}
