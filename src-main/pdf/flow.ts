/** Something that is never cut by the end of a page. It knows its own left edge. */
export interface Strip {
  height: number;
  draw(top: number): void;
  /** It stays on one page with what follows, if a page can hold both. */
  keep?: boolean;
  /** Drawn again above it when it starts a page. */
  heading?: Strip[];
}

/** A gap shrinks to nothing at the end of a page. */
export type Piece = Strip | { gap: number; keep?: boolean } | { beside: Piece[][] } | { pageBreak: true };

export type Page = { strip: Strip; top: number }[];

interface Cursor {
  page: number;
  y: number;
}

/** Columns that take up less of a page than this are not split. */
const KEPT_COLUMNS = 0.3;

export function heightOf(pieces: Piece[]): number {
  return pieces.reduce((sum, piece) => {
    if ('beside' in piece) return sum + Math.max(0, ...piece.beside.map(heightOf));
    return sum + ('gap' in piece ? piece.gap : 'height' in piece ? piece.height : 0);
  }, 0);
}

const isKept = (piece: Piece | undefined): boolean => piece !== undefined && 'keep' in piece && piece.keep === true;

/** Deals pieces out to pages of one height. There is always at least one. */
export function paginate(all: Piece[], height: number): Page[] {
  const pages: Page[] = [[]];

  /** The room that the piece at `from` needs, with all that is kept with it. */
  function needed(pieces: Piece[], from: number): number {
    let sum = 0;
    for (let at = from, piece = pieces[at]; piece && sum <= height; piece = pieces[++at]) {
      const whole = heightOf([piece]);
      const isSplit = 'beside' in piece && whole > height * KEPT_COLUMNS;
      sum += isSplit && 'beside' in piece ? Math.max(...piece.beside.map((column) => needed(column, 0))) : whole;
      if (!isKept(piece)) break;
    }
    return sum;
  }

  function place(pieces: Piece[], start: Cursor): Cursor {
    let { page, y } = start;
    const put = (strip: Strip): void => {
      (pages[page] ??= []).push({ strip, top: y });
      y += strip.height;
    };
    for (const [index, piece] of pieces.entries()) {
      if ('gap' in piece) y += piece.gap;
      else if ('pageBreak' in piece) [page, y] = [page + Number(y > 0), 0];
      else {
        const heading = ('heading' in piece && piece.heading) || [];
        const own = 'beside' in piece ? needed([piece], 0) : piece.height;
        const together = isKept(pieces[index - 1]) ? own : needed(pieces, index);
        const room = together + heightOf(heading) <= height ? together : own;
        if (y > 0 && y + room > height + 0.01) {
          [page, y] = [page + 1, 0];
          if (heightOf(heading) + own <= height) heading.forEach(put);
        }
        if ('beside' in piece) {
          const ends = piece.beside.map((column) => place(column, { page, y }));
          ({ page, y } = ends.reduce((a, b) => (b.page > a.page || (b.page === a.page && b.y > a.y) ? b : a)));
        } else put(piece);
      }
    }
    return { page, y };
  }

  place(all, { page: 0, y: 0 });
  return pages.filter((page, index) => page.length > 0 || pages.length === index + 1);
}
