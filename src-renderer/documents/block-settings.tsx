import { Checkbox, Group, Input, SegmentedControl, Select, SimpleGrid, Text, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import {
  type Align,
  type Block,
  type BlockOf,
  type Column,
  TEXT_SCALES,
  TEXT_STYLES,
} from '../../src-shared/documents/blocks';
import type { Need } from '../../src-shared/documents/check';
import type { PageSetup } from '../../src-shared/documents/template';
import { humanise, term } from '../../src-shared/text/wording';
import { revised } from './edits';
import { AlignInput, Measure } from './inputs';
import { ItemsInput } from './items-input';
import { LogoInput } from './logo-input';
import { firstColumns } from './new-blocks';
import { PathSelect, type Reach } from './path-select';
import { SpansInput } from './spans-input';

export interface SettingsProps<B = Block> {
  block: B;
  reach: Reach;
  page: PageSetup;
  set(change: Partial<B>): void;
}

type KeysOf<B, V> = { [K in keyof B]-?: NonNullable<B[K]> extends V ? K : never }[keyof B];

/** The inputs that most blocks are set up with, each bound to one setting. */
function inputsFor<B extends object>({ block, reach, page, set }: SettingsProps<B>) {
  const put = (key: PropertyKey, value: unknown): void => set({ [key]: value } as Partial<B>);
  const { label = '', align } = block as { label?: string; align?: Align };
  return {
    path: (key: KeysOf<B, string>, need: Need, name: string): ReactNode => (
      <PathSelect
        label={name}
        reach={reach}
        need={need}
        value={String(block[key])}
        onChange={(path) => put(key, path)}
      />
    ),
    size: (key: KeysOf<B, number>, name: string, min: number, max: number): ReactNode => (
      <Measure
        label={name}
        unit="mm"
        range={[min, max]}
        value={Number(block[key])}
        onChange={(value) => put(key, value)}
      />
    ),
    flag: (key: KeysOf<B, boolean>, name: string): ReactNode => (
      <Checkbox
        label={name}
        checked={Boolean(block[key])}
        onChange={({ target }) => put(key, target.checked || undefined)}
      />
    ),
    label: (name = 'Heading'): ReactNode => (
      <TextInput
        label={name}
        dir="auto"
        maxLength={200}
        value={label}
        onChange={({ target }) => put('label', target.value || undefined)}
      />
    ),
    align: <AlignInput value={align} rightToLeft={page.rightToLeft} onChange={(value) => put('align', value)} />,
  };
}

/** The blocks of the columns that go move to the last one that stays. */
function recounted(columns: Column[], count: number): Column[] {
  return Array.from({ length: count }, (_, index) => ({
    ...columns[index],
    blocks: columns.slice(index, index === count - 1 ? undefined : index + 1).flatMap(({ blocks }) => blocks),
  }));
}

const HIDE = 'Leave it out when it is empty';

type Settings<B extends object> = (inputs: ReturnType<typeof inputsFor<B>>, props: SettingsProps<B>) => ReactNode[];

const SETTINGS: { [T in Block['type']]: Settings<BlockOf<T>> } = {
  text: ({ align, flag }, { block: { text, style = 'body', size }, reach, page, set }) => [
    <SpansInput key="text" reach={reach} value={text} onChange={(spans) => set({ text: spans })} />,
    <Group key="style" grow align="flex-start">
      <Select
        label="Style"
        data={TEXT_STYLES.map((value) => ({ value, label: term(humanise(value)) }))}
        value={style}
        onChange={(chosen) => set({ style: chosen ?? undefined, size: undefined })}
      />
      <Measure
        label="Size"
        unit="pt"
        range={[6, 48]}
        value={size ?? page.textSize * TEXT_SCALES[style]}
        onChange={(points) => set({ size: points })}
      />
    </Group>,
    align,
    flag('hideEmpty', 'Leave it out when its fields are empty'),
  ],
  fields: ({ label }, { block, reach, set }) => [
    label(),
    <ItemsInput
      key="items"
      kind="field"
      most={2000}
      reach={reach}
      items={block.items}
      onChange={(items) => set({ items })}
    />,
  ],
  table({ label, flag }, { block, reach, set }) {
    const { sources, source } = reach;
    const target = sources.lastStep(source, block.rows)?.leadsTo;
    return [
      label(),
      <PathSelect
        key="rows"
        label="A row for each of"
        reach={reach}
        need="rows"
        value={block.rows}
        onChange={(rows) => set({ rows, columns: firstColumns(sources, source, rows) })}
      />,
      target && (
        <ItemsInput
          key="columns"
          kind="column"
          most={12}
          reach={{ ...reach, source: target }}
          items={block.columns}
          onChange={(columns) => set({ columns })}
        />
      ),
      flag('numbered', 'Number the rows'),
      flag('hideEmpty', HIDE),
    ];
  },
  photo: ({ label, path, size, align, flag }) => [
    label(),
    path('value', 'picture', 'Field'),
    <Group key="size" grow align="flex-start">
      {size('width', 'Width', 10, 280)}
      {size('height', 'Height', 10, 280)}
    </Group>,
    align,
    flag('all', 'Show every photo, and not only the first'),
    flag('hideEmpty', HIDE),
  ],
  signature: ({ label, align, flag }, { block, reach, set }) => [
    <PathSelect
      key="value"
      label="Field"
      placeholder="None: a line to sign on"
      reach={reach}
      need="signature"
      value={block.value ?? null}
      onChange={(value) => set({ value })}
      onClear={() => set({ value: undefined })}
    />,
    label('Caption'),
    align,
    block.value !== undefined && flag('hideEmpty', HIDE),
  ],
  logo: ({ size, align }, { block, set }) => [
    <LogoInput key="image" image={block.image} onChange={(image) => set({ image })} />,
    size('height', 'Height', 5, 100),
    align,
  ],
  map: ({ label, path, size, flag }) => [
    label(),
    path('value', 'shape', 'Field'),
    size('height', 'Height', 40, 380),
    flag('neighbours', 'Show the neighbours'),
    flag('corners', 'Number the corners'),
    flag('hideEmpty', HIDE),
  ],
  coordinates: ({ label, path, flag }, { block: { headings = [] }, set }) => {
    const names = ['Corner', 'Easting', 'Northing', 'Side'];
    const rename = (at: number, text: string): void =>
      set({ headings: names.map((_, index) => (index === at ? text : (headings[index] ?? ''))) });
    return [
      label(),
      path('value', 'shape', 'Field'),
      <Input.Wrapper key="headings" label="Other headings for its columns" labelElement="div">
        <SimpleGrid cols={2} spacing={6}>
          {names.map((name, index) => (
            <TextInput
              key={name}
              size="xs"
              dir="auto"
              maxLength={60}
              aria-label={`Heading for ${name}`}
              placeholder={name}
              value={headings[index] ?? ''}
              onChange={({ target }) => rename(index, target.value)}
            />
          ))}
        </SimpleGrid>
      </Input.Wrapper>,
      flag('sides', 'Give the length of each side'),
      flag('hideEmpty', HIDE),
    ];
  },
  qr: ({ path, size, align }) => [path('value', 'text', 'Field'), size('size', 'Size', 15, 100), align],
  columns: (_inputs, { block: { columns }, set }) => [
    <Input.Wrapper key="count" label="Number of columns" labelElement="div">
      <SegmentedControl
        fullWidth
        size="xs"
        aria-label="Number of columns"
        data={['2', '3', '4']}
        value={String(columns.length)}
        onChange={(count) => set({ columns: recounted(columns, Number(count)) })}
      />
    </Input.Wrapper>,
    ...columns.map((column, index) => (
      <Measure
        key={index}
        label={`Relative width of column ${index + 1}`}
        range={[1, 20]}
        value={column.share ?? 1}
        onChange={(share) => set({ columns: columns.with(index, revised(column, { share })) })}
      />
    )),
  ],
  repeat: ({ path }) => [path('rows', 'rows', 'Print its blocks for each of')],
  space: ({ size }) => [size('height', 'Height', 1, 200)],
  rule: () => [
    <Text key="about" c="dimmed">
      A line across the page, in the colour of the template.
    </Text>,
  ],
  page_break: () => [
    <Text key="about" c="dimmed">
      What follows starts on a new page.
    </Text>,
  ],
};

export function BlockSettings(props: SettingsProps): ReactNode {
  const settings = SETTINGS[props.block.type] as Settings<Block>;
  return settings(inputsFor(props), props).map((input, index) => input && <div key={index}>{input}</div>);
}
