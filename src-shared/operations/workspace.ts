import { z } from 'zod';
import type { Rights, Role } from '../accounts/rights';
import type { Person } from '../fields/field-context';
import { type Settings, settingsSchema } from '../settings';
import { needs } from './operation';

export interface RecentWorkspace {
  name: string;
  folder: string;
}

export interface AppState {
  version: string;
  /** Null for a window on another computer. */
  folder: string | null;
  settings: Settings;
  users: Person[];
  user: { id: string; name: string; email: string | null; role: Role };
  rights: Rights;
  organisation: string;
  idleMinutes: number;
}

/** Where this computer keeps workspaces. */
export interface Places {
  recent: RecentWorkspace[];
  /** Where a new workspace goes unless the user says otherwise. */
  suggestedParent: string;
  canChooseFolder: boolean;
}

const folder = z.string().trim().min(1);

export const workspaceOperations = {
  'app.state': needs('signIn').takes({}).reads<AppState>(),
  'app.places': needs('thisComputer').takes({}).reads<Places>(),
  'app.chooseFolder': needs('thisComputer').takes({ title: z.string() }).reads<string | null>(),
  'workspace.create': needs('thisComputer')
    .takes({ parent: folder, name: settingsSchema.shape.workspaceName, samples: z.boolean() })
    .gives(),
  'workspace.open': needs('thisComputer').takes({ folder }).gives(),
  'workspace.addSamples': needs('changeDefinitions', 'extensions').takes({}).gives(),
  'settings.update': needs('signIn').takes(settingsSchema.partial().shape).gives<Settings>(),
};
