import type { ReactNode } from 'react';
import { rawText } from '../../src-shared/fields/values';
import { Radios } from './radios';
import type { WidgetProps } from './widget';

const ANSWERS = [
  { value: 'true', label: 'Yes' },
  { value: 'false', label: 'No' },
];

/** Two buttons and not a tick box, since "not asked" is not "no". */
export function YesNoWidget(props: WidgetProps<unknown>): ReactNode {
  const { value, onChange } = props;
  return (
    <Radios
      {...props}
      items={ANSWERS}
      chosen={rawText(value) || null}
      onChoose={(answer) => onChange(answer === null ? null : answer === 'true')}
    />
  );
}
