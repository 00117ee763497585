import { randomUUID } from 'node:crypto';

/**
 * Makes up to 4,096 ascending UUIDv7s of this moment. The `uuid` package asks the system for random bytes for each
 * id, which costs as much as checking a record.
 */
export function idMaker(): () => string {
  const time = Date.now().toString(16).padStart(12, '0');
  const start = `${time.slice(0, 8)}-${time.slice(8)}-`;
  let count = 0x7000;
  return () => start + (count++).toString(16) + randomUUID().slice(18);
}
