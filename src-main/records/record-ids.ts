import { randomBytes } from 'node:crypto';

const IDS_PER_DRAW = 256;
const RANDOM_BYTES = 8;

/**
 * Makes up to 4,096 ascending UUIDv7s of this moment. The `uuid` package asks the system for random bytes for each
 * id, which costs as much as checking a record.
 */
export function idMaker(): () => string {
  const time = Date.now().toString(16).padStart(12, '0');
  const start = `${time.slice(0, 8)}-${time.slice(8)}-`;
  let [count, random, at] = [0x7000, '', 0];
  return () => {
    if (at === random.length) {
      const bytes = randomBytes(IDS_PER_DRAW * RANDOM_BYTES);
      // The first two bits say which variant of UUID it is.
      for (let first = 0; first < bytes.length; first += RANDOM_BYTES)
        bytes[first] = 0x80 | ((bytes[first] as number) & 0x3f);
      [random, at] = [bytes.toString('hex'), 0];
    }
    return `${start}${(count++).toString(16)}-${random.slice(at, at + 4)}-${random.slice(at + 4, (at += 2 * RANDOM_BYTES))}`;
  };
}
