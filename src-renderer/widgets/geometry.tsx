import { Skeleton } from '@mantine/core';
import { lazy, type ReactNode, Suspense } from 'react';
import { Frame } from './frame';
import type { PropsOf } from './widget';

// The map and the coordinate systems are large, and load only when a form has such a field.
const Editor = lazy(() => import('./geometry/shape-editor'));

export function GeometryReading(props: PropsOf<'geometry'>): ReactNode {
  return (
    <Suspense fallback={<Skeleton h={props.frame.label === undefined ? 36 : props.state.enabled ? 406 : 292} />}>
      <Editor {...props} />
    </Suspense>
  );
}

export function GeometryWidget(props: PropsOf<'geometry'>): ReactNode {
  return (
    <Frame {...props}>
      <GeometryReading {...props} />
    </Frame>
  );
}
