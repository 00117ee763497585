import { ActionIcon, Badge, Group, NavLink, Text, Tooltip } from '@mantine/core';
import {
  type Icon,
  IconChecklist,
  IconDatabase,
  IconFileCertificate,
  IconFileImport,
  IconHome,
  IconPuzzle,
  IconRefresh,
  IconScale,
  IconSettings,
  IconSitemap,
  IconTools,
  IconUsers,
} from '@tabler/icons-react';
import { Fragment, type ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import type { ProfileSummary } from '../../src-shared/operations/profiles';
import { listedEntities } from '../../src-shared/profile/profile';
import { counted } from '../../src-shared/text/wording';
import { UserMenu } from '../accounts/user-menu';
import { CommandsMenu } from '../additions/run-menu';
import { useAppState, useLabel } from '../core/app-state';
import { paths } from '../core/paths';
import { useRead } from '../core/queries';
import { useMay } from '../core/rights';
import { listedSubtypes } from '../core/subtypes';
import { isTroubled } from '../extensions/trouble';
import { EntityIcon } from '../parts/entity-icon';
import { ProfileMenu } from '../profiles/profile-menu';
import { WorkspaceMenu } from '../workspaces/workspace-menu';
import { enterScreen } from './panes';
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
      title={label}
      leftSection={icon}
      rightSection={aside}
      active={active}
      aria-current={active ? 'page' : undefined}
      className={classes.item}
      pl={icon ? undefined : 39}
      noWrap
      onClick={enterScreen}
    />
  );
}

const pictured = (Picture: Icon): ReactNode => <Picture size={17} stroke={1.6} />;

const attention = (text: string): ReactNode => (
  <Badge color="yellow" size="sm">
    {text}
  </Badge>
);

/** A profile's screens. Only its entities scroll, so the rest stay in reach however many there are. */
function ProfileItems({ profile }: { profile: string }): ReactNode {
  const label = useLabel();
  const may = useMay();
  const stored = useRead('profiles.get', { profile }).data;
  const counts = useRead('records.counts', { profile }).data;
  const drafts = useRead('drafts.list', { profile }).data ?? [];
  const toReview = useRead('review.summary', { profile }).data?.waiting ?? 0;
  if (!stored) return null;
  const { adminUnits, entities, tenure } = stored.profile;
  const hasUnits =
    adminUnits !== undefined || entities.some(({ fields }) => fields.some(({ type }) => type === 'admin_unit'));
  const draftsAt = (path: string): ReactNode => {
    const waiting = drafts.filter(({ entity }) => paths.list({ profile, entity }) === path).length;
    return waiting > 0 && attention(counted(waiting, 'draft'));
  };
  const items = listedEntities(stored.profile)
    .filter(({ key }) => may('view', { profile, entity: key }))
    .map((entity) => {
      const where = { profile, entity: entity.key };
      const aside = draftsAt(paths.list(where)) || (
        <Text size="xs" c="dimmed" component="span">
          {counts?.find((count) => count.entity === entity.key)?.records.toLocaleString()}
        </Text>
      );
      return (
        <Fragment key={entity.key}>
          <Item
            to={paths.list(where)}
            label={label(entity.label)}
            icon={<EntityIcon entity={entity} />}
            aside={aside}
          />
          {listedSubtypes(stored.profile, entity).map((subtype) => (
            <Item key={subtype.code} to={paths.list(where, subtype.index)} label={label(subtype.label)} />
          ))}
        </Fragment>
      );
    });
  return (
    <>
      <div className={classes.items}>
        <Item to={paths.home(profile)} label="Home" icon={pictured(IconHome)} />
        {tenure && entities.some(({ key, tenureRoles }) => tenureRoles && may('view', { profile, entity: key })) && (
          <Item
            to={paths.tenure(profile)}
            label="Tenure"
            icon={pictured(IconScale)}
            aside={draftsAt(paths.tenure(profile))}
          />
        )}
        <Item
          to={paths.review(profile)}
          label="Review"
          icon={pictured(IconChecklist)}
          aside={toReview > 0 && attention(toReview.toLocaleString())}
        />
        <CommandsMenu profile={profile} className={classes.item} />
      </div>
      <div className={`${classes.items} ${classes.entities}`}>{items}</div>
      <div className={classes.items}>
        {may('import') && <Item to={paths.import(profile)} label="Import records" icon={pictured(IconFileImport)} />}
        {may('changeDefinitions') && (
          <>
            <Item to={paths.templates(profile)} label="Templates" icon={pictured(IconFileCertificate)} />
            {hasUnits && <Item to={paths.units(profile)} label="Administrative units" icon={pictured(IconSitemap)} />}
            <Item to={paths.design(profile)} label="Design" icon={pictured(IconTools)} />
          </>
        )}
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
  const may = useMay();
  const { user } = useAppState();
  const modules = useRead('extensions.list', {}, { enabled: may('extensions') }).data?.modules ?? [];
  const troubled = modules.filter(isTroubled).length;
  const conflicts = useRead('sync.conflictCount', {}).data ?? 0;
  const trouble = troubled > 0 && attention(`${troubled} to check`);
  return (
    <nav className={classes.sidebar} aria-label="Main">
      <WorkspaceMenu />
      <div className={classes.group}>
        <ProfileMenu profiles={profiles} current={current} />
      </div>
      {current && <ProfileItems profile={current.key} />}
      <div className={`${classes.items} ${classes.foot}`}>
        {(may('sync') || conflicts > 0) && (
          <Item
            to={paths.sync}
            label="Sync"
            icon={pictured(IconRefresh)}
            aside={conflicts > 0 && attention(counted(conflicts, 'conflict'))}
          />
        )}
        {may('extensions') && (
          <Item to={paths.extensions} label="Extensions" icon={pictured(IconPuzzle)} aside={trouble} />
        )}
        {user.role === 'admin' && <Item to={paths.access} label="Users and access" icon={pictured(IconUsers)} />}
        {user.role === 'admin' && <Item to={paths.backups} label="Backups" icon={pictured(IconDatabase)} />}
        <Group gap={2} wrap="nowrap" mt={2}>
          <UserMenu />
          <Tooltip label="Settings">
            <ActionIcon
              component={Link}
              href={paths.settings}
              variant="subtle"
              color="gray"
              size="lg"
              aria-label="Settings"
              onClick={enterScreen}
            >
              {pictured(IconSettings)}
            </ActionIcon>
          </Tooltip>
        </Group>
      </div>
    </nav>
  );
}
