import { Title } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Profile } from '../../src-shared/profile/profile';
import { sideOf } from '../../src-shared/tenure/roles';
import { useEntityView } from '../core/entity-view';
import type { InEntity } from '../core/paths';
import { useRead } from '../core/queries';
import { useMay } from '../core/rights';
import { LinkGroups } from '../parts/link-groups';
import { TenurePanel } from '../tenure/tenure-panel';
import classes from './editor.module.css';

interface Props {
  where: InEntity;
  record: string;
}

function Links({ where, record }: Props): ReactNode {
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

function Tenure({ profile, where, record }: Props & { profile: Profile }): ReactNode {
  const view = useEntityView(profile, where.entity);
  const may = useMay();
  const isShown = profile.entities.some(({ key, tenureRoles }) => tenureRoles && may('view', { profile, entity: key }));
  return isShown && view && sideOf(profile, where.entity) && <TenurePanel view={view} id={record} order={2} />;
}

/** What other records have to do with this one: its tenure, and whatever else links to it. */
export function LinkedFrom(props: Props): ReactNode {
  const profile = useRead('profiles.get', { profile: props.where.profile }).data?.profile;
  return (
    <>
      {profile && <Tenure {...props} profile={profile} />}
      <Links {...props} />
    </>
  );
}
