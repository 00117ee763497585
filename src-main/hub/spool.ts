import { randomUUID } from 'node:crypto';
import { type FileHandle, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { PacketSource } from '../sync/packet/read-packet';

const IN_MEMORY = 2 ** 20;
const CHUNK = 2 ** 18;

/** A sealed packet on its way in or out. A large one waits in a file, so that slow links do not use up the memory. */
export class Spool implements PacketSource {
  size = 0;
  private held: Uint8Array[] = [];
  private file: FileHandle | undefined;

  private constructor(readonly name: string) {}

  static async of(bytes: AsyncIterable<Uint8Array>, name: string): Promise<Spool> {
    const spool = new Spool(name);
    try {
      for await (const chunk of bytes) await spool.append(chunk);
      return spool;
    } catch (error) {
      await spool.close();
      throw error;
    }
  }

  async *read(start: number, end: number): AsyncGenerator<Uint8Array> {
    if (!this.file) return yield Buffer.concat(this.held).subarray(start, end);
    for (let at = start; at < end; at += CHUNK) {
      const chunk = Buffer.alloc(Math.min(CHUNK, end - at));
      await this.file.read(chunk, 0, chunk.length, at);
      yield chunk;
    }
  }

  async close(): Promise<void> {
    await this.file?.close();
  }

  private async append(chunk: Uint8Array): Promise<void> {
    this.held.push(chunk);
    if ((this.size += chunk.length) <= IN_MEMORY) return;
    if (!this.file) {
      const path = join(tmpdir(), `fieldstone-hub-${randomUUID()}`);
      this.file = await open(path, 'ax+', 0o600);
      // With no name, it is gone however the process ends.
      await rm(path);
    }
    await this.file.appendFile(Buffer.concat(this.held.splice(0)));
  }
}
