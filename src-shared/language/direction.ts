/** Hebrew, Arabic, Syriac, Thaana, N'Ko and their presentation forms. */
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;

/**
 * Sets right-to-left text apart from the sentence around it. Otherwise the digits and punctuation after it join
 * it, and two names change places.
 */
export const isolated = (text: string): string => (RIGHT_TO_LEFT.test(text) ? `\u2068${text}\u2069` : text);

/** For a finished sentence, whose values can be told only by their quotation marks or by their script. */
export function withValuesIsolated(sentence: string): string {
  if (!RIGHT_TO_LEFT.test(sentence)) return sentence;
  const letter = RIGHT_TO_LEFT.source;
  const value = new RegExp(String.raw`(?<=“)[^”]*(?=”)|${letter}(?:${letter}|[ \d/-]+(?=${letter}))*`, 'g');
  return sentence.replace(value, isolated);
}
