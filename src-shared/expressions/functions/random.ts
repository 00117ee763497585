import { v4 } from 'uuid';
import { toNumber } from '../convert';
import { RANDOM_ID_LIMIT } from '../limits';
import { type Row, Rows, type Scope } from '../scope';
import { eager, type FunctionTable } from './definition';

const PARK_MILLER_MODULUS = 2 ** 31 - 1;
const PARK_MILLER_MULTIPLIER = 16_807;

const draw = (scope: Scope, length: number, below: number): number[] =>
  Array.from({ length }, () => Math.floor(scope.random() * below));

/** The generator that the ODK XForms specification names for a seeded shuffle. */
function parkMiller(seed: number): () => number {
  let state = Number.isFinite(seed) ? Math.trunc(seed) % PARK_MILLER_MODULUS : 0;
  if (state <= 0) state += PARK_MILLER_MODULUS - 1;
  return () => {
    state = (state * PARK_MILLER_MULTIPLIER) % PARK_MILLER_MODULUS;
    return (state - 1) / (PARK_MILLER_MODULUS - 1);
  };
}

/** Fisher and Yates's shuffle, inside out. */
function shuffled(rows: readonly Row[], random: () => number): Row[] {
  const result: Row[] = [];
  for (const row of rows) {
    const place = Math.max(0, Math.floor(random() * (result.length + 1)));
    result.push(result[place] ?? row);
    result[place] = row;
  }
  return result;
}

export const randomFunctions: FunctionTable = {
  random: eager(0, 0, (_, scope) => scope.random()),
  uuid: eager(0, 1, ([length], scope) => {
    if (length === undefined) return v4({ random: Uint8Array.from(draw(scope, 16, 256)) });
    const count = toNumber(length);
    const digits = count <= RANDOM_ID_LIMIT ? draw(scope, count, 36) : [];
    return digits.map((digit) => digit.toString(36).toUpperCase()).join('');
  }),
  randomize: eager(1, 2, ([rows = null, seed], scope) => {
    if (!(rows instanceof Rows)) return rows;
    return new Rows(shuffled(rows.rows, seed === undefined ? () => scope.random() : parkMiller(toNumber(seed))));
  }),
};
