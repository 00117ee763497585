import type { Grant } from '../accounts/sign-ins';

/** How one call reached the core. Each host fills it in, and none decides what a caller may do. */
export interface Line {
  /** The window that calls, whose forms close with it. */
  client: string;
  /** A window's sign-in locks when idle. That of a program expires, and is refreshed. */
  kind: 'window' | 'api';
  /** It is the app's own window or browser tab, on the computer that has the workspace. */
  isLocal: boolean;
  /** The sign-in or API token that came with the call. */
  token: string | undefined;
  /** The caller has signed in, or with null out, and shows this from now on. */
  onGrant(grant: Grant | null): void;
}
