import { Unreadable } from '../../../src-shared/fields/field-type';
import type { Json } from '../../../src-shared/json';
import { memo } from '../../../src-shared/memo';
import { textsOf } from '../../../src-shared/profile/label';
import type { OptionIndex } from '../../../src-shared/profile/lookup';
import { quoted } from '../../../src-shared/text/wording';
import { optionNames } from '../names';
import { looseText, Spellings } from './header-index';

const labelsOf = memo((index: OptionIndex) => {
  const labels = new Spellings<string>();
  for (const { code, label } of index.options) for (const text of textsOf(label)) labels.add(text, code);
  return labels;
});

/** The codes that a submission's word for an option can mean. A label comes first only where labels were written. */
export function codesFor(text: string, index: OptionIndex, isLabelled: boolean): string[] {
  const code = optionNames(index).codeOf(text);
  const labelled = isLabelled ? labelsOf(index).exactly(text) : [];
  if (labelled.length > 0) return labelled;
  return index.get(code) ? [code] : isLabelled ? labelsOf(index).find(text) : [];
}

/** What fits several options stays as it is, for the cascade to settle. What fits none is refused by its field. */
export function readChoice(text: string, index: OptionIndex, isLabelled: boolean): string {
  const [code, other] = codesFor(text, index, isLabelled);
  return code !== undefined && other === undefined ? code : optionNames(index).codeOf(text);
}

/** Up to two ways in which words fall into whole labels. */
function waysThrough(words: string[], isOption: (text: string) => boolean): string[][] {
  const from: string[][][] = Array.from(words, () => []);
  from.push([[]]);
  for (let start = words.length - 1; start >= 0; start -= 1) {
    for (let end = Math.min(words.length, start + 100); end > start; end -= 1) {
      const rests = from[end] ?? [];
      const text = rests.length > 0 ? words.slice(start, end).join(' ') : '';
      if (text !== '' && isOption(text))
        from[start] = [...(from[start] ?? []), ...rests.map((rest) => [text, ...rest])].slice(0, 2);
    }
  }
  return from[0] ?? [];
}

/** Several choices, from their joined names or labels and from the options whose own columns are ticked. */
export function readChoices(
  summary: string | undefined,
  ticked: string[] | undefined,
  index: OptionIndex,
  isLabelled: boolean,
): Json | Unreadable {
  const read = (text: string): string => readChoice(text, index, isLabelled);
  if (summary === undefined || summary === '') return ticked?.length ? ticked.map(read) : null;
  const words = summary.split(/\s+/);
  const isName = (name: string): boolean => index.get(name) !== undefined || index.sharing(name).length > 0;
  const isOption = (text: string): boolean =>
    isName(optionNames(index).codeOf(text)) || (isLabelled && labelsOf(index).exactly(text).length > 0);
  if (!isLabelled) return words.every(isOption) ? words.map(read) : summary;
  // The summary alone has the order in which they were chosen.
  const ways = waysThrough(words, isOption);
  const fitting = ticked
    ? ways.filter(
        (way) =>
          way.length === ticked.length && ticked.every((text) => way.some((own) => looseText(own) === looseText(text))),
      )
    : ways;
  const [way, other] = fitting;
  if (way && !other) return way.map(read);
  if (ticked && ticked.length > 0 && ticked.join(' ').split(/\s+/).length === words.length) return ticked.map(read);
  if (ways.length < 2) return ways[0]?.map(read) ?? summary;
  return new Unreadable(
    `${quoted(summary)} can be read as several sets of options. Export the submissions with XML values, or with a column for each option.`,
  );
}
