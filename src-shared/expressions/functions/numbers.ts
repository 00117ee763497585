import { digitsOf } from '../../fields/exact-number';
import { toNumber } from '../convert';
import { type Definition, eager, type FunctionTable, typed } from './definition';

const PLACES_LIMIT = 30;

const ofNumber = (apply: (number: number) => number): Definition => typed(1, toNumber, apply);

/** Halves go up, as in XPath. The point is moved in the digits, because 1.005 * 100 falls short of 100.5. */
function round(number: number, places: number): number {
  if (!Number.isFinite(number)) return number;
  if (Number.isNaN(places) || Math.abs(places) > PLACES_LIMIT) return NaN;
  const shifted = Math.round(Number(`${digitsOf(number)}e${places}`));
  return Number.isFinite(shifted) ? Number(`${digitsOf(shifted)}e${-places}`) : number;
}

export const numberFunctions: FunctionTable = {
  number: ofNumber((number) => number),
  int: ofNumber(Math.trunc),
  round: eager(1, 2, ([number = null, places = 0]) => round(toNumber(number), Math.trunc(toNumber(places)))),
  floor: ofNumber(Math.floor),
  ceiling: ofNumber(Math.ceil),
  abs: ofNumber(Math.abs),
  pow: typed(2, toNumber, Math.pow),
  sqrt: ofNumber(Math.sqrt),
  exp: ofNumber(Math.exp),
  exp10: ofNumber((power) => 10 ** power),
  log: ofNumber(Math.log),
  log10: ofNumber(Math.log10),
  sin: ofNumber(Math.sin),
  cos: ofNumber(Math.cos),
  tan: ofNumber(Math.tan),
  asin: ofNumber(Math.asin),
  acos: ofNumber(Math.acos),
  atan: ofNumber(Math.atan),
  atan2: typed(2, toNumber, Math.atan2),
  pi: eager(0, 0, () => Math.PI),
};
