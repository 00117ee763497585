import { Checkbox, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useMatches, useOptionItems } from './option-items';
import { type Item, Picker } from './picker';
import { isStacked, Radios } from './radios';
import { Ranking } from './ranking';
import type { PropsOf, WidgetProps } from './widget';
import classes from './widgets.module.css';

/** Up to this many options are all shown, as tick boxes. */
const TICK_BOX_LIMIT = 12;
/** Past this many, even a field that asks for tick boxes or radio buttons gets a list to search. */
const DRAWN_LIMIT = 200;

interface ListProps {
  widget: WidgetProps<unknown>;
  offered: Item[];
  chosen: Item[];
  multiple?: boolean;
  /** How many can be chosen. */
  most?: number;
  onChoose(codes: string[]): void;
}

export function Dropdown({ offered, ...props }: ListProps): ReactNode {
  const [query, setQuery] = useState<string | null>(null);
  return <Picker {...props} {...useMatches(offered, query)} query={query} onQuery={setQuery} />;
}

function withChosen({ offered, chosen }: Pick<ListProps, 'offered' | 'chosen'>): Item[] {
  return [...offered, ...chosen.filter((item) => !offered.some(({ value }) => value === item.value))];
}

function TickBoxes({ widget: { frame, state, onBlur }, most = Infinity, onChoose, ...lists }: ListProps): ReactNode {
  const isLocked = (code: string): boolean =>
    lists.chosen.length >= most && !lists.chosen.some(({ value }) => value === code);
  const items = withChosen(lists);
  return (
    <Checkbox.Group {...frame} value={lists.chosen.map((item) => item.value)} onChange={onChoose} onBlur={onBlur}>
      <div className={classes.options} data-columns data-stacked={isStacked(items) || undefined}>
        {items.map(({ value, label }) => (
          <Checkbox key={value} value={value} label={label} disabled={!state.enabled || isLocked(value)} />
        ))}
        {items.length === 0 && <Text c="dimmed">Nothing to choose from yet</Text>}
      </div>
    </Checkbox.Group>
  );
}

export function ChoiceWidget(props: PropsOf<'choice'>): ReactNode {
  const { field, onChange } = props;
  const lists = useOptionItems(props, field.lookup);
  if (field.appearance === 'radios' && lists.offered.length <= DRAWN_LIMIT) {
    return <Radios {...props} items={withChosen(lists)} chosen={lists.chosen[0]?.value ?? null} onChoose={onChange} />;
  }
  return <Dropdown widget={props} {...lists} onChoose={([code]) => onChange(code ?? null)} />;
}

export function MultiChoiceWidget(props: PropsOf<'multi_choice'>): ReactNode {
  const lists = useOptionItems(props, props.field.lookup);
  const { appearance = lists.offered.length <= TICK_BOX_LIMIT ? 'checkboxes' : 'dropdown', maxCount } = props.field;
  if (appearance === 'ranking') return <Ranking widget={props} {...lists} />;
  const List = appearance === 'checkboxes' && lists.offered.length <= DRAWN_LIMIT ? TickBoxes : Dropdown;
  return (
    <List
      widget={props}
      {...lists}
      multiple
      most={maxCount}
      onChoose={(codes) => props.onChange(codes.length > 0 ? codes : null)}
    />
  );
}
