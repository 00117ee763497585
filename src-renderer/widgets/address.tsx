import type { ReactNode } from 'react';
import { ADDRESS_LINES } from '../../src-shared/fields/address';
import { applyDiff, isJsonObject, type Json, valueAt } from '../../src-shared/json';
import { humanise, term } from '../../src-shared/text/wording';
import { Frame } from './frame';
import { NumberWidget } from './number';
import { TextWidget } from './text';
import { partProps, type PropsOf } from './widget';
import classes from './widgets.module.css';

export function AddressWidget(props: PropsOf<'address'>): ReactNode {
  const { field, value, state, onChange } = props;
  const address = isJsonObject(value) ? value : applyDiff({}, { street: value });
  const part = (name: string, Input: typeof TextWidget): ReactNode => {
    const change = (text: Json): void => {
      const next = applyDiff(address, { [name]: text });
      onChange(Object.keys(next).length > 0 ? next : null);
    };
    const input = partProps(
      props,
      { type: 'text' },
      `${state.label}, ${term(humanise(name)).toLowerCase()}`,
      valueAt(address, name),
      change,
    );
    return (
      <Input key={name} {...input} frame={{ ...input.frame, description: term(humanise(name)) }} onBlur={() => {}} />
    );
  };
  const hasCoordinates = field.coordinates || valueAt(address, 'latitude') !== null;
  return (
    <Frame {...props}>
      <div className={classes.address}>
        {ADDRESS_LINES.map((name) => part(name, TextWidget))}
        {hasCoordinates && ['latitude', 'longitude'].map((name) => part(name, NumberWidget))}
      </div>
    </Frame>
  );
}
