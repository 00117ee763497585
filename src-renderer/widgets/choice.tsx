import { Checkbox, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useMatches, useOptionItems } from './option-items';
import { type Item, Picker } from './picker';
import type { PropsOf, WidgetProps } from './widget';
import classes from './widgets.module.css';

/** Up to this many options are all shown, as tick boxes. */
const TICK_BOX_LIMIT = 12;

interface ListProps {
  widget: WidgetProps<unknown>;
  offered: Item[];
  chosen: Item[];
  multiple?: boolean;
  onChoose(codes: string[]): void;
}

function Dropdown({ offered, ...props }: ListProps): ReactNode {
  const [query, setQuery] = useState<string | null>(null);
  return <Picker {...props} {...useMatches(offered, query)} query={query} onQuery={setQuery} />;
}

function withChosen({ offered, chosen }: Pick<ListProps, 'offered' | 'chosen'>): Item[] {
  return [...offered, ...chosen.filter((item) => !offered.some(({ value }) => value === item.value))];
}

function TickBoxes({ widget: { frame, state, onBlur }, onChoose, ...lists }: ListProps): ReactNode {
  const items = withChosen(lists);
  return (
    <Checkbox.Group {...frame} value={lists.chosen.map((item) => item.value)} onChange={onChoose} onBlur={onBlur}>
      <div className={classes.options} data-columns>
        {items.map(({ value, label }) => (
          <Checkbox key={value} value={value} label={label} disabled={!state.enabled} />
        ))}
        {items.length === 0 && <Text c="dimmed">Nothing to choose from yet</Text>}
      </div>
    </Checkbox.Group>
  );
}

export function ChoiceWidget(props: PropsOf<'choice'>): ReactNode {
  return (
    <Dropdown
      widget={props}
      {...useOptionItems(props, props.field.lookup)}
      onChoose={([code]) => props.onChange(code ?? null)}
    />
  );
}

export function MultiChoiceWidget(props: PropsOf<'multi_choice'>): ReactNode {
  const lists = useOptionItems(props, props.field.lookup);
  const List = lists.offered.length <= TICK_BOX_LIMIT ? TickBoxes : Dropdown;
  return (
    <List widget={props} {...lists} multiple onChoose={(codes) => props.onChange(codes.length > 0 ? codes : null)} />
  );
}
