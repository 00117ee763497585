import type { unitOperations } from '../../src-shared/operations/units';
import { fieldContext } from '../../src-shared/profile/context';
import { guessLayout } from '../units/guess-layout';
import { importUnits, readUnitTable } from '../units/import';
import { saveUnits } from '../units/save';
import { unitUsage } from '../units/usage';
import type { Handlers } from './handlers';

export const unitHandlers: Handlers<typeof unitOperations> = {
  'units.save'(input, { app, workspace, origin }) {
    const version = saveUnits(workspace, input, origin);
    app.changed('profiles', 'records');
    return { version };
  },

  'units.usage'(input, { workspace }) {
    const { profile } = workspace.profiles.get(input.profile);
    return unitUsage(workspace.database, profile, fieldContext(profile, workspace.settings.current.language));
  },

  'units.import'({ profile, fileName, base64, layout, dryRun }, { app, workspace, origin }) {
    const table = readUnitTable(Buffer.from(base64, 'base64'), fileName);
    const report = importUnits(workspace, {
      profile,
      table,
      layout: layout ?? guessLayout(table),
      dryRun,
      origin: { ...origin, source: 'import' },
    });
    if (report.written) app.changed('profiles', 'records');
    return report;
  },
};
