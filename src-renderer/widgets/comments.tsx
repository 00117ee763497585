import { Stack, Text, Textarea } from '@mantine/core';
import type { ReactNode } from 'react';
import { commentsIn } from '../../src-shared/fields/comments';
import { showMoment } from '../../src-shared/fields/stamp';
import type { Json } from '../../src-shared/json';
import { Frame } from './frame';
import { useTypedText } from './use-typed-text';
import type { PropsOf } from './widget';
import classes from './widgets.module.css';

const unsavedText = (value: Json): string =>
  commentsIn(value)
    .flatMap(({ at, text }) => (at ? [] : [text]))
    .join('\n');

export function CommentThread({ view, value }: PropsOf<'comments'>): ReactNode {
  return (
    <Stack gap={8} my={4}>
      {commentsIn(value).map(({ by, at, text }, index) =>
        at ? (
          <div key={index} className={classes.note}>
            <Text size="xs" c="dimmed">
              {by}, {showMoment(at, view.context)}
            </Text>
            <Text dir="auto">{text}</Text>
          </div>
        ) : null,
      )}
    </Stack>
  );
}

/** What is in the box is part of the form, so it is in the draft, and no Add button can be forgotten. */
export function CommentsWidget(props: PropsOf<'comments'>): ReactNode {
  const saved = commentsIn(props.value).filter(({ at }) => at);
  const typed = useTypedText(props, unsavedText, (text) =>
    text ? [...saved, { text }] : saved.length > 0 ? saved : null,
  );
  return (
    <Frame {...props}>
      <CommentThread {...props} />
      {props.state.enabled && (
        <Textarea
          {...typed}
          aria-label="New comment"
          placeholder="Write a comment. It is added when you save."
          dir="auto"
          autosize
          minRows={2}
        />
      )}
    </Frame>
  );
}
