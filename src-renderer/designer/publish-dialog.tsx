import { Alert, Anchor, List, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { REVIEW_WORDING } from '../../src-shared/design/review-wording';
import type { ReviewedChange, Sample } from '../../src-shared/operations/design';
import { counted } from '../../src-shared/text/wording';
import { call } from '../core/call';
import { paths } from '../core/paths';
import { useAct } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';
import { ErrorNote, Loading } from '../parts/states';
import { toast } from '../parts/toast';
import { useDesign } from './design-session';

const CHANGES_SHOWN = 200;

function Records({
  sample: { count, records },
  summary,
  open,
}: {
  sample: Sample;
  summary: string;
  open?: boolean;
}): ReactNode {
  const profile = useDesign().published.key;
  if (count === 0) return null;
  return (
    <details open={open}>
      <Text component="summary" size="xs" style={{ cursor: 'pointer' }}>
        {summary}
      </Text>
      <List size="xs" listStyleType="none" mah={180} style={{ overflowY: 'auto' }}>
        {records.map(({ entity, id, title, detail }, index) => (
          <List.Item key={index}>
            <Anchor component={Link} href={paths.edit({ profile, entity }, id)} size="xs" underline="always">
              {title}
            </Anchor>
            : {detail}
          </List.Item>
        ))}
        {count > records.length && <List.Item>and {(count - records.length).toLocaleString()} more</List.Item>}
      </List>
    </details>
  );
}

function Change({ text, holders, conversion }: ReviewedChange): ReactNode {
  return (
    <List.Item>
      {text}{' '}
      {Boolean(holders) && (
        <Text span c="dimmed">
          {REVIEW_WORDING.holders(holders ?? 0)}
        </Text>
      )}
      {conversion && (
        <Records
          sample={conversion.exact}
          summary={`${counted(conversion.exact.count, 'value converts', 'values convert')} exactly`}
        />
      )}
      {conversion && (
        <Records sample={conversion.flagged} open summary={REVIEW_WORDING.flagged(conversion.flagged.count)} />
      )}
    </List.Item>
  );
}

/** The changes and their effect on stored data, before anything is written. */
export function PublishDialog({ onClose }: { onClose(): void }): ReactNode {
  const { session, published } = useDesign();
  const profile = published.key;
  const review = useQuery({
    queryKey: ['review', profile],
    gcTime: 0,
    queryFn: () => session.flush().then(() => call('design.review', { profile })),
  });
  const publish = useAct('design.publish', {
    inline: true,
    onDone() {
      toast({ level: 'success', message: 'Published. The forms follow the new version.' });
      onClose();
    },
  });
  const result = review.isFetching ? undefined : review.data;
  return (
    <FormDialog
      title="Publish these changes?"
      action="Publish"
      size="xl"
      ready={result !== undefined}
      work={publish}
      onSubmit={() => result && publish.mutate({ profile, version: result.version })}
      onClose={onClose}
    >
      {review.isFetching && (
        <>
          <Text c="dimmed">Checking the stored records against the draft…</Text>
          <Loading />
        </>
      )}
      <ErrorNote error={review.error} places />
      {result && (
        <>
          <Alert color={result.failing.count > 0 ? 'yellow' : 'pine'} role="status">
            {result.failing.count === 0
              ? 'No stored record would newly break a rule.'
              : REVIEW_WORDING.failing(result.failing.count)}
            <Records sample={result.failing} open summary="Which" />
          </Alert>
          {result.overwritten.count > 0 && (
            <Alert color="yellow">
              {REVIEW_WORDING.overwritten(result.overwritten.count)}
              <Records sample={result.overwritten} open summary="Which" />
            </Alert>
          )}
          <List size="sm" spacing={6} mah="40vh" style={{ overflowY: 'auto' }} tabIndex={0} aria-label="Changes">
            {result.changes.slice(0, CHANGES_SHOWN).map((change, index) => (
              <Change key={index} {...change} />
            ))}
            {result.changes.length > CHANGES_SHOWN && (
              <List.Item>and {counted(result.changes.length - CHANGES_SHOWN, 'more change')}</List.Item>
            )}
          </List>
        </>
      )}
    </FormDialog>
  );
}
