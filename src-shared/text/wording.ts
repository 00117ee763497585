/** `1 record`, `2,300 records`. */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

/** Quotes a user's text inside a message, cut to a length that a message can carry. */
export function quoted(text: string): string {
  return `“${text.length > 60 ? `${text.slice(0, 57)}…` : text}”`;
}

/** One of the app's own words that is only known at run time. The page translates it. See `locales/terms.ts`. */
export const term = (text: string): string => text;

/** Text whose numbers are written the English way. The page rewrites them for its locale. */
export const figures = (text: string): string => text;

/** `first_name` becomes `First name`. */
export function humanise(key: string): string {
  const words = key.replace(/[_\s]+/g, ' ').trim();
  return words.charAt(0).toUpperCase() + words.slice(1);
}
