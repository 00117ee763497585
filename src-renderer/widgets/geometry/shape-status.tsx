import { Anchor, Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Shape } from '../../../src-shared/geometry/shape';
import { requireSystem, systemLabel } from '../../../src-shared/geometry/systems';
import classes from './geometry.module.css';
import { summaryOf } from './shape-summary';
import type { Findings } from './use-findings';

interface Props {
  shape: Shape | null;
  srid: number;
  findings: Findings;
  /** What is wrong, unless the form already says so. */
  message: string | undefined;
  onRepair?(mended: Shape): void;
  onCoordinates?(): void;
}

/** The line under the map. */
export function ShapeStatus({ shape, srid, findings, message, onRepair, onCoordinates }: Props): ReactNode {
  const { mended, isFaulty, isRefused } = findings;
  return (
    <div className={classes.status}>
      <Text size="xs" role="status" flex={1} c={shape ? undefined : 'dimmed'}>
        {shape && !isFaulty && <span>{summaryOf(shape)}</span>}
        {message && (
          <span className={classes.finding} data-refused={isRefused || !shape || undefined}>
            {message}
          </span>
        )}
        {!shape && !message && 'No shape yet'}
      </Text>
      {mended && onRepair && (
        <Button size="compact-xs" variant="light" onClick={() => onRepair(mended)}>
          Repair
        </Button>
      )}
      {shape && onCoordinates && (
        <Anchor component="button" type="button" size="xs" onClick={onCoordinates}>
          Coordinates
        </Anchor>
      )}
      <Text size="xs" c="dimmed" truncate maw="40%">
        {systemLabel(requireSystem(srid))}
      </Text>
    </div>
  );
}
