import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

/** What the desktop app was started with. Its paths are whole. */
export interface Launch {
  workspace?: string;
  extensionsFolder?: string;
  bundle?: string;
}

/** Linux's file managers may give a file's address, and the others give its path. */
function pathOf(argument: string): string {
  try {
    return argument.startsWith('file:') ? fileURLToPath(argument) : resolve(argument);
  } catch {
    // Its absence is then reported as any missing file's is.
    return resolve(argument);
  }
}

/** Chromium and the system add arguments of their own, which are passed over. */
export function readLaunch(args: string[], env: NodeJS.ProcessEnv): Launch {
  const text = { type: 'string' } as const;
  const { values, positionals } = parseArgs({ args, options: { workspace: text, extensions: text }, strict: false });
  const whole = (path: unknown): string | undefined => (path && typeof path === 'string' ? pathOf(path) : undefined);
  return {
    workspace: whole(values.workspace) ?? whole(env.FIELDSTONE_WORKSPACE),
    extensionsFolder: whole(values.extensions),
    bundle: whole(positionals.findLast((argument) => /\.fieldstone$/i.test(argument))),
  };
}
