import { isDeepStrictEqual } from 'node:util';
import type { Label } from '../../../src-shared/profile/label';
import { plainText } from '../../../src-shared/text/markup';
import { humanise } from '../../../src-shared/text/wording';
import { MEDIA } from './headers';
import type { Item } from './outline';
import type { Reading } from './reading';

export interface Wording {
  label: Label;
  hint?: Label;
  formattedLabel?: Label;
  formattedHint?: Label;
  description?: Label;
}

export const labelFromName = (name: string): string => humanise(name) || name;

/** One of an item's texts, with keys for the names that it quotes. */
export function textIn(
  item: Item,
  column: string,
  { languages, logic }: Reading,
  change = plainText,
): Label | undefined {
  return languages.text(item.row, column, (text) => change(logic.withKeys(text, item, item.row, column)));
}

/** A question with only a hint is labelled by it, and one with neither by its name. */
export function wordingOf(item: Item, reading: Reading): Wording {
  const { row } = item;
  const both = (column: string): [plain?: Label, formatted?: Label] => {
    const [plain, written] = [textIn(item, column, reading), textIn(item, column, reading, (text) => text)];
    return [plain, plain && !isDeepStrictEqual(plain, written) ? written : undefined];
  };
  const own = both('label');
  const [[label, formattedLabel], [hint, formattedHint]] = own[0] ? [own, both('hint')] : [both('hint'), []];
  if (MEDIA.some((column) => row.texts.has(column)))
    reading.findings.note(row, 'The picture, sound or video that goes with the label is not shown.');
  const description = textIn(item, 'guidance_hint', reading);
  return { label: label ?? labelFromName(item.name), hint, formattedLabel, formattedHint, description };
}
