import { z } from 'zod';
import { LANGUAGES } from '../language/languages';
import { needs } from './operation';

export interface OpenedBundle {
  fileName: string;
  base64: string;
}

export const desktopOperations = {
  /** The bundle that was last opened in the system's file manager. It is given once. */
  'desktop.takeBundle': needs('thisComputer', 'signIn').takes({}).reads<OpenedBundle | null>(),
  /** Puts the menus into the window's language. */
  'desktop.setLanguage': needs('thisComputer')
    .takes({ language: z.enum(LANGUAGES) })
    .reads(),
};
