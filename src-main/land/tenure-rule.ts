import { labelIn } from '../../src-shared/profile/label';
import { isActive } from '../../src-shared/profile/profile';
import { commonTo, covers, overlaps, peakOf, periodText } from '../../src-shared/tenure/periods';
import { typeFieldFor } from '../../src-shared/tenure/roles';
import { amountOf, percentOf, totalOf, WHOLE } from '../../src-shared/tenure/shares';
import { showDate } from '../../src-shared/text/typed-date';
import { quoted } from '../../src-shared/text/wording';
import type { RecordNode } from '../forms/record-node';
import type { Finding, StoreRule } from '../forms/store-rule';
import type { EntityModel } from '../profiles/entity-model';
import { type Claim, claimOf, claimsOn, type Held, heldIn, roleFields, roleKey } from './claims';
import { heldText } from './holdings';

const NAMED = 5;
const NOUNS = { party: 'party', unit: 'spatial unit' };

const same = (a: Held | undefined, b: Held | undefined): boolean => a?.field === b?.field && a?.value === b?.value;
const listed = (texts: string[], type: 'conjunction' | 'disjunction'): string =>
  new Intl.ListFormat('en-GB', { type }).format(texts);

/** One party, one unit and one type to a relationship, and no more than the whole of a unit on any day. */
export const tenureRule: StoreRule = {
  appliesTo: ({ entity }) => entity.tenureRoles !== undefined,
  check(node, { database, records }) {
    const { model, id } = node;
    const claim = claimOf(model, id, node.values());
    const own = [...sideFindings(model, claim), ...typeFindings(node, claim), ...termFindings(model, claim)];
    // An unreadable date would pass for an open end, and the form objects to it anyway.
    const isLegible = (['share', 'start', 'end'] as const).every((role) => !node.slot(roleKey(model, role)).unreadable);
    if (own.length > 0 || !isLegible || !claim.unit) return own;
    const others = claimsOn(database, model, 'unit', claim.unit.value).filter(
      (other) => other.id !== id && overlaps(other, claim),
    );
    const clashes = [...rivalFindings(model, claim, others), ...shareFindings(model, claim, others)];
    const stored = clashes.length > 0 ? records.stored(id) : undefined;
    // A clash that is already stored, as after a change of the settings, must not stop what lessens it.
    const warning = stored !== undefined && !stored.deleted && isLess(claim, claimOf(model, id, stored.values));
    return clashes.map((finding) => ({ ...finding, warning }));
  },
};

function isLess(claim: Claim, stored: Claim): boolean {
  const within = (a: Claim, b: Claim): boolean => covers(b, a) && totalOf([a.share]) <= totalOf([b.share]);
  const isAlike = (['party', 'unit', 'type'] as const).every((part) => same(claim[part], stored[part]));
  return isAlike && within(claim, stored) && !within(stored, claim);
}

function* sideFindings(model: EntityModel, claim: Claim): Generator<Finding> {
  for (const side of ['party', 'unit'] as const) {
    const fields = roleFields(model, side).filter(isActive);
    const given = heldIn(model, claim.values, side).filter(({ field }) => isActive(field));
    const names = (given.length > 0 ? given.map(({ field }) => field) : fields).map(({ label }) =>
      labelIn(label, model.context.language),
    );
    const either = listed(names.map(quoted), 'disjunction');
    if (given[1])
      yield { key: given[1].field.key, message: `A relationship has one ${NOUNS[side]}. Give only ${either}.` };
    if (!claim[side]) yield { key: roleKey(model, side), message: `Choose the ${NOUNS[side]}: ${either}.` };
  }
}

function* typeFindings({ model, stored }: RecordNode, claim: Claim): Generator<Finding> {
  const { unit, values } = claim;
  const proper = unit?.field.type === 'link' && typeFieldFor(model.profile, unit.field.entity);
  if (!proper || !isActive(proper)) return;
  const given = heldIn(model, values, 'type').filter(({ field }) => isActive(field));
  // The type that a record was saved with stands, even if its unit has had another list since.
  const was = claimOf(model, claim.id, stored ?? {});
  const isAsSaved = given.length === 1 && same(was.type, claim.type) && was.unit?.field === unit.field;
  const stray = isAsSaved ? undefined : given.find(({ field }) => field !== proper);
  const label = labelIn(proper.label, model.context.language);
  if (stray) yield { key: stray.field.key, message: `This is not for such a unit. Clear it, and use ${label}.` };
  if (!claim.type) yield { key: proper.key, message: 'This is required.' };
}

function* termFindings(model: EntityModel, { id, values, share, start, end }: Claim): Generator<Finding> {
  if ((amountOf(share) ?? 0n) <= 0n) yield { key: roleKey(model, 'share'), message: 'A share must be above 0%.' };
  if (start !== null && end !== null && end < start)
    yield {
      key: roleKey(model, 'end'),
      message: `It cannot end before it starts, on ${showDate(start, model.context.dateFormat)}.`,
    };
  if (heldIn(model, values, 'previous')[0]?.value === id)
    yield { key: roleKey(model, 'previous'), message: 'A relationship cannot be transferred from itself.' };
}

function holdersText(model: EntityModel, claims: Claim[]): string {
  const texts = claims
    .slice(0, NAMED)
    .map(
      (claim) =>
        `${quoted(heldText(model, claim.party))} (${claim.share}%, ${periodText(claim, model.context.dateFormat)})`,
    );
  return listed(claims.length > NAMED ? [...texts, `${claims.length - NAMED} more`] : texts, 'conjunction');
}

function* rivalFindings(model: EntityModel, { party, unit }: Claim, others: Claim[]): Generator<Finding> {
  const rivals = others.filter((other) => other.party?.value !== party?.value);
  if (model.profile.tenure?.multipleParties !== false || rivals.length === 0) return;
  yield {
    key: party && isActive(party.field) ? party.field.key : roleKey(model, 'party'),
    message: `This profile allows one party on a unit at a time, and ${quoted(heldText(model, unit))} is held by ${holdersText(model, rivals)}.`,
    others: rivals.map(({ id }) => ({ id })),
  };
}

function* shareFindings(model: EntityModel, claim: Claim, others: Claim[]): Generator<Finding> {
  const { total, holdings } = peakOf(
    others.filter(({ type }) => same(type, claim.type)),
    claim,
  );
  const sum = total + totalOf([claim.share]);
  if (sum <= WHOLE || holdings.length === 0) return;
  const common = commonTo([claim, ...holdings]);
  const when = (common.start ?? common.end) ? ` ${periodText(common, model.context.dateFormat)}` : '';
  const free = total < WHOLE ? `At most ${percentOf(WHOLE - total)} is free` : 'Nothing is free';
  yield {
    key: roleKey(model, 'share'),
    message: `The shares of ${heldText(model, claim.type)} in ${quoted(heldText(model, claim.unit))} would come to ${percentOf(sum)}${when}. ${free} beside ${holdersText(model, holdings)}.`,
    others: holdings.map(({ id }) => ({ id })),
  };
}
