import { Badge, Button, Text } from '@mantine/core';
import { IconPencil } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { REVIEW_KINDS } from '../../src-shared/operations/review';
import { useMoment } from '../core/app-state';
import { paths } from '../core/paths';
import { useRead } from '../core/queries';
import { Pending } from '../parts/states';
import { countOf, KINDS, useReviewPlaces } from '../review/review-state';
import { Card } from './card';
import classes from './home.module.css';

const DRAFTS_SHOWN = 5;

export function ReviewCard({ profile }: { profile: string }): ReactNode {
  const moment = useMoment();
  const query = useRead('review.summary', { profile });
  const summary = query.data;
  const last = summary?.lastCheck;
  const open = (
    <Button
      component={Link}
      href={paths.review(profile)}
      size="compact-sm"
      variant="subtle"
      aria-label="Open the review"
    >
      Open
    </Button>
  );
  return (
    <Card title="Waiting for review" aside={open}>
      {!summary && <Pending query={query} />}
      {summary &&
        REVIEW_KINDS.map((kind) => {
          const { name, colour, icon: Picture } = KINDS[kind];
          const count = countOf(summary, kind);
          if (kind === 'clash' && count === 0) return null;
          return (
            <Link
              key={kind}
              href={paths.review(profile)}
              className={classes.line}
              onClick={() => useReviewPlaces.setState({ [profile]: { kind } })}
            >
              <Picture size={17} stroke={1.6} />
              <Text flex={1}>{name}</Text>
              <Badge color={count > 0 ? colour : 'gray'}>
                {last || count > 0 || kind === 'unchecked' ? count.toLocaleString() : '–'}
              </Badge>
            </Link>
          );
        })}
      {summary && (
        <Text size="xs" c="dimmed" mt="xs">
          {last ? `Last checked on ${moment(last.at)}.` : 'The records have not been checked yet.'}
          {last?.isOld && ' The profile has changed since.'} {last?.gap}
        </Text>
      )}
    </Card>
  );
}

export function DraftsCard({ profile }: { profile: string }): ReactNode {
  const moment = useMoment();
  const drafts = useRead('drafts.list', { profile }).data ?? [];
  if (drafts.length === 0) return null;
  return (
    <Card title="Unsaved drafts" aside={<Badge color="yellow">{drafts.length}</Badge>}>
      {drafts.slice(0, DRAFTS_SHOWN).map(({ id, entity, record, title, updatedAt }) => (
        <Link key={id} href={paths.edit({ profile, entity }, record, id)} className={classes.line}>
          <IconPencil size={17} stroke={1.6} />
          <Text flex={1} truncate>
            <bdi>{title}</bdi>
          </Text>
          <Text size="xs" c="dimmed">
            {moment(updatedAt)}
          </Text>
        </Link>
      ))}
    </Card>
  );
}
