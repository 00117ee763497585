import { userInfo } from 'node:os';
import { isJsonObject } from '../../src-shared/json';
import { type Settings, settingsSchema } from '../../src-shared/settings';
import { type Database, inTransaction } from '../store/database';
import { readProperty, writeProperty } from '../store/properties';

export function accountName(): string {
  try {
    return userInfo().username || 'Officer';
  } catch {
    // An account can lack an entry in the system's list of users.
    return 'Officer';
  }
}

export class SettingsStore {
  current: Settings;

  constructor(
    private readonly database: Database,
    private readonly folderName: string,
  ) {
    this.current = this.read();
  }

  update(change: Partial<Settings>): Settings {
    inTransaction(this.database, () => {
      const stored = readProperty(this.database, 'settings');
      writeProperty(this.database, 'settings', { ...(isJsonObject(stored) && stored), ...change });
    });
    return this.reload();
  }

  /** Call it after another process, or a rollback, may have changed them. */
  reload(): Settings {
    this.current = this.read();
    return this.current;
  }

  private read(): Settings {
    const defaults: Settings = {
      workspaceName: this.folderName,
      author: accountName(),
      language: 'en',
      interfaceLanguage: null,
      dateFormat: 'locale',
      colourScheme: 'auto',
      logLevel: 'info',
      profile: null,
      columns: {},
    };
    const stored = settingsSchema.partial().strip().safeParse(readProperty(this.database, 'settings'));
    return { ...defaults, ...stored.data };
  }
}
