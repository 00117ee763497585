import { Input, NumberInput, SegmentedControl } from '@mantine/core';
import { IconArrowsHorizontal } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { Align } from '../../src-shared/documents/blocks';

interface MeasureProps {
  label: string;
  /** Its label is only for screen readers. */
  compact?: boolean;
  unit?: string;
  range: readonly [min: number, max: number];
  value: number;
  onChange(value: number): void;
}

/** Passes on only numbers within the range, so that the template stays sound while one is being typed. */
export function Measure({ label, compact, unit, range: [min, max], value, onChange }: MeasureProps): ReactNode {
  const [typed, setTyped] = useState<string | number | null>(null);
  const isSound = (input: string | number): boolean => input !== '' && Number(input) >= min && Number(input) <= max;
  return (
    <NumberInput
      {...(compact
        ? {
            'aria-label': label,
            title: label,
            size: 'xs',
            w: 68,
            leftSection: <IconArrowsHorizontal size={14} />,
            hideControls: true,
          }
        : { label: unit ? `${label} (${unit})` : label })}
      min={min}
      max={max}
      decimalScale={1}
      value={typed ?? value}
      error={typed !== null && !isSound(typed) && (compact || `From ${min} to ${max}.`)}
      onChange={(input) => {
        setTyped(input);
        if (isSound(input)) onChange(Number(input));
      }}
      onBlur={() => setTyped(null)}
    />
  );
}

export function AlignInput({
  value = 'start',
  rightToLeft,
  onChange,
}: {
  value?: Align;
  rightToLeft: boolean;
  onChange(align: Align): void;
}): ReactNode {
  const order: Align[] = rightToLeft ? ['end', 'centre', 'start'] : ['start', 'centre', 'end'];
  const data = ['Left', 'Centre', 'Right'].map((label, index) => ({ label, value: order[index] ?? 'start' }));
  return (
    <Input.Wrapper label="Alignment" labelElement="div">
      <SegmentedControl fullWidth size="xs" aria-label="Alignment" data={data} value={value} onChange={onChange} />
    </Input.Wrapper>
  );
}
