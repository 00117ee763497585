import { Alert, Anchor, List, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect } from 'react';
import { Link } from 'wouter';
import { REVIEW_WORDING } from '../../src-shared/design/review-wording';
import type { ReviewedChange, Sample } from '../../src-shared/operations/design';
import { counted } from '../../src-shared/text/wording';
import { paths } from '../core/paths';
import { useJob } from '../core/use-job';
import { FormDialog } from '../parts/form-dialog';
import { JobProgress } from '../parts/job-progress';
import { ErrorNote } from '../parts/states';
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
  const review = useJob('design.review');
  const publish = useJob('design.publish', () => {
    toast({ level: 'success', message: 'Published. The forms follow the new version.' });
    onClose();
  });
  const flushed = useQuery({
    queryKey: ['flush', profile],
    gcTime: 0,
    queryFn: () => session.flush().then(() => true),
  });
  const { mutate: check } = review;
  useEffect(() => {
    if (flushed.data) check({ profile });
  }, [flushed.data, check, profile]);
  const result = review.data;
  const error = flushed.error ?? review.error;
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
      {!result && !error && (
        <>
          <Text c="dimmed">Checking the stored records against the draft…</Text>
          <JobProgress progress={review.progress} />
        </>
      )}
      <ErrorNote error={error} places />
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
