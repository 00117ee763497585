import { createWriteStream } from 'node:fs';
import { chmod, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { FieldstoneError } from '../../src-shared/errors';

/** A file's content, a piece at a time. */
export type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

const statOf = (path: string): Promise<Awaited<ReturnType<typeof stat>> | null> => stat(path).catch(() => null);

/** Writes all of a file or none of it, so an earlier one under that name survives a failure. */
export async function writeWhole(path: string, content: Chunks): Promise<void> {
  const earlier = await statOf(path);
  if (earlier?.isDirectory()) throw new FieldstoneError('bad_input', `${path} is a folder. Name a file.`);
  if (!(await statOf(dirname(path)))?.isDirectory())
    throw new FieldstoneError('not_found', `There is no folder ${dirname(path)}.`);
  // A pipe or a device must be written to, and not replaced.
  if (earlier && !earlier.isFile()) return pipeline(content, createWriteStream(path));

  const target = earlier ? await realpath(path) : path;
  const partial = join(dirname(target), `.fieldstone-${process.pid}-${Date.now()}.part`);
  const file = await open(partial, 'wx');
  try {
    try {
      if (earlier) await chmod(partial, Number(earlier.mode)).catch(() => {});
      for await (const chunk of content) await file.appendFile(chunk);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(partial, target);
  } finally {
    await rm(partial, { force: true });
  }
}
