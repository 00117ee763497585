import type { ReactNode } from 'react';
import { plainText, readMarkup } from '../../src-shared/text/markup';
import classes from './formatted.module.css';

const FAMILIES = {
  red: /red|crimson|maroon/,
  orange: /orange|yellow|gold|brown/,
  green: /green|lime|teal|olive/,
  blue: /blue|navy|cyan|aqua/,
  purple: /purple|violet|magenta|fuchsia|pink|indigo/,
};

/** An author's colour was chosen for a white screen, so the nearest that reads well in both schemes stands in. */
function familyOf(colour: string | undefined): string | undefined {
  const digits = /^#([\da-f]{3}|[\da-f]{6})$/.exec(colour ?? '')?.[1];
  if (!digits) return Object.entries(FAMILIES).find(([, names]) => names.test(colour ?? ''))?.[0];
  const [red = 0, green = 0, blue = 0] = [0, 1, 2].map((at) => parseInt(digits.charAt((at * digits.length) / 3), 16));
  if (Math.max(red, green, blue) - Math.min(red, green, blue) < 3) return undefined;
  if (blue >= red - 2 && blue > green) return red > green + 3 ? 'purple' : 'blue';
  if (green > red) return 'green';
  return green > blue + 4 ? 'orange' : 'red';
}

/** A label or a hint, formatted unless a rule has since given it other words. */
export function formatted(text: string, markup: string | undefined): ReactNode {
  if (markup === undefined || plainText(markup) !== text.trim()) return text;
  return readMarkup(markup).map((run, index) => (
    <span
      key={index}
      className={classes.run}
      data-strong={run.strong}
      data-emphasis={run.emphasis}
      data-underline={run.underline}
      data-heading={run.heading}
      data-shift={run.shift}
      data-colour={familyOf(run.colour)}
    >
      {run.text}
    </span>
  ));
}
