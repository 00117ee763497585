import type { ReactNode } from 'react';
import { barLength, type ChartProps } from './bar-chart';
import classes from './charts.module.css';

const MOST_TICKS = 7;

/** The least round number from `most` up, whose half is whole too. */
function topOf(most: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, most)));
  return power * ([1, 2, 4, 6, 8].find((factor) => factor * power >= Math.max(2, most)) ?? 10);
}

/** Counts along a run of days. */
export function ColumnChart({ name, bars }: ChartProps): ReactNode {
  const most = Math.max(0, ...bars.map(({ count }) => count));
  const top = topOf(most);
  const every = Math.ceil(bars.length / MOST_TICKS);
  const peak = bars.findLast(({ count }) => count === most);
  return (
    <div
      className={`${classes.chart} ${classes.plot}`}
      role="img"
      aria-label={`${name}. The most is ${most.toLocaleString()}, on ${peak?.label}.`}
    >
      <div className={classes.scale}>
        {[top, top / 2, 0].map((mark) => (
          <span key={mark}>{mark.toLocaleString()}</span>
        ))}
      </div>
      <div className={classes.columns}>
        {bars.map(({ label, count }) => (
          <div key={label} className={classes.slot} title={`${label}: ${count.toLocaleString()}`}>
            <div className={classes.column} style={{ height: barLength(count, top) }} />
          </div>
        ))}
      </div>
      <div className={classes.ticks}>
        {bars.map(({ label }, index) => (
          <span key={label}>{(bars.length - 1 - index) % every === 0 && label}</span>
        ))}
      </div>
    </div>
  );
}
