/** A stretch of text in one style. */
export interface Run {
  text: string;
  strong?: boolean;
  emphasis?: boolean;
  underline?: boolean;
  heading?: boolean;
  shift?: 'sub' | 'super';
  /** As it was written: a name, or `#rrggbb`. */
  colour?: string;
}

type Style = Omit<Run, 'text'> & { hidden?: boolean };

const TAG_STYLES: Record<string, Style> = {
  b: { strong: true },
  strong: { strong: true },
  i: { emphasis: true },
  em: { emphasis: true },
  u: { underline: true },
  sub: { shift: 'sub' },
  sup: { shift: 'super' },
};
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', nbsp: '\u00a0' };

// Every stretch is bounded, so that a long text full of unpaired marks is still read quickly.
const MARK = new RegExp(
  [
    String.raw`\\(?<escaped>[\\*_#[<&:$])`,
    String.raw`\$\{[^{}]{0,200}\}|https?://[^\s<*]+`,
    String.raw`&(?<entity>amp|lt|gt|quot|nbsp);`,
    String.raw`<(?<closes>/?)(?<tag>b|strong|i|em|u|sub|sup|span|font|big|small|center|div|p|br|h[1-6])(?<attributes>[\s/][^<>]{0,300})?>`,
    String.raw`^(?:#{2,6}[ \t]*|#(?! *(?:of|de)\b) *(?=[^\d\s#]))(?<heading>[^\n#][^\n]*)`,
    String.raw`\[(?<link>[^[\]\n]{1,300})\]\((?<address>(?:https?:|mailto:|tel:|www\.)[^\s()]{1,2000})\)`,
    // Authors leave spaces inside double stars, which ODK allows. A single star between spaces is a product.
    String.raw`(?<stars>\*{2,3}|\*(?!\s))(?<starred>(?:\\.|[^\n*\\])(?:\\.|[^\n\\]){0,2000}?)(?<!(?<!\\)\*)(?<!\s(?!\*\*))\k<stars>(?!\*)`,
    String.raw`(?<![\p{L}\p{N}_])(?<bars>_{1,2})(?<barred>[^\s_][^\n]{0,2000}?)(?<![\s_\\])\k<bars>(?![\p{L}\p{N}_}])`,
  ].join('|'),
  'gimu',
);

function tagStyle(tag: string, attributes: string): Style {
  const colour = /(?<!-)color\s*[:=]\s*["'“”]?\s*(#?\w+)/i.exec(attributes)?.[1]?.toLowerCase();
  return {
    ...(Object.hasOwn(TAG_STYLES, tag) && TAG_STYLES[tag]),
    ...(/^h\d/.test(tag) && { heading: true }),
    ...(colour && { colour }),
    ...(/font-weight\s*:\s*bold/i.test(attributes) && { strong: true }),
    ...(/display\s*:\s*none/i.test(attributes) && { hidden: true }),
  };
}

/**
 * Reads the Markdown and the few HTML tags that XLSForm labels have. Nothing else is markup, so no text can bring
 * in a script, a picture or a link: a link reads as its words and its address.
 */
export function readMarkup(source: string): Run[] {
  const runs: Run[] = [];
  const tags: { tag: string; style: Style }[] = [];
  const add = (text: string, outer: Style): void => {
    const { hidden, ...style } = Object.assign({}, outer, ...tags.map((open) => open.style)) as Style;
    if (text !== '' && !hidden) runs.push({ text, ...style });
  };
  const readTag = (tag: string, closes: boolean, attributes: string, style: Style): void => {
    const isBlock = /^(p|div|h\d)$/.test(tag) && runs.at(-1)?.text.endsWith('\n') === false;
    if (tag === 'br' || isBlock) add('\n', style);
    const open = tags.findLastIndex((each) => each.tag === tag);
    if (closes && open >= 0) tags.length = open;
    else if (!closes && tag !== 'br' && tags.length < 20) tags.push({ tag, style: tagStyle(tag, attributes) });
  };
  const read = (text: string, style: Style): void => {
    let reached = 0;
    for (const match of text.matchAll(MARK)) {
      const { escaped, entity, closes, tag, attributes = '', heading, link, address } = match.groups ?? {};
      const { stars, starred, bars, barred } = match.groups ?? {};
      const [marks = '', marked] = [stars ?? bars, starred ?? barred];
      add(text.slice(reached, match.index), style);
      reached = match.index + match[0].length;
      if (tag) readTag(tag.toLowerCase(), closes === '/', attributes, style);
      else if (heading && !style.heading) read(heading, { ...style, heading: true });
      else if (link) add(link === address ? link : `${link} (${address})`, style);
      else if (marked)
        read(marked, {
          ...style,
          ...(marks.length > 1 && { strong: true }),
          ...(marks.length !== 2 && { emphasis: true }),
        });
      else add(escaped ?? ENTITIES[entity?.toLowerCase() ?? ''] ?? match[0], style);
    }
    add(text.slice(reached), style);
  };
  read(source, {});
  return runs;
}

export function plainText(source: string): string {
  return readMarkup(source)
    .map(({ text }) => text)
    .join('')
    .trim();
}

/** An answer that is quoted in formatted text stays as it was typed. */
export function escapeMarkup(text: string): string {
  return text.replace(/[\\*_#[<&]|:(?=\/\/)|\$(?=\{)/g, '\\$&');
}
