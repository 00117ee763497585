import { Badge, Text } from '@mantine/core';
import { IconChevronRight, IconRefresh } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { counted } from '../../src-shared/text/wording';
import { useMoment } from '../core/app-state';
import { paths } from '../core/paths';
import { useRead } from '../core/queries';
import { useMay } from '../core/rights';
import { onlyHereText } from './device-facts';
import classes from './sync.module.css';

/** For the home screen, once there are other devices. */
export function SyncLine(): ReactNode {
  const moment = useMoment();
  const may = useMay();
  const conflicts = useRead('sync.conflictCount', {}).data ?? 0;
  const summary = useRead('sync.summary', {}, { enabled: may('sync') || conflicts > 0 }).data;
  if (!summary) return null;
  const { lastSeen, waiting } = summary;
  return (
    <Link href={conflicts > 0 ? paths.conflicts : paths.sync} className={classes.line}>
      <IconRefresh size={17} stroke={1.6} />
      <Text fw={600}>Sync</Text>
      <Text flex={1}>
        {onlyHereText(summary)}{' '}
        <Text span inherit c="dimmed">
          {lastSeen
            ? `Another device was last heard from on ${moment(lastSeen)}.`
            : 'No other device has been heard from yet.'}
        </Text>
      </Text>
      {waiting > 0 && <Badge color="yellow">{waiting.toLocaleString()} waiting</Badge>}
      {conflicts > 0 && <Badge color="yellow">{counted(conflicts, 'conflict')}</Badge>}
      <IconChevronRight size={16} />
    </Link>
  );
}
