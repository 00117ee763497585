import { Fragment, type ReactNode } from 'react';
import type { Bar } from '../../src-shared/operations/review';
import { figures } from '../../src-shared/text/wording';
import classes from './charts.module.css';

export interface ChartProps {
  /** What it shows, for those who cannot see it. */
  name: string;
  bars: Bar[];
  /** With it, each count is also given as a share. */
  total?: number;
}

export function shareText(count: number, total: number): string {
  const percent = total === 0 ? 0 : (count / total) * 100;
  if (percent > 0 && percent < 0.5) return figures('<1%');
  return figures(percent >= 99.5 && percent < 100 ? '>99%' : `${Math.round(percent)}%`);
}

/** A count that is not nothing must not look like nothing. */
export const barLength = (count: number, most: number): string | number =>
  count === 0 ? 0 : `max(2px, ${(count / most) * 100}%)`;

export function BarChart({ name, bars, total }: ChartProps): ReactNode {
  const most = Math.max(1, ...bars.map(({ count }) => count));
  const spoken = bars.map(({ label, count }) => `${label}: ${count.toLocaleString()}`).join('; ');
  return (
    <div className={`${classes.chart} ${classes.rows}`} role="img" aria-label={`${name}. ${spoken}`}>
      {bars.map(({ label, count }, index) => (
        <Fragment key={index}>
          <span className={classes.label} title={label} dir="auto">
            {label}
          </span>
          <div className={classes.track}>
            <div className={classes.bar} style={{ width: barLength(count, most) }} />
          </div>
          <span className={classes.count}>{count.toLocaleString()}</span>
          <span className={classes.share}>{total !== undefined && shareText(count, total)}</span>
        </Fragment>
      ))}
    </div>
  );
}
