import type { Problem } from '../../src-shared/errors';
import { isActive } from '../../src-shared/profile/profile';
import { type Holder, holderAddress } from '../../src-shared/tenure/entry';
import { percentOf, totalOf } from '../../src-shared/tenure/shares';
import { showDate } from '../../src-shared/text/typed-date';
import { quoted } from '../../src-shared/text/wording';
import type { EntityModel } from '../profiles/entity-model';
import type { Database } from '../store/database';
import { type Claim, claimsOn, heldIn, roleKey } from './claims';
import { heldText } from './holdings';

/** Why a stored relationship cannot be transferred at all, if it cannot. `terms` is what the form began with. */
export function transferBar(database: Database, model: EntityModel, old: Claim, terms: Claim): string | null {
  const siblings = claimsOn(database, model, 'unit', old.unit?.value ?? '');
  if (!siblings.some(({ id }) => id === old.id)) return 'is in the bin. Restore it first';
  if (old.end !== null && siblings.some(({ values }) => heldIn(model, values, 'previous')[0]?.value === old.id))
    return 'has already been transferred';
  if ([old.unit, old.type].some((held) => !held || !isActive(held.field)))
    return 'has a kind of unit or a list of types that is no longer in use. Edit it first';
  const isAlike = (['unit', 'type'] as const).every((part) => old[part]?.value === terms[part]?.value);
  return isAlike ? null : 'has changed since this transfer was begun. Discard the transfer, and start again';
}

/** Why `old` cannot pass to these holders on this day. Nobody can give more than they hold. */
export function* transferProblems(
  model: EntityModel,
  old: Claim,
  day: string | null,
  holders: Holder[],
): Generator<Problem> {
  const giver = quoted(heldText(model, old.party));
  const shown = (iso: string): string => showDate(iso, model.context.dateFormat);
  const field = roleKey(model, 'start');
  if (day === null) yield { field, message: 'Give the day of the transfer, as a real date.' };
  else if (old.start !== null && day <= old.start)
    yield { field, message: `${giver} holds this only from ${shown(old.start)}. A transfer must come after that day.` };
  else if (old.end !== null && day > old.end)
    yield { field, message: `${giver} holds this only until ${shown(old.end)}.` };

  for (const holder of holders.filter(({ party }) => party === old.party?.value))
    yield {
      field: holderAddress(holder, 'party'),
      message: `${giver} is giving this share, and keeps whatever is not passed on.`,
    };
  const [given, last] = [totalOf(holders.map(({ share }) => share)), holders.at(-1)];
  if (last && given > totalOf([old.share]))
    yield {
      field: holderAddress(last, 'share'),
      message: `The transfer comes to ${percentOf(given)}, and ${giver} holds ${old.share}%.`,
    };
}
