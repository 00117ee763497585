import { Title } from '@mantine/core';
import type { ReactNode } from 'react';
import type { InEntity } from '../core/paths';
import { useRead } from '../core/queries';
import { LinkGroups } from '../parts/link-groups';
import classes from './editor.module.css';

export function LinkedFrom({ where, record }: { where: InEntity; record: string }): ReactNode {
  const groups =
    useRead('records.linkedFrom', { ...where, ids: [record] }).data?.filter((group) => group.shownOnTarget) ?? [];
  if (groups.length === 0) return null;
  return (
    <section className={classes.linked} aria-label="Linked from">
      <Title order={2} size="h5" className={classes.heading}>
        Linked from
      </Title>
      <LinkGroups profile={where.profile} groups={groups} />
    </section>
  );
}
