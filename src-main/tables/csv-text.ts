/** Excel reads a file as UTF-8 only if it starts with this. */
export const BOM = '\uFEFF';
/** Apostrophes that the text starts with count too, so that an import can always take exactly one off. */
const LIKE_A_FORMULA = /^'*[=+\-@\t\r]/;
/** Every usual separator, since a spreadsheet picks one by its locale. */
const NEEDS_QUOTES = /[",;|\t\r\n]|^\s|\s$/;

const quote = (text: string): string => (NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** Text as a CSV cell that no spreadsheet takes for a formula. */
export const textCell = (text: string): string => quote(LIKE_A_FORMULA.test(text) ? `'${text}` : text);

export const unguarded = (text: string): string =>
  text.startsWith("'") && LIKE_A_FORMULA.test(text) ? text.slice(1) : text;
