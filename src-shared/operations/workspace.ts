import { z } from 'zod';
import type { Person } from '../fields/field-context';
import { type Settings, settingsSchema } from '../settings';
import { takes } from './operation';

export interface RecentWorkspace {
  name: string;
  folder: string;
}

export interface AppState {
  version: string;
  folder: string;
  settings: Settings;
  users: Person[];
  recent: RecentWorkspace[];
  /** Where a new workspace goes unless the user says otherwise. */
  suggestedParent: string;
  canChooseFolder: boolean;
}

const folder = z.string().trim().min(1);

export const workspaceOperations = {
  'app.state': takes({}).reads<AppState>(),
  'app.chooseFolder': takes({ title: z.string() }).reads<string | null>(),
  'workspace.create': takes({ parent: folder, name: settingsSchema.shape.workspaceName, samples: z.boolean() }).gives(),
  'workspace.open': takes({ folder }).gives(),
  'workspace.addSamples': takes({}).gives(),
  'users.add': takes({ name: settingsSchema.shape.author }).gives(),
  'settings.update': takes(settingsSchema.partial().shape).gives<Settings>(),
};
