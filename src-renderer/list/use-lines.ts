import { type CSSProperties, type RefObject, useLayoutEffect, useState } from 'react';
import { flushSync } from 'react-dom';

/** Chromium draws nothing past 2^25 device pixels, and rounds positions past 2^24. A million rows need more. */
const tallest = (): number => Math.floor(Math.min(16e6, 30e6 / devicePixelRatio));

interface Layout {
  scroller: RefObject<HTMLElement | null>;
  count: number;
  height: number;
  /** How many lines are drawn beyond each end of the view. */
  spare: number;
  /** The height of what sticks to the top. */
  head?: number;
}

export interface Lines {
  /** Those to draw, each with its distance from the top of the box. */
  drawn: { index: number; start: number }[];
  /** For the box that holds them, inside the scroller. */
  box: CSSProperties;
  /** Scrolls no further than it takes to show a line. */
  reveal(index: number): void;
}

/** The lines in view, of any number that are all one height. Where they would be too tall a page, scrolling is geared up. */
export function useLines({ scroller, count, height, spare, head = 0 }: Layout): Lines {
  const [{ top, view }, setPlace] = useState({ top: 0, view: 0 });
  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element) return undefined;
    const measure = (): void => setPlace({ top: element.scrollTop, view: element.clientHeight });
    const follow = (): void => flushSync(measure);
    const sizes = new ResizeObserver(measure);
    sizes.observe(element);
    element.addEventListener('scroll', follow, { passive: true });
    measure();
    return () => {
      sizes.disconnect();
      element.removeEventListener('scroll', follow);
    };
  }, [scroller]);

  const whole = head + count * height;
  const boxHeight = Math.min(whole, tallest());
  const gear = whole > boxHeight ? (whole - view) / (boxHeight - view) : 1;
  /** How much of the whole is above the view. */
  const passedAt = (scrolled: number): number => Math.min(Math.round(scrolled * gear), Math.max(0, whole - view));
  const passed = passedAt(top);
  const first = Math.max(0, Math.floor(passed / height) - spare);
  const end = Math.min(count, Math.ceil((passed + view - head) / height) + spare);
  const shift = gear === 1 ? 0 : Math.round(top) - passed;
  return {
    drawn: Array.from({ length: Math.max(0, end - first) }, (_, step) => ({
      index: first + step,
      start: head + (first + step) * height + shift,
    })),
    box: { position: 'relative', height: boxHeight, ...(gear > 1 && { overflowY: 'clip', overflowAnchor: 'none' }) },
    reveal(index) {
      const element = scroller.current;
      if (!element) return;
      const [least, most] = [head + (index + 1) * height - view, index * height];
      const now = passedAt(element.scrollTop);
      if (now > most) element.scrollTo({ top: Math.floor(most / gear) });
      else if (now < least) element.scrollTo({ top: Math.ceil(least / gear) });
    },
  };
}
