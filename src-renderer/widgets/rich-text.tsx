import { Skeleton } from '@mantine/core';
import { lazy, type ReactNode, Suspense } from 'react';
import { Frame } from './frame';
import type { PropsOf } from './widget';

const Editor = lazy(() => import('./rich-text-editor'));

/** The editor is large, and loads only when a form has such a field. */
export function RichTextReading(props: PropsOf<'rich_text'>): ReactNode {
  return (
    <Suspense fallback={<Skeleton h={props.state.enabled ? 140 : 40} />}>
      <Editor {...props} />
    </Suspense>
  );
}

export function RichTextWidget(props: PropsOf<'rich_text'>): ReactNode {
  return (
    <Frame {...props}>
      <RichTextReading {...props} />
    </Frame>
  );
}
