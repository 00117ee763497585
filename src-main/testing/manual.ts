import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? [name.slice(0, -3)] : []));

export const pageText = (page) => readFileSync(`docs/${page}.md`, 'utf8');

/** A page's fenced blocks in one language. */
export const examplesIn = (page, language) =>
  [...pageText(page).matchAll(/^```(\w*)\n([^]*?)^```/gm)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]);

/** The cells of the table rows under a heading, without the table's own head. */
export const rowsUnder = (page, heading) =>
  pageText(page)
    .split(/^#+ /m)
    .find((section) => section.startsWith(`${heading}\n`))
    .split('\n')
    .filter((line) => line.startsWith('|'))
    .slice(2)
    .map((line) =>
      line
        .split(/(?<!\\)\|/)
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
