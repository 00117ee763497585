import { Alert, Stack } from '@mantine/core';
import { IconAlertCircle, IconAlertTriangle, IconCircleCheck, IconInfoCircle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import type { Notice } from '../../src-shared/operations/forms';
import { term } from '../../src-shared/text/wording';
import { counted } from '../../src-shared/text/wording';
import { NOTICE_COLOURS } from '../parts/toast';
import classes from './editor.module.css';
import type { LiveForm } from './live-form';

const ICONS = { info: IconInfoCircle, success: IconCircleCheck, warning: IconAlertTriangle, error: IconAlertCircle };

export function NoticeLine({
  level,
  onClose,
  children,
}: {
  level: Notice['level'];
  onClose?(): void;
  children: ReactNode;
}): ReactNode {
  const Picture = ICONS[level];
  return (
    <Alert
      color={NOTICE_COLOURS[level]}
      icon={<Picture size={18} aria-label={term(level)} />}
      role={level === 'error' || level === 'warning' ? 'alert' : 'status'}
      data-level={level}
      flex="none"
      withCloseButton={onClose !== undefined}
      closeButtonLabel="Dismiss"
      onClose={onClose}
    >
      {children}
    </Alert>
  );
}

export function NotificationBar({ live, children }: { live: LiveForm; children?: ReactNode }): ReactNode {
  const notices = useStore(live.state, (state) => state.notices);
  const undelivered = useStore(live.state, (state) => state.undelivered);
  const wrong = useStore(live.state, ({ attempted, fields }) =>
    attempted ? [...fields.values()].filter(({ error }) => error).length : 0,
  );
  return (
    <Stack gap={6} className={classes.notices} role="region" aria-label="Notifications">
      {children}
      {undelivered && <NoticeLine level="error">Your latest typing is not in the draft yet. {undelivered}</NoticeLine>}
      {wrong > 0 && (
        <NoticeLine level="error">Not saved: {counted(wrong, 'field needs', 'fields need')} attention.</NoticeLine>
      )}
      {notices.map((notice) => (
        <NoticeLine key={notice.level + notice.message} level={notice.level} onClose={() => live.dismiss(notice)}>
          {notice.message}
        </NoticeLine>
      ))}
    </Stack>
  );
}
