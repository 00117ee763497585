import { Badge, NavLink, Text } from '@mantine/core';
import {
  IconChecklist,
  IconFileCertificate,
  IconFileImport,
  IconHome,
  IconPuzzle,
  IconScale,
  IconSettings,
  IconSitemap,
  IconTools,
} from '@tabler/icons-react';
import { Fragment, type ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import type { ProfileSummary } from '../../src-shared/operations/profiles';
import { listedEntities } from '../../src-shared/profile/profile';
import { counted } from '../../src-shared/text/wording';
import { useLabel } from '../core/app-state';
import { paths } from '../core/paths';
import { useRead } from '../core/queries';
import { listedSubtypes } from '../core/subtypes';
import { EntityIcon } from '../parts/entity-icon';
import { ProfileMenu } from '../profiles/profile-menu';
import { WorkspaceMenu } from '../workspaces/workspace-menu';
import classes from './shell.module.css';

function Item({
  to,
  label,
  icon,
  aside,
}: {
  to: string;
  label: string;
  icon?: ReactNode;
  aside?: ReactNode;
}): ReactNode {
  const [location] = useLocation();
  const active = decodeURI(`${location}/`).startsWith(`${to}/`) && !decodeURI(location).startsWith(`${to}/type/`);
  return (
    <NavLink
      component={Link}
      href={to}
      label={label}
      leftSection={icon}
      rightSection={aside}
      active={active}
      aria-current={active ? 'page' : undefined}
      className={classes.item}
      pl={icon ? undefined : 39}
      noWrap
    />
  );
}

function Entities({ profile }: { profile: string }): ReactNode {
  const label = useLabel();
  const stored = useRead('profiles.get', { profile }).data;
  const counts = useRead('records.counts', { profile }).data;
  const drafts = useRead('drafts.list', { profile }).data ?? [];
  if (!stored) return null;
  const { adminUnits, entities } = stored.profile;
  const hasUnits =
    adminUnits !== undefined || entities.some(({ fields }) => fields.some(({ type }) => type === 'admin_unit'));
  const items = listedEntities(stored.profile).map((entity) => {
    const waiting = drafts.filter((draft) => draft.entity === entity.key).length;
    const aside =
      waiting > 0 ? (
        <Badge color="yellow" size="sm">
          {counted(waiting, 'draft')}
        </Badge>
      ) : (
        <Text size="xs" c="dimmed" component="span">
          {counts?.find((count) => count.entity === entity.key)?.records.toLocaleString()}
        </Text>
      );
    const where = { profile, entity: entity.key };
    return (
      <Fragment key={entity.key}>
        <Item to={paths.list(where)} label={label(entity.label)} icon={<EntityIcon entity={entity} />} aside={aside} />
        {listedSubtypes(stored.profile, entity).map((subtype) => (
          <Item key={subtype.code} to={paths.list(where, subtype.index)} label={label(subtype.label)} />
        ))}
      </Fragment>
    );
  });
  return (
    <>
      <Item to={paths.home(profile)} label="Home" icon={<IconHome size={17} stroke={1.6} />} />
      {items}
      {stored.profile.tenure && (
        <Item to={paths.tenure(profile)} label="Tenure" icon={<IconScale size={17} stroke={1.6} />} />
      )}
      <div className={classes.apart}>
        <Item to={paths.review(profile)} label="Review" icon={<IconChecklist size={17} stroke={1.6} />} />
        <Item to={paths.import(profile)} label="Import records" icon={<IconFileImport size={17} stroke={1.6} />} />
        <Item to={paths.templates(profile)} label="Templates" icon={<IconFileCertificate size={17} stroke={1.6} />} />
        {hasUnits && (
          <Item to={paths.units(profile)} label="Administrative units" icon={<IconSitemap size={17} stroke={1.6} />} />
        )}
        <Item to={paths.design(profile)} label="Design" icon={<IconTools size={17} stroke={1.6} />} />
      </div>
    </>
  );
}

export function Sidebar({
  profiles,
  current,
}: {
  profiles: ProfileSummary[];
  current: ProfileSummary | undefined;
}): ReactNode {
  const modules = useRead('extensions.list', {}).data?.modules ?? [];
  const troubled = modules.filter(
    ({ state, error, warnings }) => state !== 'off' && (error || warnings.length > 0),
  ).length;
  const trouble = troubled > 0 && (
    <Badge color="yellow" size="sm">
      {troubled} to check
    </Badge>
  );
  return (
    <nav className={classes.sidebar} aria-label="Main">
      <WorkspaceMenu />
      <div className={classes.group}>
        <ProfileMenu profiles={profiles} current={current} />
      </div>
      <div className={classes.entities}>{current && <Entities profile={current.key} />}</div>
      <div className={classes.foot}>
        <Item to={paths.extensions} label="Extensions" icon={<IconPuzzle size={17} stroke={1.6} />} aside={trouble} />
        <Item to={paths.settings} label="Settings" icon={<IconSettings size={17} stroke={1.6} />} />
      </div>
    </nav>
  );
}
