import { counted } from '../../../src-shared/text/wording';
import { deliver } from '../../exports/export-records';
import { toXlsForm, xlsFormFile } from '../../odk/export/xlsform';
import type { EntityModel } from '../../profiles/entity-model';
import type { Workspace } from '../../workspace/workspace';
import type { Terminal } from './terminal';

/** Writes an entity's form for phones, and lists what differs there. */
export async function exportXlsForm(
  workspace: Workspace,
  terminal: Terminal,
  model: EntityModel,
  to: Parameters<typeof deliver>[0],
): Promise<void> {
  await workspace.extensions.ready();
  const form = toXlsForm(workspace, model);
  const { notes } = form;
  await deliver(to, xlsFormFile(form));
  for (const { place, message } of notes) terminal.warn(`${place}: ${message}`);
  if (typeof to !== 'string') return;
  terminal.result({ profile: model.profile.key, entity: model.entity.key, file: to, format: 'xlsform', notes }, [
    `Wrote an XLSForm to ${to}`,
    ...(notes.length > 0
      ? [
          `${counted(notes.length, 'thing differs', 'things differ')} on a phone. The workbook's last sheet lists them too.`,
        ]
      : []),
  ]);
}
