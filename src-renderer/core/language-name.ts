/** A language's name in that language, unless a profile gives it one. */
export function languageName(tag: string, given: Record<string, string> = {}): string {
  if (given[tag]) return given[tag];
  try {
    return new Intl.DisplayNames([tag], { type: 'language' }).of(tag) ?? tag;
  } catch {
    return tag;
  }
}
