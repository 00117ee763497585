import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { PROGRAM } from './program';

/** Starts `fieldstone serve` on a free port of loopback. `stop` gives its exit code. */
export async function startServer(env) {
  const child = spawn(process.execPath, [PROGRAM, 'serve', '--port', '0'], { env: { ...process.env, ...env } });
  const exited = once(child, 'close');
  let [output, warnings] = ['', ''];
  child.stderr.on('data', (chunk) => (warnings += chunk));
  const address = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', (chunk) => {
      const [, found] = /is at (\S+)\n/.exec((output += chunk)) ?? [];
      if (found) resolve(found);
    });
    void exited.then(() => reject(new Error(`The server ended:\n${warnings}`)));
  });
  const stop = async (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    return (await exited)[0];
  };
  return { address, warnings: () => warnings, stop };
}
