import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { type Shape, ShapeError } from '../../../src-shared/geometry/shape';
import { faultOf } from '../../../src-shared/geometry/validity';
import { summaryOf } from './shape-summary';

/** The shape that input makes, or why it makes none. */
export type Trial = { shape: Shape | null; error?: undefined } | { shape?: undefined; error: string };

export function attempt(read: () => Shape | null): Trial {
  try {
    return { shape: read() };
  } catch (error) {
    if (error instanceof ShapeError) return { error: error.message };
    throw error;
  }
}

/** Says what a dialog would give. An invalid shape can still be taken, to be mended on the map. */
export function TrialLine({ trial: { shape, error }, blank }: { trial: Trial; blank: string }): ReactNode {
  const problem = error ?? (shape ? faultOf(shape)?.message : undefined);
  return (
    <Text role="status" mih={40} c={problem ? 'var(--mantine-color-error)' : shape ? undefined : 'dimmed'}>
      {problem ?? (shape ? summaryOf(shape) : blank)}
    </Text>
  );
}
