import { needs } from './operation';

export interface OpenedBundle {
  fileName: string;
  base64: string;
}

export const desktopOperations = {
  /** The bundle that was last opened in the system's file manager. It is given once. */
  'desktop.takeBundle': needs('thisComputer', 'signIn').takes({}).reads<OpenedBundle | null>(),
};
