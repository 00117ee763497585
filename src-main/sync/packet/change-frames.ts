import { z } from 'zod';
import { CHANGE_SOURCES } from '../../../src-shared/operations/records';
import { ACTIONS, isRecordAction } from '../../store/change';
import type { RawChange } from '../../store/change-log';
import { deviceIdSchema, vectorSchema } from './format';

const versionSchema = z.string().regex(/^[\da-f]{12}:[1-9]\d{0,14}$/);

const extraSchema = z.looseObject({
  in: z.tuple([z.string(), z.string()]).optional(),
  keeps: z.record(z.string(), z.array(versionSchema)).optional(),
  quiet: z.boolean().optional(),
  soft: z.record(z.string(), z.enum(['computed', 'growing'])).optional(),
  erased: z.boolean().optional(),
  has: vectorSchema.optional(),
  clashes: z
    .array(z.object({ path: z.array(z.string()), sides: z.array(z.looseObject({ version: z.string() })) }))
    .optional(),
});

/** Changes that follow each other on one device, and are of one kind. */
const runSchema = z
  .object({
    device: deviceIdSchema,
    seq: z.int().min(1),
    action: z.enum(ACTIONS),
    profile: z.string(),
    entity: z.string().nullable(),
    author: z.string(),
    source: z.enum(CHANGE_SOURCES),
    each: z.array(
      z.object({
        record: z.string().nullable(),
        at: z.string().max(40),
        parents: z.array(versionSchema).optional(),
        extra: extraSchema.optional(),
      }),
    ),
  })
  .refine(({ action, entity, each }) => {
    if (action === 'profile' || action === 'purge') return each.every(({ record }) => record === null);
    const isOfRecord = isRecordAction(action) || action === 'document';
    return (
      (!isOfRecord || entity !== null) && each.every(({ record }) => record && record.startsWith('@') !== isOfRecord)
    );
  });

type Run = z.infer<typeof runSchema>;

const continues = (run: Run, change: RawChange): boolean =>
  run.seq + run.each.length === change.seq &&
  (['device', 'action', 'profile', 'entity', 'author', 'source'] as const).every((key) => run[key] === change[key]);

/** A line of JSON that tells of the changes, and then a line with each one's data. */
export function encodeChanges(changes: RawChange[]): Buffer {
  const runs: Run[] = [];
  for (const change of changes) {
    const { device, seq, action, profile, entity, author, source, record, at, parents, extra } = change;
    const last = runs.at(-1);
    if (!last || !continues(last, change))
      runs.push({ device, seq, action, profile, entity, author, source, each: [] });
    runs.at(-1)?.each.push({
      record,
      at,
      parents: parents === '[]' ? undefined : (JSON.parse(parents) as string[]),
      extra: extra === null ? undefined : (JSON.parse(extra) as object as Run['each'][number]['extra']),
    });
  }
  return Buffer.from([JSON.stringify(runs), ...changes.map(({ data }) => data)].join('\n'));
}

/** It throws on anything that is not a well-formed change. */
export function decodeChanges(frame: Buffer): RawChange[] {
  const lines = frame.toString().split('\n');
  const changes: RawChange[] = [];
  for (const run of z.array(runSchema).parse(JSON.parse(lines[0] ?? ''))) {
    const { device, action, profile, entity, author, source } = run;
    run.each.forEach(({ record, at, parents, extra }, index) => {
      const data = lines[changes.length + 1] ?? '';
      if (!data.startsWith('{') || !JSON.parse(data)) throw new SyntaxError('A change has no data.');
      changes.push({
        device,
        seq: run.seq + index,
        action,
        profile,
        entity,
        record,
        parents: parents ? JSON.stringify(parents) : '[]',
        author,
        source,
        at,
        data,
        extra: extra ? JSON.stringify(extra) : null,
      });
    });
  }
  return changes;
}
