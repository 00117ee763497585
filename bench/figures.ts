export const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];

export const line = (name, seconds, rest) =>
  console.log(`  ${name.padEnd(34)} ${seconds.toFixed(seconds < 1 ? 3 : 2).padStart(7)} s   ${rest}`);
