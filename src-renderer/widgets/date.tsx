import { ActionIcon, Popover, TextInput } from '@mantine/core';
import { DatePicker } from '@mantine/dates';
import { IconCalendar } from '@tabler/icons-react';
import { type ReactNode, useRef, useState } from 'react';
import { localDate, localDateTime, readDate } from '../../src-shared/fields/calendar';
import { shortDate } from '../../src-shared/fields/date';
import { rawText } from '../../src-shared/fields/values';
import { readTypedDate, showDate } from '../../src-shared/text/typed-date';
import { datePattern } from '../language/core-text';
import { inputProps } from './input-props';
import { useTypedText } from './use-typed-text';
import type { WidgetProps } from './widget';

type Props = WidgetProps<{ min?: string; max?: string; appearance?: string }>;

const dayOf = (bound: string | undefined): string | undefined =>
  bound === 'today' || bound === 'now' ? localDate(new Date()) : bound?.slice(0, 10);

/** Typing is the quick way. The calendar opens from its button, or with the down arrow. */
function CalendarInput({ withTime, ...props }: Props & { withTime: boolean }): ReactNode {
  const { field, view, value, state, placeholder, onChange } = props;
  const format = view.context.dateFormat ?? 'YYYY-MM-DD';
  const [open, setOpen] = useState(false);
  const input = useRef<HTMLInputElement>(null);
  const typed = useTypedText(
    props,
    (held) => showDate(rawText(held), format),
    (text) => readTypedDate(text, format) || null,
  );
  const [dayText = '', ...time] = rawText(value).split(/[T\s]/);
  const day = readDate(dayText);
  const close = (): void => {
    setOpen(false);
    input.current?.focus();
  };
  const pick = (picked: string | null): void => {
    if (picked) onChange(withTime ? `${picked}T${time.join(' ') || localDateTime(new Date()).slice(11, 16)}` : picked);
    close();
  };
  const calendar = (
    <Popover opened={open} onDismiss={close} position="bottom-end" shadow="md" trapFocus>
      <Popover.Target>
        <ActionIcon
          variant="subtle"
          color="gray"
          tabIndex={-1}
          aria-label="Open the calendar"
          onClick={() => setOpen(!open)}
        >
          <IconCalendar size={16} />
        </ActionIcon>
      </Popover.Target>
      <Popover.Dropdown p="xs">
        <DatePicker
          size="xs"
          value={day}
          defaultDate={day ?? undefined}
          minDate={dayOf(field.min)}
          maxDate={dayOf(field.max)}
          highlightToday
          onChange={pick}
        />
      </Popover.Dropdown>
    </Popover>
  );
  return (
    <TextInput
      {...inputProps(
        { ...props, placeholder: placeholder ?? datePattern(format) + (withTime ? ' HH:MM' : '') },
        calendar,
      )}
      {...typed}
      ref={input}
      rightSectionPointerEvents="all"
      onKeyDown={(event) => event.key === 'ArrowDown' && state.enabled && setOpen(true)}
    />
  );
}

function MonthOrYearInput(props: Props): ReactNode {
  const { appearance } = props.field;
  const typed = useTypedText(
    props,
    (held) => shortDate(rawText(held), appearance) ?? rawText(held),
    (text) => text || null,
  );
  const placeholder = props.placeholder ?? datePattern(appearance === 'year' ? 'YYYY' : 'YYYY-MM');
  return <TextInput {...inputProps({ ...props, placeholder })} {...typed} inputMode="numeric" />;
}

export function DateWidget(props: Props): ReactNode {
  const { appearance = 'day' } = props.field;
  return appearance === 'day' ? <CalendarInput {...props} withTime={false} /> : <MonthOrYearInput {...props} />;
}

export function DateTimeWidget(props: Props): ReactNode {
  return <CalendarInput {...props} withTime />;
}
