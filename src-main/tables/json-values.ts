import { Tokenizer, TokenParser } from '@streamparser/json';
import { FieldstoneError, messageOf } from '../../src-shared/errors';
import { readNumber } from '../../src-shared/fields/exact-number';
import type { Json } from '../../src-shared/json';
import { LIMITS, overLimit, sizeText } from './limits';
import type { TextFile } from './text-file';

/** A whole number that a JavaScript number would round, such as a long ID, stays its digits. */
class ExactTokenizer extends Tokenizer {
  protected override parseNumber(digits: string): number {
    return (/^-?\d{16,}$/.test(digits) ? (readNumber(digits) ?? digits) : Number(digits)) as number;
  }
}

export interface Found {
  value: Json;
  /** Its key, or its place in its list. */
  key: string | number | undefined;
  /** The key of the list or object that it is in. */
  within: string | number | undefined;
  /** The line on which it ends. */
  line: number;
}

/** The values at some paths of a file of JSON, or of several JSON values in a row, without holding the rest. */
export function* jsonValues(file: TextFile, paths: string[]): Generator<Found> {
  const tokenizer = new ExactTokenizer();
  const parser = new TokenParser({ paths, keepStack: false, separator: '' });
  const found: Found[] = [];
  let [line, unread] = [1, 0];
  tokenizer.onToken = (token) => parser.write(token);
  parser.onValue = ({ value, key, stack }) =>
    found.push({ value: value as Json, key, within: stack.at(-1)?.key, line });
  const attempt = (step: () => void, atEnd = false): void => {
    try {
      step();
    } catch (error) {
      const sign = /Unexpected (?:\w+ \()?(".*?")/.exec(messageOf(error))?.[1];
      const why = atEnd ? 'the file ends too soon' : `${sign ?? 'something'} is out of place`;
      throw new FieldstoneError('bad_file', `${file.name}, line ${line}: this is not valid JSON, since ${why}.`);
    }
  };
  for (const text of file.texts()) {
    for (const piece of text.split(/(?<=\n)/)) {
      attempt(() => tokenizer.write(piece));
      if (piece.endsWith('\n')) line += 1;
    }
    unread = found.length > 0 ? 0 : unread + text.length;
    if (unread > LIMITS.row)
      throw overLimit(
        `${file.name}, line ${line}: a record is`,
        sizeText(LIMITS.row),
        'The file must be a list of records.',
      );
    yield* found.splice(0);
  }
  attempt(() => {
    tokenizer.end();
    if (!parser.isEnded) parser.end();
  }, true);
  yield* found;
}
