import { Box, Button, Stack, Text, ThemeIcon } from '@mantine/core';
import { IconFolderQuestion } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { holderOf, isActive, listedEntities, type Profile } from '../../src-shared/profile/profile';
import { HomeCards } from '../additions/home-cards';
import { useLabel } from '../core/app-state';
import { paths } from '../core/paths';
import { useRead } from '../core/queries';
import { useMay } from '../core/rights';
import { EntityIcon } from '../parts/entity-icon';
import { ScreenBody, ScreenHeader } from '../parts/screen';
import { Empty, ErrorNote } from '../parts/states';
import { SyncLine } from '../sync/sync-line';
import { EntriesCard } from './entries-card';
import classes from './home.module.css';
import { DraftsCard, ReviewCard } from './waiting-cards';

function Counts({ profile }: { profile: Profile }): ReactNode {
  const label = useLabel();
  const may = useMay();
  const counts = useRead('records.counts', { profile: profile.key });
  const listed = listedEntities(profile);
  // The sidebar has no way to the lists of child records, which can be charted and exported too.
  const children = profile.entities.filter((entity) => isActive(entity) && holderOf(profile, entity.key));
  if (counts.error) return <ErrorNote error={counts.error} />;
  return (
    <ul className={classes.tiles} aria-label="Records">
      {[...listed, ...children]
        .filter(({ key }) => may('view', { profile, entity: key }))
        .map((entity) => (
          <li key={entity.key}>
            <Link href={paths.list({ profile: profile.key, entity: entity.key })} className={classes.tile}>
              <ThemeIcon variant="light" size={36} radius="md" color={children.includes(entity) ? 'gray' : undefined}>
                <EntityIcon entity={entity} size={20} />
              </ThemeIcon>
              <Box miw={0}>
                <Text size="xs" c="dimmed" lineClamp={2} title={label(entity.label)}>
                  {label(entity.label)}
                </Text>{' '}
                <Text size="lg" fw={600} lh={1.25}>
                  {counts.data?.find((count) => count.entity === entity.key)?.records.toLocaleString() ?? '…'}
                </Text>
              </Box>
            </Link>
          </li>
        ))}
    </ul>
  );
}

export default function HomeScreen({ profile }: { profile: Profile }): ReactNode {
  const label = useLabel();
  return (
    <>
      <ScreenHeader title="Home" about={label(profile.description) || label(profile.label)} />
      {profile.entities.some(isActive) ? (
        <ScreenBody>
          <div className={classes.home}>
            <Counts profile={profile} />
            <SyncLine />
            <EntriesCard profile={profile.key} />
            <Stack>
              <DraftsCard profile={profile.key} />
              <ReviewCard profile={profile.key} />
            </Stack>
            <HomeCards profile={profile.key} />
          </div>
        </ScreenBody>
      ) : (
        <Empty icon={IconFolderQuestion} title="This profile has no entities" text="Add some under Design.">
          <Button component={Link} href={paths.design(profile.key)}>
            Open the designer
          </Button>
        </Empty>
      )}
    </>
  );
}
