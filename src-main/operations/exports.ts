import { localDate } from '../../src-shared/fields/calendar';
import type { exportOperations } from '../../src-shared/operations/exports';
import type { Transfer } from '../../src-shared/operations/jobs';
import { entityLabel } from '../profiles/entity-model';
import { writeWhole } from '../files/write-whole';
import { auditExport } from '../exports/audit-export';
import type { Workspace } from '../workspace/workspace';
import type { Handlers } from './handlers';

/** Makes a file for the window to fetch, and leaves nothing behind if that fails. */
export async function forWindow<T>(
  { transfers }: Workspace,
  name: string,
  write: (path: string) => Promise<T>,
): Promise<[Transfer, T]> {
  const { file, path } = transfers.create(name);
  try {
    return [file, await write(path)];
  } catch (error) {
    transfers.discard(file.id);
    throw error;
  }
}

export const exportHandlers: Handlers<typeof exportOperations> = {
  async 'exports.records'({ profile, entity, ...options }, { workspace, origin, watch }) {
    const { exportRecords } = await import('../exports/export-records');
    const model = workspace.profiles.model(profile, entity);
    const name = `${entityLabel(model)} ${localDate(new Date())}.${options.attachments ? 'zip' : options.format}`;
    const [file, report] = await forWindow(workspace, name, (path) =>
      exportRecords(workspace, model, options, path, watch),
    );
    await auditExport(workspace, origin.author, model, report.records, options.format);
    return { ...report, file };
  },

  async 'exports.template'({ profile, entity, labels }, { workspace, watch }) {
    watch('Making the template', 0, null);
    const { templateOf } = await import('../exports/xlsx/template');
    const model = workspace.profiles.model(profile, entity);
    const [file] = await forWindow(workspace, `${entityLabel(model)} template.xlsx`, (path) =>
      writeWhole(path, templateOf(workspace, model, { labels })),
    );
    return { file };
  },

  async 'exports.xlsform'({ profile, entity }, { workspace, watch }) {
    watch('Making the form', 0, null);
    const { toXlsForm, xlsFormFile } = await import('../odk/export/xlsform');
    await workspace.extensions.ready();
    const model = workspace.profiles.model(profile, entity);
    const [file] = await forWindow(workspace, `${entityLabel(model)} XLSForm.xlsx`, (path) =>
      writeWhole(path, xlsFormFile(toXlsForm(workspace, model))),
    );
    return { file };
  },

  async 'exports.xlsformNotes'({ profile, entity }, { workspace }) {
    const { toXlsForm } = await import('../odk/export/xlsform');
    await workspace.extensions.ready();
    return toXlsForm(workspace, workspace.profiles.model(profile, entity)).notes;
  },
};
