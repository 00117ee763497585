// A large set of records is an array with a 1 at the row number of each.

/** Its length lets marks be compared four at a time. */
export const roomFor = (lastNum: number): Uint8Array => new Uint8Array((lastNum + 4) & ~3);

/** The row numbers that are marked, up to `most` of them. */
export function* marked(marks: Uint8Array, most = Infinity): Generator<number> {
  const bytes = Buffer.from(marks.buffer, marks.byteOffset, marks.length);
  for (let [num, count] = [bytes.indexOf(1), 0]; num >= 0 && count < most; count += 1, num = bytes.indexOf(1, num + 1))
    yield num;
}
