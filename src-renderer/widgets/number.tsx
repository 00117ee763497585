import { Slider, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { currencyScale } from '../../src-shared/fields/currency';
import { showDuration } from '../../src-shared/fields/duration';
import { paddedDigits } from '../../src-shared/fields/exact-number';
import { rawText } from '../../src-shared/fields/values';
import type { Json } from '../../src-shared/json';
import { EITHER_WAY, readTypedNumber } from '../../src-shared/text/typed-number';
import { figures, speech } from '../language/words';
import { inputProps } from './input-props';
import { useTypedText } from './use-typed-text';
import type { PropsOf, WidgetProps } from './widget';
import classes from './widgets.module.css';

const { decimal: mark, group } = speech.marks;

interface Looks {
  places?: number;
  prefix?: string;
  suffix?: string;
  /** Lays something out beside the box. */
  around?: (box: ReactNode) => ReactNode;
}

/** A text box, since a number box would drop what it cannot read and round long numbers. */
export function NumberWidget({
  places = 0,
  prefix = '',
  suffix = '',
  around,
  ...props
}: WidgetProps<unknown> & Looks): ReactNode {
  const show = (value: Json): string =>
    (typeof value === 'number' ? paddedDigits(value, places) : rawText(value)).replace('.', mark);
  const typed = useTypedText(props, show, (text) => readTypedNumber(text, mark, group) || null, EITHER_WAY);
  const state = { ...props.state, prefix: props.state.prefix || prefix, suffix: props.state.suffix || suffix };
  return <TextInput {...inputProps({ ...props, state })} {...typed} inputMode="decimal" inputContainer={around} />;
}

/** The box stays beside a slider: it is quicker by keyboard, and it can be empty. */
function sliderFor({ field, state, value, onChange }: PropsOf<'integer' | 'decimal'>): Looks['around'] {
  const { appearance, min, max, step = field.type === 'integer' ? 1 : 0.1 } = field;
  if (appearance !== 'slider' || min === undefined || max === undefined) return undefined;
  const number = value === null ? NaN : Number(value);
  return (box) => (
    <div className={classes.slider} data-empty={Number.isNaN(number) || undefined}>
      {box}
      <Slider
        min={min}
        max={max}
        step={step}
        value={Number.isNaN(number) ? min : number}
        label={null}
        marks={[...new Set([min, max])].map((end) => ({ value: end, label: figures(String(end)) }))}
        disabled={!state.enabled}
        thumbLabel={state.label}
        thumbProps={{ tabIndex: -1 }}
        onChange={onChange}
      />
    </div>
  );
}

export function IntegerWidget(props: PropsOf<'integer'>): ReactNode {
  return <NumberWidget {...props} around={sliderFor(props)} />;
}

export function DecimalWidget(props: PropsOf<'decimal'>): ReactNode {
  return <NumberWidget {...props} around={sliderFor(props)} places={props.field.fixed ? props.field.scale : 0} />;
}

export function CurrencyWidget(props: PropsOf<'currency'>): ReactNode {
  return <NumberWidget {...props} places={currencyScale(props.field)} prefix={props.field.currency} />;
}

export function PercentWidget(props: WidgetProps<unknown>): ReactNode {
  return <NumberWidget {...props} suffix="%" />;
}

export function DurationWidget(props: WidgetProps<unknown>): ReactNode {
  const show = (value: Json): string => (typeof value === 'number' ? showDuration(value) : rawText(value));
  const typed = useTypedText(props, show, (text) => text.replace(mark, '.') || null);
  return (
    <TextInput {...inputProps({ ...props, placeholder: props.placeholder ?? '90, 1:30 or 1 h 30 min' })} {...typed} />
  );
}
