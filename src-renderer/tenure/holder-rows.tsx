import { Button, CloseButton, Group, NativeSelect, Progress, Text } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import { type ReactNode, useRef } from 'react';
import { useStore } from 'zustand';
import type { FieldOf } from '../../src-shared/fields/catalogue';
import { plainState } from '../../src-shared/operations/forms';
import { labelIn } from '../../src-shared/profile/label';
import { type Holder, HOLDER_LIMIT, holderAddress } from '../../src-shared/tenure/entry';
import type { Holding } from '../../src-shared/tenure/holding';
import { periodText } from '../../src-shared/tenure/periods';
import { percentOf, shareOf, splitEvenly, totalOf } from '../../src-shared/tenure/shares';
import { figures } from '../../src-shared/text/wording';
import type { LiveForm } from '../editor/live-form';
import { LinkWidget } from '../widgets/link';
import { PercentWidget } from '../widgets/number';
import type { WidgetProps } from '../widgets/widget';
import { linksOf } from './links';
import classes from './tenure.module.css';

const OTHERS_NAMED = 6;

interface RowProps {
  live: LiveForm;
  holder: Holder;
  number: number;
  onChange(change: Partial<Holder>): void;
  onRemove?(): void;
}

function HolderRow({ live, holder, number, onChange, onRemove }: RowProps): ReactNode {
  const { view } = live;
  const kinds = linksOf(view, 'party');
  const link = (kinds.find(({ key }) => key === holder.field) ?? kinds[0]) as FieldOf<'link'>;
  const partyError = useStore(live.state, ({ fields }) => fields.get(holderAddress(holder, 'party'))?.error);
  const shareError = useStore(live.state, ({ fields }) => fields.get(holderAddress(holder, 'share'))?.error);
  const propsOf = (part: 'party' | 'share', label: string, error: unknown): WidgetProps<FieldOf<'link'>> => ({
    field: link,
    view,
    state: plainState(label),
    value: holder[part],
    // The message stands under the whole row, where there is room for it.
    frame: { label: undefined, description: undefined, error: Boolean(error), required: false },
    placeholder: undefined,
    onChange: (input) => onChange({ field: link.key, [part]: input }),
    onBlur: () => {},
  });
  return (
    <div className={classes.holder}>
      {kinds.length > 1 && (
        <NativeSelect
          aria-label={`Kind of holder ${number}`}
          w={170}
          data={kinds.map(({ key, label }) => ({ value: key, label: labelIn(label, view.context.language) }))}
          value={link.key}
          onChange={(event) => onChange({ field: event.currentTarget.value, party: null })}
        />
      )}
      <div className={classes.party} data-field="holder" data-problem={partyError ? true : undefined}>
        <LinkWidget key={link.key} {...propsOf('party', `Holder ${number}`, partyError)} />
      </div>
      <div className={classes.share} data-field="share" data-problem={shareError ? true : undefined}>
        <PercentWidget {...propsOf('share', `Share of holder ${number}`, shareError)} />
      </div>
      <CloseButton aria-label={`Remove holder ${number}`} disabled={!onRemove} onClick={onRemove} />
      {(partyError ?? shareError) && (
        <Text size="xs" c="var(--mantine-color-error)" w="100%" role="alert">
          {partyError} {shareError}
        </Text>
      )}
    </div>
  );
}

interface Props {
  live: LiveForm;
  holders: Holder[];
  /** How much there is to share out. */
  free: bigint;
  /** In a transfer: who keeps the rest. */
  giver?: string;
  /** What is already recorded for the unit in the same period. */
  others: Holding[];
  onChange(change: (holders: Holder[]) => Holder[]): void;
}

function balanceOf(total: bigint, { free, giver }: Props): string {
  if (free === 0n) return 'Nothing is free in this period. To pass a share on, use Transfer beside its holder.';
  const limit = giver === undefined ? `${percentOf(free)} that is free` : `${percentOf(free)} that ${giver} holds`;
  if (total > free) return `${percentOf(total)} is more than the ${limit}.`;
  if (total === free) return `All of the ${limit} is shared out.`;
  return `${percentOf(total)} is shared out. ${giver === undefined ? `${percentOf(free - total)} stays free` : `${giver} keeps ${percentOf(free - total)}`}.`;
}

export function HolderRows(props: Props): ReactNode {
  const { live, holders, free, others, onChange } = props;
  const { profile, context } = live.view;
  const root = useRef<HTMLDivElement>(null);
  const total = totalOf(holders.map(({ share }) => share));
  const focusLast = (): void =>
    void requestAnimationFrame(() =>
      [...(root.current?.querySelectorAll<HTMLElement>('[data-field="holder"] input') ?? [])].at(-1)?.focus(),
    );
  const evenly = (all: Holder[]): Holder[] => {
    const shares = splitEvenly(free, all.length);
    return all.map((holder, index) => ({ ...holder, share: shares[index] ?? null }));
  };
  // Shares that the user has not set stay even as holders come and go.
  const isEven = free > 0n && evenly(holders).every(({ share }, index) => share === String(holders[index]?.share));
  const rearrange = (change: (all: Holder[]) => Holder[]): void => {
    onChange((all) => (isEven ? evenly(change(all)) : change(all)));
    focusLast();
  };
  const add = (): void => {
    const share = total < free ? shareOf(free - total) : null;
    rearrange((all) => [...all, { id: crypto.randomUUID(), field: all.at(-1)?.field ?? '', party: null, share }]);
  };
  return (
    <div ref={root} className={classes.holders}>
      {others.length > 0 && (
        <Text c="dimmed" size="xs">
          Already recorded for this period:{' '}
          {others.slice(0, OTHERS_NAMED).map((holding, index) => (
            <span key={holding.id}>
              {index > 0 && '; '}
              <bdi>{holding.party.title}</bdi> ({holding.type.label}, {figures(`${holding.share}%`)},{' '}
              {periodText(holding, context.dateFormat)})
            </span>
          ))}
          {others.length > OTHERS_NAMED && `; and ${others.length - OTHERS_NAMED} more`}.
        </Text>
      )}
      {holders.map((holder, index) => (
        <HolderRow
          key={holder.id}
          live={live}
          holder={holder}
          number={index + 1}
          onChange={(change) =>
            onChange((all) => all.map((each) => (each.id === holder.id ? { ...each, ...change } : each)))
          }
          onRemove={holders.length > 1 ? () => rearrange((all) => all.filter(({ id }) => id !== holder.id)) : undefined}
        />
      ))}
      <Group gap="xs" wrap="nowrap">
        {profile.tenure?.multipleParties !== false && (
          <Button
            variant="default"
            leftSection={<IconPlus size={16} />}
            disabled={holders.length >= HOLDER_LIMIT}
            onClick={add}
          >
            Add a holder
          </Button>
        )}
        <Button variant="default" disabled={free === 0n} onClick={() => onChange(evenly)}>
          {holders.length > 1 ? 'Split evenly' : 'Give it all'}
        </Button>
        <div className={classes.balance}>
          <Progress
            aria-label="Shared out"
            size="sm"
            color={total > free ? 'red' : undefined}
            value={total >= free ? 100 : Math.max(0, Number((total * 100n) / (free || 1n)))}
          />
          <Text size="xs" c={total > free ? 'var(--mantine-color-error)' : 'dimmed'} role="status">
            {balanceOf(total, props)}
          </Text>
        </div>
      </Group>
    </div>
  );
}
