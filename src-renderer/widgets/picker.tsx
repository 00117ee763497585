import { CloseButton, Combobox, InputBase, Pill, Text, useCombobox } from '@mantine/core';
import { type FocusEvent, type KeyboardEvent, type ReactNode, useEffect, useEffectEvent } from 'react';
import { fold } from '../../src-shared/text/fold';
import { inputProps } from './input-props';
import type { WidgetProps } from './widget';
import classes from './widgets.module.css';

export interface Item {
  value: string;
  label: string;
  detail?: string;
}

interface Props {
  widget: WidgetProps<unknown>;
  chosen: Item[];
  multiple?: boolean;
  /** What is being typed, or null when nothing is. */
  query: string | null;
  /** The best matches for the query. */
  items: Item[];
  /** There are matches beyond `items`. */
  more?: boolean;
  /** `items` are for an earlier query, so none may be taken by a key. */
  loading?: boolean;
  /** The user moved on before the matches came. `firm` is for Tab or Enter, which take the best of several. */
  onTypedAhead?(firm: boolean): void;
  /** Offered after the items. */
  action?: { label: string; run(): void };
  onOpen?(opened: boolean): void;
  onQuery(query: string | null): void;
  onChoose(values: string[]): void;
}

/** No item's value is empty. */
const ACTION = '';

/** Chooses from a list that may be too long to show: type a few letters, then Enter or Tab. */
export function Picker(props: Props): ReactNode {
  const { widget, chosen, multiple, query, items, more, loading, action, onTypedAhead, onOpen, onQuery, onChoose } =
    props;
  const { enabled } = widget.state;
  const combobox = useCombobox({ onDropdownClose: () => combobox.resetSelectedOption(), onOpenedChange: onOpen });
  const values = chosen.map((item) => item.value);
  const offered = multiple ? items.filter((item) => !values.includes(item.value)) : items;
  const opened = combobox.dropdownOpened;

  const highlightBest = useEffectEvent(() =>
    query && opened && !loading && offered.length > 0 ? combobox.selectFirstOption() : combobox.resetSelectedOption(),
  );
  const [best] = offered;
  const bestValue = best?.value;
  useEffect(() => void highlightBest(), [query, bestValue, opened, loading]);

  const finish = (): void => {
    onQuery(null);
    combobox.closeDropdown();
  };
  const take = (value: string): void => {
    if (value === ACTION) action?.run();
    else onChoose(multiple ? [...new Set([...values, value])] : [value]);
    finish();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const highlighted = opened ? offered[combobox.getSelectedOptionIndex()] : undefined;
    if (query && loading && ['Tab', 'Enter'].includes(event.key)) {
      onTypedAhead?.(true);
      finish();
    } else if (event.key === 'Tab' && highlighted) take(highlighted.value);
    else if (event.key === 'Escape') finish();
    else if (event.key === 'Backspace' && multiple && enabled && !query) onChoose(values.slice(0, -1));
  };
  const onBlur = (event: FocusEvent): void => {
    // The whole window has lost the focus, and the user will be back.
    if (document.activeElement === event.currentTarget) return;
    const typed = query?.trim();
    if (typed && loading) onTypedAhead?.(false);
    // Text that names no one item is passed on as it is, for the rules to refuse. Dropping it would hide a slip.
    else if (typed) take(best && (offered.length === 1 || fold(best.label) === fold(typed)) ? best.value : typed);
    finish();
    widget.onBlur();
  };
  const clear = values.length > 0 && !multiple && (
    <CloseButton
      size="sm"
      tabIndex={-1}
      aria-label="Clear"
      onMouseDown={(event) => event.preventDefault()}
      onClick={() => onChoose([])}
    />
  );
  const pills = multiple && chosen.length > 0 && (
    <Pill.Group mt={6} mb={2}>
      {chosen.map(({ value, label }) => (
        <Pill
          key={value}
          withRemoveButton={enabled}
          removeButtonProps={{ 'aria-label': `Remove ${label}`, 'aria-hidden': false }}
          onRemove={() => onChoose(values.filter((each) => each !== value))}
        >
          {label}
        </Pill>
      ))}
    </Pill.Group>
  );

  return (
    <Combobox store={combobox} onOptionSubmit={take} shadow="md" readOnly={!enabled}>
      <Combobox.Target withExpandedAttribute withKeyboardNavigation={enabled}>
        <InputBase
          {...inputProps(widget, clear || <Combobox.Chevron />)}
          rightSectionPointerEvents={clear ? 'all' : 'none'}
          inputContainer={(input) => (
            <>
              {input}
              {pills}
            </>
          )}
          value={query ?? (multiple ? '' : (chosen[0]?.label ?? ''))}
          onChange={({ currentTarget: { value } }) => {
            onQuery(value);
            combobox.openDropdown();
            if (value === '' && !multiple) onChoose([]);
          }}
          onFocus={(event) => event.currentTarget.select()}
          onClick={() => enabled && combobox.openDropdown()}
          onKeyDown={onKeyDown}
          onBlur={onBlur}
        />
      </Combobox.Target>
      <Combobox.Dropdown>
        <Combobox.Options className={classes.list} aria-label={widget.state.label}>
          {(opened ? offered : []).map(({ value, label, detail }) => (
            <Combobox.Option
              key={value}
              value={value}
              active={values.includes(value)}
              fw={values.includes(value) ? 600 : undefined}
            >
              {label}{' '}
              {detail && (
                <Text span size="xs" opacity={0.8} ml={4}>
                  {detail}
                </Text>
              )}
            </Combobox.Option>
          ))}
          {offered.length === 0 && !loading && (
            <Combobox.Empty>{query ? 'Nothing matches' : 'Nothing to choose from yet'}</Combobox.Empty>
          )}
          {action && opened && (
            <Combobox.Option value={ACTION} fw={600}>
              {action.label}
            </Combobox.Option>
          )}
        </Combobox.Options>
        {more && (
          <Combobox.Footer>
            <Text size="xs" c="dimmed">
              Type to find more
            </Text>
          </Combobox.Footer>
        )}
      </Combobox.Dropdown>
    </Combobox>
  );
}
