import { spawn } from 'node:child_process';
import { electronPackage, electronPath, hasDisplay } from '../../../bin/desktop-support.js';
import { builtPath } from '../out-folder';

/** Why no window can open here, or null if one should. */
export function windowObstacle(): string | null {
  if (!hasDisplay()) return 'There is no display';
  if (!electronPackage()) return 'Electron is not installed';
  return electronPath() ? null : 'Electron\'s binary is missing ("npx install-electron" fetches it)';
}

/** Runs the desktop host until it quits. Returns its exit code, or null if Electron itself did not start. */
export function runWindow(folder: string, extensionsFolder: string | undefined): Promise<number | null> {
  const { ELECTRON_RUN_AS_NODE: _inherited, ...env } = process.env;
  const args = [
    builtPath('..'),
    `--workspace=${folder}`,
    ...(extensionsFolder ? [`--extensions=${extensionsFolder}`] : []),
    // Chromium refuses to start as root with its process sandbox on.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ];
  const child = spawn(electronPath() ?? '', args, { env, stdio: ['ignore', 'pipe', 'pipe'] });
  // The desktop host prints a line once it runs. Before that, stderr is only Chromium's account of why it did not.
  let started = false;
  child.stdout.on('data', (chunk: Buffer) => {
    started ||= chunk.toString().trim() !== '';
    process.stdout.write(chunk);
  });
  child.stderr.on('data', (chunk: Buffer) => started && process.stderr.write(chunk));
  const quit = (): void => {
    started = true;
    child.kill();
  };
  process.once('SIGINT', quit).once('SIGTERM', quit);
  return new Promise((resolve) => {
    const done = (code: number | null): void => {
      process.off('SIGINT', quit).off('SIGTERM', quit);
      resolve(started ? (code ?? 1) : null);
    };
    child.once('error', () => done(null)).once('exit', done);
  });
}
