import { Button, Group, Text, Title } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import type { UseQueryResult } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { localDate, readDate } from '../../src-shared/fields/calendar';
import { rawText } from '../../src-shared/fields/values';
import type { Json } from '../../src-shared/json';
import { plainState } from '../../src-shared/operations/forms';
import type { OutputOf } from '../../src-shared/operations/table';
import { isActive } from '../../src-shared/profile/profile';
import { chainOf } from '../../src-shared/tenure/chain';
import type { Holding } from '../../src-shared/tenure/holding';
import { holdsOn } from '../../src-shared/tenure/periods';
import { linkTo, relationshipOf, sideOf } from '../../src-shared/tenure/roles';
import { percentOf, totalOf, WHOLE } from '../../src-shared/tenure/shares';
import { showDate } from '../../src-shared/text/typed-date';
import type { EntityView } from '../core/entity-view';
import { useRead } from '../core/queries';
import { Pending } from '../parts/states';
import { DateWidget } from '../widgets/date';
import { ChainOfTitle } from './chain-of-title';
import { HoldingsTable } from './holdings-table';
import { tenurePaths } from './tenure-paths';
import classes from './tenure.module.css';

/** A state or a company can hold more than a page can show. A unit's sums need all of its holdings. */
const OF_A_PARTY = 300;

export function useHoldings({ where, profile }: EntityView, id: string): UseQueryResult<OutputOf<'tenure.holdings'>> {
  const limit = sideOf(profile, where.entity) === 'party' ? OF_A_PARTY : undefined;
  return useRead('tenure.holdings', { ...where, id, limit });
}

interface Props {
  view: EntityView;
  id: string;
  /** The level of its headings. */
  order: 2 | 3;
}

interface PartProps extends Pick<Props, 'view' | 'order'> {
  holdings: Holding[];
  today: string;
  action: ReactNode;
}

function Part(props: { title: string; order: 2 | 3; tools?: ReactNode; children: ReactNode }): ReactNode {
  return (
    <section aria-label={props.title}>
      <Group className={classes.heading} gap="xs">
        <Title order={props.order} size="h5" flex={1}>
          {props.title}
        </Title>
        {props.tools}
      </Group>
      {props.children}
    </section>
  );
}

function unheldShares(holdings: Holding[]): string[] {
  const types = new Map(holdings.map(({ type }) => [JSON.stringify(type), type.label]));
  return [...types].flatMap(([key, label]) => {
    const held = totalOf(holdings.flatMap(({ type, share }) => (JSON.stringify(type) === key ? share : [])));
    if (held > WHOLE) return `${label}: the shares come to ${percentOf(held)}, which is too much.`;
    return held < WHOLE ? `${label}: ${percentOf(WHOLE - held)} has no recorded holder.` : [];
  });
}

function Holders({ view, order, holdings, today, action }: PartProps): ReactNode {
  const [typed, setTyped] = useState<Json>(today);
  const day = typed === null ? today : readDate(rawText(typed));
  const held = holdings.filter((holding) => day !== null && holdsOn(holding, day));
  const chain = chainOf(holdings, today);
  const date = showDate(day ?? '', view.context.dateFormat);
  const noHolder = day === today ? 'No holder is recorded today.' : `No holder is recorded on ${date}.`;
  const tools = (
    <>
      {day !== today && (
        <Button variant="subtle" onClick={() => setTyped(today)}>
          Today
        </Button>
      )}
      <div className={classes.day}>
        <DateWidget
          field={{}}
          view={view}
          state={plainState('On the day')}
          value={typed}
          frame={{ label: undefined, description: undefined, error: undefined, required: false }}
          placeholder={undefined}
          onChange={setTyped}
          onBlur={() => {}}
        />
      </div>
      {action}
    </>
  );
  return (
    <>
      <Part title="Holders" order={order} tools={tools}>
        {held.length > 0 && <HoldingsTable view={view} shows="party" holdings={held} all={holdings} />}
        <Text c="dimmed" mt={6} role="status">
          {day === null && 'Enter a whole date to see who held it then.'}
          {day !== null && held.length === 0 && noHolder}
          {unheldShares(held).join(' ')}
        </Text>
      </Part>
      {chain.length > 0 && (
        <Part title="Chain of title" order={order}>
          <ChainOfTitle view={view} events={chain} />
        </Part>
      )}
    </>
  );
}

function Holdings({ view, order, holdings, today, action, total }: PartProps & { total: number }): ReactNode {
  const past = holdings.filter(({ end }) => end !== null && end < today).toReversed();
  const current = holdings.filter((holding) => !past.includes(holding));
  return (
    <>
      <Part title="Holdings" order={order} tools={action}>
        {current.length > 0 ? (
          <HoldingsTable view={view} shows="unit" holdings={current} all={holdings} />
        ) : (
          <Text c="dimmed">No holding is recorded today.</Text>
        )}
        {total > holdings.length && (
          <Text c="dimmed" mt={6}>
            These are the latest {holdings.length} of {total.toLocaleString()}. The list of relationships has them all.
          </Text>
        )}
      </Part>
      {past.length > 0 && (
        <Part title="Past holdings" order={order}>
          <HoldingsTable view={view} shows="unit" holdings={past} />
        </Part>
      )}
    </>
  );
}

/** A unit's holders and its chain of title, or a party's holdings. */
export function TenurePanel({ view, id, order }: Props): ReactNode {
  const { profile, where } = view;
  const [, navigate] = useLocation();
  const read = useHoldings(view, id);
  const relationship = relationshipOf(profile);
  const link = relationship && linkTo(relationship, where.entity);
  if (!read.data) return <Pending query={read} />;
  const isUnit = sideOf(profile, where.entity) === 'unit';
  const action = link && isActive(link) && (
    <Button
      variant="default"
      leftSection={<IconPlus size={16} />}
      onClick={() => navigate(tenurePaths.record(where.profile, { entity: where.entity, id }))}
    >
      {isUnit ? 'Add holders' : 'Add a holding'}
    </Button>
  );
  const props = { view, order, action, holdings: read.data.holdings, today: localDate(view.context.now()) };
  return (
    <div className={classes.panel}>
      {isUnit ? <Holders {...props} /> : <Holdings {...props} total={read.data.total} />}
    </div>
  );
}
