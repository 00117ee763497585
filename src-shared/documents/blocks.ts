import { z } from 'zod';

export const PATH_STEPS = 4;
/** In characters of base 64. */
export const LOGO_LIMIT = 700_000;
export const TEXT_STYLES = ['title', 'subtitle', 'heading', 'body', 'small'] as const;

/** The size of each style, times the template's text size. */
export const TEXT_SCALES = { title: 2.2, subtitle: 1.3, heading: 1.1, body: 1, small: 0.8 };

/** The way from a record to a value or to other records: `owner/name`. See `sources.ts` for the steps. */
const path = z
  .string()
  .max(1200)
  .regex(new RegExp(`^[^/\\s]+(/[^/\\s]+){0,${PATH_STEPS - 1}}$`), 'Give up to four keys, joined by "/"');

const bold = z.boolean().optional();
const words = z.string().max(20_000);
const spanSchema = z.union(
  [words, z.strictObject({ text: words, bold }), z.strictObject({ value: path, bold })],
  'Give a text, { "text": … } or { "value": … }',
);
const spans = z.array(spanSchema).max(500);

const label = z.string().max(200).optional();
const align = z.enum(['start', 'centre', 'end']).optional();
const hideEmpty = z.boolean().optional();
const share = z.number().min(1).max(20).optional();
const millimetres = (min: number, max: number): z.ZodNumber => z.number().min(min).max(max);

const itemSchema = z.strictObject({ value: path, label, hideEmpty });
const tableColumnSchema = z.strictObject({ value: path, label, share });

const plainBlockSchemas = [
  z.strictObject({
    type: z.literal('text'),
    text: spans,
    style: z.enum(TEXT_STYLES).optional(),
    size: z.number().min(6).max(48).optional(),
    align,
    hideEmpty,
  }),
  z.strictObject({ type: z.literal('fields'), items: z.array(itemSchema).max(2000), label }),
  z.strictObject({
    type: z.literal('table'),
    rows: path,
    columns: z.array(tableColumnSchema).max(12),
    label,
    numbered: z.boolean().optional(),
    hideEmpty,
  }),
  z.strictObject({
    type: z.literal('photo'),
    value: path,
    width: millimetres(10, 280),
    height: millimetres(10, 280),
    all: z.boolean().optional(),
    label,
    align,
    hideEmpty,
  }),
  z.strictObject({ type: z.literal('signature'), value: path.optional(), label, align, hideEmpty }),
  z.strictObject({
    type: z.literal('logo'),
    image: z.base64('This is not base 64').max(LOGO_LIMIT, 'A logo can be at most 500 kB').optional(),
    height: millimetres(5, 100),
    align,
  }),
  z.strictObject({
    type: z.literal('map'),
    value: path,
    height: millimetres(40, 380),
    neighbours: z.boolean().optional(),
    corners: z.boolean().optional(),
    label,
    hideEmpty,
  }),
  z.strictObject({
    type: z.literal('coordinates'),
    value: path,
    sides: z.boolean().optional(),
    headings: z.array(z.string().max(60)).max(4).optional(),
    label,
    hideEmpty,
  }),
  z.strictObject({ type: z.literal('qr'), value: path, size: millimetres(15, 100), align }),
  z.strictObject({ type: z.literal('rule') }),
  z.strictObject({ type: z.literal('space'), height: millimetres(1, 200) }),
  z.strictObject({ type: z.literal('page_break') }),
] as const;

export type Span = z.infer<typeof spanSchema>;
export type Align = NonNullable<z.infer<typeof align>>;
export type Column = { share?: number; blocks: Block[] };
export type Block =
  | z.infer<(typeof plainBlockSchemas)[number]>
  | { type: 'columns'; columns: Column[] }
  | { type: 'repeat'; rows: string; blocks: Block[] };
export type BlockOf<T extends Block['type']> = Extract<Block, { type: T }>;

/** How many columns and repeats can stand inside each other. */
export const NESTING_LIMIT = 5;

function blocksWithin(depth: number): z.ZodType<Block[]> {
  const blocks = depth > 0 ? blocksWithin(depth - 1) : z.never('Blocks are nested too deeply');
  const columns = z.array(z.strictObject({ share, blocks })).min(1).max(4);
  const block = z.discriminatedUnion(
    'type',
    [
      ...plainBlockSchemas,
      z.strictObject({ type: z.literal('columns'), columns }),
      z.strictObject({ type: z.literal('repeat'), rows: path, blocks }),
    ],
    'There is no such type of block',
  );
  return z.array(block).max(500);
}

export const blocksSchema = blocksWithin(NESTING_LIMIT);

export const BLOCK_NAMES: Record<Block['type'], string> = {
  text: 'Text',
  fields: 'Field list',
  table: 'Table',
  photo: 'Photo',
  signature: 'Signature',
  logo: 'Logo',
  map: 'Map',
  coordinates: 'Corner coordinates',
  qr: 'QR code',
  columns: 'Columns',
  repeat: 'Repeat',
  rule: 'Line',
  space: 'Space',
  page_break: 'Page break',
};
