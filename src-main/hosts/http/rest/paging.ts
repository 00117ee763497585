import { z } from 'zod';
import { FieldstoneError } from '../../../../src-shared/errors';
import { type Page, PAGE_SIZE } from '../../../../src-shared/operations/data';
import type { Answer, Asked } from './route';

export const flag = (about: string): z.ZodOptional<z.ZodCodec<z.ZodString, z.ZodBoolean>> =>
  z.stringbool({ error: 'Give true or false.' }).optional().describe(about);

function whole(min: number, max: number, about: string): z.ZodOptional<z.ZodCoercedNumber> {
  const error = `Give a whole number from ${min} to ${max}.`;
  return z.coerce.number({ error }).int().min(min).max(max).optional().describe(about);
}

export const pagingQuery = {
  limit: whole(1, PAGE_SIZE.most, `How many to give: ${PAGE_SIZE.usual} unless said, and at most ${PAGE_SIZE.most}.`),
  offset: whole(0, 1e9, 'How many to skip.'),
  page: whole(1, 1e9, 'Which page of that size, from 1, in place of an offset.'),
};

export function windowOf(query: z.infer<z.ZodObject<typeof pagingQuery>>): { offset: number; limit: number } {
  const { limit = PAGE_SIZE.usual, page, offset } = query;
  if (page !== undefined && offset !== undefined)
    throw new FieldstoneError('bad_input', 'Give a page or an offset, not both.');
  return { offset: offset ?? ((page ?? 1) - 1) * limit, limit };
}

export const totalSchema = z.object({ total: z.int() }).meta({ id: 'Total' });

export const pageSchema = z
  .object({
    total: z.int().describe('How many match, on all pages.'),
    offset: z.int(),
    limit: z.int(),
    next: z.string().nullable().describe('The address of the next page.'),
  })
  .meta({ id: 'Page' });

export function pageAnswer(
  { items, total, offset, limit }: Page<unknown>,
  asked: Pick<Asked, 'path' | 'pairs'>,
): Answer {
  const query = new URLSearchParams(asked.pairs);
  query.delete('page');
  query.set('offset', String(offset + limit));
  return {
    data: items,
    meta: { total, offset, limit, next: offset + limit < total ? `${asked.path}?${query}` : null },
  };
}

export const listAnswer = (items: unknown[]): Answer => ({ data: items, meta: { total: items.length } });
