/** A shape's points, lines or rings in Web Mercator, each as `x, y, x, y…`. */
export type Outline = number[][];

/** Little-endian doubles: each list's length, and then its numbers. */
export function packOutline(outline: Outline): Buffer {
  const bytes = Buffer.allocUnsafe(8 * outline.reduce((sum, list) => sum + list.length + 1, 0));
  let at = 0;
  for (const list of outline) {
    at = bytes.writeDoubleLE(list.length, at);
    for (const number of list) at = bytes.writeDoubleLE(number, at);
  }
  return bytes;
}

export function unpackOutline(bytes: Buffer): Outline {
  const outline: Outline = [];
  for (let at = 0; at < bytes.length;) {
    const end = at + 8 + 8 * bytes.readDoubleLE(at);
    const list: number[] = [];
    for (at += 8; at < end; at += 8) list.push(bytes.readDoubleLE(at));
    outline.push(list);
  }
  return outline;
}
