import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** A packaged app is an archive, from which no program can be started. So esbuild's own lies beside it. */
export function findUnpackedCompiler(appPath: string): void {
  const { platform, arch } = process;
  const folder = join(`${appPath}.unpacked`, 'node_modules', '@esbuild', `${platform}-${arch}`);
  const program = join(folder, platform === 'win32' ? 'esbuild.exe' : 'bin/esbuild');
  if (existsSync(program)) process.env.ESBUILD_BINARY_PATH = program;
}
