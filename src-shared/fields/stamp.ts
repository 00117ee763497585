import { z } from 'zod';
import { showDate } from '../text/typed-date';
import { localDateTime } from './calendar';
import type { FieldContext } from './field-context';

/** The core adds both as the record is saved. */
export const stampShape = { by: z.string().max(200).optional(), at: z.iso.datetime({ offset: true }).optional() };

/** A moment in local time, to the minute. */
export function showMoment(iso: string, { dateFormat }: Pick<FieldContext, 'dateFormat'>): string {
  return showDate(localDateTime(new Date(iso)).slice(0, 16), dateFormat);
}
