import { z } from 'zod';
import type { Addition, Block, Cell } from '../../../src-shared/operations/additions';
import { NOTICE_LEVELS } from '../../../src-shared/operations/forms';
import { quoted } from '../../../src-shared/text/wording';
import { ExtensionError } from '../extension-error';

const SIZE_LIMIT = 500_000;
const BLOCK_LIMIT = 50;
const ROW_LIMIT = 500;
const COLUMN_LIMIT = 12;

/** A record's long text must not break the tab that shows it. */
const cutTo = (length: number): z.ZodType<string> =>
  z
    .string()
    .transform((text) =>
      text.length > length ? `${text.slice(0, length - 1).replace(/\p{Surrogate}$/u, '')}…` : text,
    );

const label = cutTo(100);
const cell = z.union(
  [cutTo(500), z.number(), z.boolean(), z.null(), z.strictObject({ entity: z.string(), id: z.string().nullish() })],
  'A cell is text, a number, true, false, null or { entity, id }',
);
const figure = z.strictObject({ label, value: z.union([label, z.number()]).nullish(), unit: label.optional() });
const launching = {
  runs: z.string(),
  label: label.optional(),
  ids: z.array(z.string()).optional(),
  values: z.record(z.string(), z.json()).optional(),
};

const blockSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('text'), text: cutTo(5000), level: z.enum(NOTICE_LEVELS).optional() }),
  z.strictObject({ type: z.literal('heading'), text: label }),
  z.strictObject({ type: z.literal('figures'), figures: z.array(figure).max(COLUMN_LIMIT) }),
  z
    .strictObject({
      type: z.literal('table'),
      columns: z.array(label).min(1).max(COLUMN_LIMIT),
      rows: z.array(z.array(cell)).max(ROW_LIMIT),
      empty: cutTo(500).optional(),
    })
    .refine(
      ({ columns, rows }) => rows.every((row) => row.length === columns.length),
      'Give each row a cell for each column',
    ),
  z.strictObject({ type: z.literal('button'), ...launching }),
  z.strictObject({ type: z.literal('fields'), ...launching }),
]);
const blocksSchema = z.array(blockSchema, 'It must return text, or a list of blocks').max(BLOCK_LIMIT);

/** What the names in blocks stand for. */
export interface Surroundings {
  /** One of the same module's commands and actions. */
  runnable(key: string): Addition | undefined;
  /** The records that the tab or the action is about. */
  subject: { entity: string | null; ids: string[] };
  link(entity: string, id: string): Cell;
}

/** Checks what a module wants shown. */
export function readBlocks(returned: unknown, { runnable, subject, link }: Surroundings): Block[] {
  const given = typeof returned === 'string' ? [{ type: 'text', text: returned }] : (returned ?? []);
  if (JSON.stringify(given).length > SIZE_LIMIT)
    throw new ExtensionError(`It returned more than ${SIZE_LIMIT.toLocaleString('en')} characters.`);
  const { data, error } = blocksSchema.safeParse(given);
  if (!data) {
    const mistakes = error.issues.slice(0, 3).map(({ path: [block, ...rest], message }) => {
      const steps = rest.map((step) => (typeof step === 'number' ? step + 1 : String(step)));
      return block === undefined ? message : `${[`Block ${Number(block) + 1}`, ...steps].join(' › ')}: ${message}`;
    });
    throw new ExtensionError(mistakes.join('; '));
  }
  const cellOf = (each: z.infer<typeof cell>): Cell => {
    if (typeof each !== 'object' || each === null) return each;
    return each.id ? link(each.entity, each.id) : null;
  };
  return data.map((block): Block => {
    if (block.type === 'text' || block.type === 'heading') return block;
    if (block.type === 'table') return { ...block, rows: block.rows.map((row) => row.map(cellOf)) };
    if (block.type === 'figures')
      return { ...block, figures: block.figures.map((each) => ({ ...each, value: each.value ?? null })) };
    const addition = runnable(block.runs);
    if (!addition) throw new ExtensionError(`This module has no command or action with the key ${quoted(block.runs)}.`);
    const ids =
      addition.entity === null ? [] : (block.ids ?? (addition.entity === subject.entity ? subject.ids : null));
    if (!ids) throw new ExtensionError(`Give the ids of the records that ${quoted(block.runs)} is to run on.`);
    return {
      type: block.type,
      label: block.label ?? addition.label,
      launch: { addition, ids, values: block.values ?? {} },
    };
  });
}
