import { Alert, Badge, Button, Group, Pagination, Select, Stack, Tabs, Text } from '@mantine/core';
import { IconAlertTriangle, IconChecklist, IconCircleCheck, IconInfoCircle } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { REVIEW_KINDS, type ReviewKind, type ReviewSummary } from '../../src-shared/operations/review';
import type { Profile } from '../../src-shared/profile/profile';
import { counted, term } from '../../src-shared/text/wording';
import { useLabel, useMoment } from '../core/app-state';
import { useRead } from '../core/queries';
import { useJob } from '../core/use-job';
import { JobProgress } from '../parts/job-progress';
import { ScreenHeader } from '../parts/screen';
import { Empty, ErrorNote, Pending } from '../parts/states';
import { toast } from '../parts/toast';
import { countOf, KINDS, type ReviewPlace, useReviewPlaces } from './review-state';
import { ReviewTable } from './review-table';
import classes from './review.module.css';
import { UpdateDialog } from './update-dialog';

const PAGE = 50;
const EVERY_ENTITY = '';

function Waiting({ profile, summary }: { profile: Profile; summary: ReviewSummary }): ReactNode {
  const label = useLabel();
  const place = useReviewPlaces((places) => places[profile.key]) ?? {};
  const [updating, setUpdating] = useState(false);
  const entities = summary.entities.filter((each) => REVIEW_KINDS.some((kind) => each[kind] > 0));
  const entity = entities.find((each) => each.entity === place.entity)?.entity;
  const kind = place.kind ?? REVIEW_KINDS.find((each) => countOf(summary, each) > 0) ?? 'failing';
  const count = countOf(summary, kind, entity);
  const pages = Math.ceil(count / PAGE);
  const page = Math.max(1, Math.min(place.page ?? 1, pages));
  const items = useRead('review.list', { profile: profile.key, entity, kind, offset: (page - 1) * PAGE, limit: PAGE });
  const go = (to: ReviewPlace): void => useReviewPlaces.setState({ [profile.key]: { kind, entity, ...to } });
  const names = entities.map(({ entity: value }) => ({
    value,
    label: label(profile.entities.find(({ key }) => key === value)?.label),
  }));

  return (
    <Tabs className={classes.tabs} value={kind} onChange={(chosen) => go({ kind: chosen as ReviewKind })}>
      <Tabs.List px={20} pt={6}>
        {REVIEW_KINDS.map((each) => {
          const waiting = countOf(summary, each, entity);
          return (
            <Tabs.Tab key={each} value={each}>
              {KINDS[each].name}{' '}
              <Badge component="span" size="sm" ml={4} color={waiting > 0 ? KINDS[each].colour : 'gray'}>
                {waiting.toLocaleString()}
              </Badge>
            </Tabs.Tab>
          );
        })}
      </Tabs.List>
      <Tabs.Panel value={kind} className={classes.panel}>
        <div className={classes.bar}>
          <Text c="dimmed">{count > 0 && KINDS[kind].about}</Text>
          <Group gap="xs" wrap="nowrap">
            {kind === 'outdated' && count > 0 && (
              <Button variant="default" onClick={() => setUpdating(true)}>
                Update all
              </Button>
            )}
            <Select
              aria-label="Entity"
              w={200}
              data={[{ value: EVERY_ENTITY, label: 'All entities' }, ...names]}
              value={entity ?? EVERY_ENTITY}
              onChange={(chosen) => go({ entity: chosen || undefined })}
            />
          </Group>
        </div>
        {count === 0 && (
          <Empty
            icon={summary.lastCheck || kind === 'unchecked' ? IconCircleCheck : IconChecklist}
            title={summary.lastCheck || kind === 'unchecked' ? KINDS[kind].none : 'Run a check to find these'}
          />
        )}
        {count > 0 && !items.data && <Pending query={items} />}
        {count > 0 && items.data && (
          <div key={`${kind} ${entity} ${page}`} className={classes.items}>
            <ReviewTable profile={profile} kind={kind} items={items.data} />
          </div>
        )}
        {pages > 1 && (
          <div className={classes.bar}>
            <Text size="xs" c="dimmed">
              {((page - 1) * PAGE + 1).toLocaleString()} to {Math.min(count, page * PAGE).toLocaleString()} of{' '}
              {count.toLocaleString()}
            </Text>
            <Pagination
              size="sm"
              total={pages}
              value={page}
              onChange={(chosen) => go({ page: chosen })}
              getControlProps={(control) => ({ 'aria-label': `The ${term(control)} page` })}
            />
          </div>
        )}
      </Tabs.Panel>
      {updating && (
        <UpdateDialog profile={profile.key} entity={entity} count={count} onClose={() => setUpdating(false)} />
      )}
    </Tabs>
  );
}

export default function ReviewScreen({ profile }: { profile: Profile }): ReactNode {
  const moment = useMoment();
  const summary = useRead('review.summary', { profile: profile.key });
  const check = useJob('review.check', ({ checked, cleared }) => {
    const marks = cleared > 0 ? ` ${counted(cleared, 'is', 'are')} no longer unchecked.` : '';
    toast({ level: 'success', message: `Checked ${counted(checked, 'record')}.${marks}` });
    useReviewPlaces.setState({ [profile.key]: undefined });
  });
  const last = summary.data?.lastCheck;
  const hasNotes = check.isPending || check.error || last?.gap || last?.isOld;
  return (
    <>
      <ScreenHeader title="Review" about={last && `${counted(last.records, 'record')} checked on ${moment(last.at)}`}>
        <Button
          leftSection={<IconChecklist size={16} />}
          loading={check.isPending}
          onClick={() => check.mutate({ profile: profile.key })}
        >
          Check now
        </Button>
      </ScreenHeader>
      {hasNotes && (
        <Stack gap={6} px={20} pt={12} flex="none">
          {check.isPending && <JobProgress progress={check.progress} onCancel={check.cancel} />}
          <ErrorNote error={check.error} />
          {!check.isPending && last?.gap && (
            <Alert color="yellow" icon={<IconAlertTriangle size={18} />}>
              {last.gap} See Extensions for the cause, and then check again.
            </Alert>
          )}
          {!check.isPending && last?.isOld && (
            <Alert color="gray" role="status" icon={<IconInfoCircle size={18} />}>
              The profile has changed since the last check, so more records may fail now.
            </Alert>
          )}
        </Stack>
      )}
      {!summary.data && <Pending query={summary} />}
      {summary.data?.waiting === 0 && (
        <Empty
          icon={last ? IconCircleCheck : IconChecklist}
          title={last ? 'Nothing waits for review' : 'The records have not been checked yet'}
          text="A check runs today's rules over every stored record, and looks for duplicates. It changes no value."
        />
      )}
      {summary.data && summary.data.waiting > 0 && <Waiting profile={profile} summary={summary.data} />}
    </>
  );
}
