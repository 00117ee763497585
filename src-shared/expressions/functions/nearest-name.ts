/** The name that `typed` most likely stands for, or null if none is close. */
export function nearestName(typed: string, names: readonly string[]): string | null {
  const wanted = typed.toLowerCase();
  let nearest: string | null = null;
  let least = Math.max(2, Math.floor(wanted.length / 3)) + 1;
  for (const name of names) {
    if (Math.abs(name.length - wanted.length) >= least) continue;
    const distance = editDistance(wanted, name);
    if (distance < least) [nearest, least] = [name, distance];
  }
  return nearest;
}

function editDistance(from: string, to: string): number {
  let costs = Array.from({ length: to.length }, (_, column) => column + 1);
  for (let row = 0; row < from.length; row += 1) {
    let diagonal = row;
    let left = row + 1;
    costs = costs.map((above, column) => {
      left = Math.min(above + 1, left + 1, diagonal + (from[row] === to[column] ? 0 : 1));
      diagonal = above;
      return left;
    });
  }
  return costs.at(-1) ?? from.length;
}
