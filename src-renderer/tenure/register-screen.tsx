import { Anchor, Button, Group, NativeSelect, NavLink, Pagination, Text, Title } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconPlus, IconScale } from '@tabler/icons-react';
import { type ReactNode, useRef, useState } from 'react';
import { Link, useLocation } from 'wouter';
import type { RegisterRow } from '../../src-shared/operations/tenure';
import { TENURE_SCREEN } from '../../src-shared/tenure/entry';
import { type Side, sideOf } from '../../src-shared/tenure/roles';
import { counted } from '../../src-shared/text/wording';
import type { EntityView } from '../core/entity-view';
import { paths } from '../core/paths';
import { useRead } from '../core/queries';
import { DraftsBanner } from '../list/drafts-banner';
import { ScreenHeader } from '../parts/screen';
import { SearchBox } from '../parts/search-box';
import { Empty, Pending } from '../parts/states';
import { linksOf } from './links';
import { TenurePanel, useHoldings } from './tenure-panel';
import { tenurePaths } from './tenure-paths';
import classes from './tenure.module.css';

function summaryOf({ names, count }: RegisterRow, side: Side): string {
  if (count === 0) return side === 'unit' ? 'No holder today' : 'Holds nothing today';
  return names.join(', ') + (count > names.length ? ` and ${(count - names.length).toLocaleString()} more` : '');
}

function Register({ kind, side, chosen }: { kind: EntityView; side: Side; chosen?: string }): ReactNode {
  const { where } = kind;
  const [search, setSearch] = useState('');
  const [page, setPage] = useState(0);
  const [settled] = useDebouncedValue(search, 150);
  const found = useRead('tenure.register', { ...where, search: settled, page }, { keepPrevious: true });
  const list = useRef<HTMLDivElement>(null);
  return (
    <>
      <SearchBox
        value={search}
        onChange={(typed) => {
          setSearch(typed);
          setPage(0);
        }}
        onLeave={() => list.current?.querySelector('a')?.focus()}
      />
      <div
        ref={list}
        className={classes.rows}
        onKeyDown={(event) => {
          const step = { ArrowDown: 'nextElementSibling', ArrowUp: 'previousElementSibling' } as const;
          if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
          event.preventDefault();
          (document.activeElement?.[step[event.key]] as HTMLElement | null)?.focus();
        }}
      >
        {!found.data && <Pending query={found} />}
        {found.data?.rows.map((row, index, rows) => (
          <NavLink
            key={row.id}
            component={Link}
            href={tenurePaths.show(where.profile, where.entity, row.id)}
            label={<bdi>{row.title}</bdi>}
            description={<bdi>{summaryOf(row, side)}</bdi>}
            active={row.id === chosen}
            aria-current={row.id === chosen || undefined}
            tabIndex={row.id === chosen || (index === 0 && !rows.some(({ id }) => id === chosen)) ? 0 : -1}
            classNames={{ root: classes.row, description: classes.summary }}
            noWrap
          />
        ))}
        {found.data?.total === 0 && (
          <Text c="dimmed" p="xs">
            {settled ? 'Nothing matches.' : `There are no ${kind.label} records yet.`}
          </Text>
        )}
      </div>
      <Group justify="space-between" mih={26}>
        <Text size="xs" c="dimmed" role="status">
          {found.data && counted(found.data.total, 'record')}
        </Text>
        <Pagination
          size="sm"
          withPages={false}
          hideWithOnePage
          total={found.data?.pages ?? 0}
          value={page + 1}
          getControlProps={(control) => ({ 'aria-label': `${control === 'next' ? 'Next' : 'Previous'} page` })}
          onChange={(number) => setPage(number - 1)}
        />
      </Group>
    </>
  );
}

function Detail({ kind, id }: { kind: EntityView; id: string }): ReactNode {
  const read = useHoldings(kind, id);
  if (!read.data) return <Pending query={read} />;
  return (
    <section className={classes.detail} aria-label={read.data.title}>
      <Group gap="sm" align="baseline">
        <Title order={2} size="h3">
          <bdi>{read.data.title}</bdi>
        </Title>
        <Anchor component={Link} href={paths.read(kind.where, id)} size="sm" underline="always">
          Open the record
        </Anchor>
      </Group>
      <TenurePanel view={kind} id={id} order={3} />
    </section>
  );
}

/** Units or parties on the left, and what the chosen one has to do with the others on the right. */
export function RegisterScreen({ view, entity, id }: { view: EntityView; entity?: string; id?: string }): ReactNode {
  const { profile } = view.where;
  const [, navigate] = useLocation();
  const kindsOf = (side: Side): EntityView[] => linksOf(view, side).flatMap((link) => view.related(link.entity) ?? []);
  const options = (side: Side): { value: string; label: string }[] =>
    kindsOf(side).map(({ where, label }) => ({ value: where.entity, label }));
  const kinds = [...kindsOf('unit'), ...kindsOf('party')];
  const kind = kinds.find(({ where }) => where.entity === entity) ?? kinds[0];
  const side = kind && sideOf(view.profile, kind.entity.key);
  if (!side) return null;
  return (
    <>
      <ScreenHeader title="Tenure" about="Who holds what, today or on any other day">
        <Button leftSection={<IconPlus size={16} />} onClick={() => navigate(tenurePaths.record(profile))}>
          Record tenure
        </Button>
      </ScreenHeader>
      <DraftsBanner where={{ profile, entity: TENURE_SCREEN }} />
      <div className={classes.split}>
        <section className={classes.register} aria-label="Register of tenure">
          <NativeSelect
            aria-label="Look up"
            data={[
              { group: 'Spatial units', items: options('unit') },
              { group: 'Parties', items: options('party') },
            ]}
            value={kind.entity.key}
            onChange={(event) => navigate(tenurePaths.show(profile, event.currentTarget.value), { replace: true })}
          />
          <Register key={kind.entity.key} kind={kind} side={side} chosen={id} />
        </section>
        {id && kind.entity.key === entity ? (
          <Detail key={id} kind={kind} id={id} />
        ) : (
          <Empty
            icon={IconScale}
            title="Choose from the list"
            text={
              side === 'unit'
                ? 'You will see who holds it on any day, and how it has changed hands.'
                : 'You will see what they hold, and what they once held.'
            }
          />
        )}
      </div>
    </>
  );
}
