import { createRequire } from 'node:module';

/**
 * A package's main file, as a real one. The desktop app is an archive, from which no program can be started, and
 * from which an ES module does not always load. So `asarUnpack` keeps such packages beside it.
 */
export function unpackedPathOf(name: string): string {
  return createRequire(import.meta.url)
    .resolve(name)
    .replace(/\bapp\.asar(?=[\\/]node_modules[\\/])/, 'app.asar.unpacked');
}
