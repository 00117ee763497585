import * as fc from 'fast-check';
import { expect } from 'vitest';

const CPU_LIMIT_MS = 10_000;
const MEMORY_LIMIT_MB = 500;

/** `FIELDSTONE_MUTATIONS` multiplies the number of cases, and `FIELDSTONE_SEED` gives other ones. */
export const runs = (count) => ({
  seed: Number(process.env.FIELDSTONE_SEED ?? 10),
  numRuns: count * Number(process.env.FIELDSTONE_MUTATIONS ?? 1),
  endOnFailure: true,
});

/** Evenly spread, where fast-check's own numbers favour the ends of their range. */
const place = fc.noBias(fc.nat());

const AWKWARD = [
  '',
  ' ',
  '__proto__',
  'constructor',
  '-1',
  '0',
  '1e999',
  '99999999999999999999',
  '\0',
  '\ud800',
  '\u202e',
];
const scrap = (words) => fc.oneof(fc.constantFrom(...AWKWARD, ...words), fc.string({ unit: 'binary', maxLength: 8 }));

/** One of the samples, cut into `pieces`, with a few of those dropped, swapped, replaced or repeated many times. */
export function mutatedText(samples, pieces, words = []) {
  const kind = fc.constantFrom('drop', 'borrow', 'borrow', 'replace', 'replace', 'insert', 'repeat', 'cut');
  const edit = fc.tuple(kind, place, place, scrap(words), fc.constantFrom(2, 3, 200, 5000));
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 4 }))
    .map(([sample, edits]) => {
      const parts = sample.match(pieces);
      for (const [how, first, second, text, times] of edits) {
        const at = first % (parts.length || 1);
        if (how === 'drop') parts.splice(at, 1 + (second % 3));
        if (how === 'borrow') parts[at] = parts[second % parts.length] ?? '';
        if (how === 'replace') parts[at] = text;
        if (how === 'insert') parts.splice(at, 0, text);
        if (how === 'repeat' && parts.join('').length < 1e6 && (parts[at] ?? '').length < 1000)
          parts.splice(
            at,
            0,
            parts
              .slice(at, at + 1 + (second % 3))
              .join('')
              .slice(0, 1000)
              .repeat(times),
          );
        if (how === 'cut' && second % 4 === 0) parts.length = at;
      }
      return parts.join('');
    });
}

const placesIn = (holder) =>
  Object.entries(holder).flatMap(([key, value]) => [
    [holder, key],
    ...(value && typeof value === 'object' ? placesIn(value) : []),
  ]);

/** A copy of `sample` with a few values, at any depth, dropped, repeated, or replaced by others. */
export function mutatedJson(sample) {
  const other = fc.oneof(scrap([]), fc.constantFrom(null, true, -1, 0, 0.5, 1e21, [], {}, [[]], [null]));
  const edit = fc.tuple(fc.constantFrom('drop', 'borrow', 'alike', 'alike', 'replace', 'repeat'), place, place, other);
  return fc.array(edit, { minLength: 1, maxLength: 2 }).map((edits) => {
    const copy = structuredClone(sample);
    for (const [how, first, second, value] of edits) {
      const places = placesIn(copy);
      if (places.length === 0) break;
      const [holder, key] = places[first % places.length];
      // A value of the same type gets past the schema, to the checks behind it.
      const lenders = places.filter(([each, name]) => how !== 'alike' || typeof each[name] === typeof holder[key]);
      const [lender, name] = lenders[second % lenders.length];
      if (how === 'drop' && Array.isArray(holder)) holder.splice(Number(key), 1);
      else if (how === 'drop') delete holder[key];
      else if (how === 'repeat' && Array.isArray(holder)) holder.push(structuredClone(holder[key]));
      else holder[key] = structuredClone(how === 'replace' ? value : lender[name]);
    }
    return copy;
  });
}

/** The limits are on the processor's time, which a busy machine does not lengthen, and on the peak of memory. */
export async function withinLimits(work) {
  const [cpu, peak] = [process.cpuUsage(), process.resourceUsage().maxRSS];
  const result = await work();
  expect(process.cpuUsage(cpu).user / 1000).toBeLessThan(CPU_LIMIT_MS);
  expect((process.resourceUsage().maxRSS - peak) / 1024).toBeLessThan(MEMORY_LIMIT_MB);
  return result;
}

/** A refusal that a person can act on, and not a failure of the program that has been given a message. */
export function expectClear(error, type) {
  if (!(error instanceof type) || error.code === 'internal') throw error;
  const told = [error.message, ...(error.details ?? []).map(({ message }) => message)].join('\n');
  expect(told).not.toMatch(/Cannot read prop|is not a function\b(?! that)|is not iterable|call stack|\[object Object]/);
}
