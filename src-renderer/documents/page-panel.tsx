import { Checkbox, ColorInput, Group, Select, Stack, TextInput, Title } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { type PageSetup, PAPERS } from '../../src-shared/documents/template';
import { Measure } from './inputs';
import type { Design } from './use-design';

const COLOURS = ['#1f4e46', '#1c3d6e', '#6e1f2a', '#6b4a12', '#3f3a6b', '#222222'];

/** What holds for the template as a whole. */
export function PagePanel({ design: { template, change } }: { design: Design }): ReactNode {
  const { page, label } = template;
  const [typedColour, setTypedColour] = useState<string | null>(null);
  const set = (own: Partial<PageSetup>): void =>
    change({ ...template, page: { ...page, ...own } }, Object.keys(own).join());
  const flag = (key: 'landscape' | 'border' | 'rightToLeft', name: string): ReactNode => (
    <Checkbox label={name} checked={page[key]} onChange={({ target }) => set({ [key]: target.checked })} />
  );
  return (
    <Stack gap="sm">
      <Title order={2} size="h5" lh="28px">
        Name and page
      </Title>
      <TextInput
        label="Name"
        dir="auto"
        maxLength={100}
        value={label}
        error={label.trim() === '' && 'Give the template a name.'}
        onChange={({ target }) => change({ ...template, label: target.value }, 'label')}
      />
      <Group grow align="flex-start">
        <Select
          label="Paper"
          data={Object.keys(PAPERS) as PageSetup['size'][]}
          value={page.size}
          onChange={(size) => size && set({ size })}
        />
        <Measure label="Margin" unit="mm" range={[8, 40]} value={page.margin} onChange={(margin) => set({ margin })} />
      </Group>
      <Group grow align="flex-start">
        <Measure
          label="Text size"
          unit="pt"
          range={[7, 16]}
          value={page.textSize}
          onChange={(textSize) => set({ textSize })}
        />
        <ColorInput
          label="Colour"
          withEyeDropper={false}
          swatches={COLOURS}
          value={typedColour ?? page.colour}
          onChange={(colour) => {
            setTypedColour(colour);
            if (/^#[\da-f]{6}$/i.test(colour)) set({ colour });
          }}
          onBlur={() => setTypedColour(null)}
        />
      </Group>
      {flag('landscape', 'Landscape')}
      {flag('border', 'Border around the page')}
      {flag('rightToLeft', 'Right to left, as for Arabic')}
    </Stack>
  );
}
