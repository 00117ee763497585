import { create } from 'zustand';

export type DialogName =
  | 'newWorkspace'
  | 'openWorkspace'
  | 'restoreWorkspace'
  | 'joinRegistry'
  | 'newProfile'
  | 'importProfile'
  | 'exportProfile';

export const useOpenDialog = create<DialogName | null>(() => null);

export function showDialog(name: DialogName | null): void {
  useOpenDialog.setState(name, true);
}
