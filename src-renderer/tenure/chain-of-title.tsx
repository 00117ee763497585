import { Text } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';
import type { TitleEvent } from '../../src-shared/tenure/chain';
import type { Holding } from '../../src-shared/tenure/holding';
import { showDate } from '../../src-shared/text/typed-date';
import { figures } from '../../src-shared/text/wording';
import type { EntityView } from '../core/entity-view';
import { RecordLink } from './record-link';
import classes from './tenure.module.css';

function Story({ view, event }: { view: EntityView; event: TitleEvent }): ReactNode {
  const named = (holdings: Holding[], withShares = true): ReactNode =>
    holdings.map(({ id, party, share }, index) => (
      <Fragment key={id}>
        {index > 0 && (index === holdings.length - 1 ? ' and ' : ', ')}
        <RecordLink view={view} record={party} />
        {withShares && figures(` (${share}%)`)}
      </Fragment>
    ));
  if (event.kind === 'start') return <>Recorded for {named(event.holders)}.</>;
  if (event.kind === 'end') return <>Ended for {named(event.holders)}.</>;
  const { from, to, share, kept } = event;
  return (
    <>
      {named([from], false)} transferred {figures(share)}% to {named(to, to.length > 1)}
      {kept.map((holding) => `, and kept ${figures(holding.share)}%`)}.
    </>
  );
}

export function ChainOfTitle({ view, events }: { view: EntityView; events: TitleEvent[] }): ReactNode {
  return (
    <ol className={classes.chain}>
      {events.map((event, index) => (
        <li key={index} data-kind={event.kind}>
          <Text size="xs" c="dimmed">
            {event.day === null ? 'Date not known' : showDate(event.day, view.context.dateFormat)} · {event.type}
          </Text>
          <Text>
            <Story view={view} event={event} />
          </Text>
        </li>
      ))}
    </ol>
  );
}
