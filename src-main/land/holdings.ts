import { FieldstoneError } from '../../src-shared/errors';
import { attachmentsIn } from '../../src-shared/fields/attachments';
import { textOf } from '../../src-shared/fields/values';
import { valueAt } from '../../src-shared/json';
import { labelIn } from '../../src-shared/profile/label';
import type { Holding, NamedRecord } from '../../src-shared/tenure/holding';
import { byStart, holdsOn } from '../../src-shared/tenure/periods';
import { relationshipOf, sideOf } from '../../src-shared/tenure/roles';
import type { EntityModel } from '../profiles/entity-model';
import type { StoredProfile } from '../profiles/profile-store';
import type { Database } from '../store/database';
import { type Claim, claimsOn, type Held, heldIn, roleKey } from './claims';

/** The entity of the tenure relationships in the profile that `model` belongs to, if that has tenure. */
export function relationshipModel(model: EntityModel): EntityModel | undefined {
  return model.related(relationshipOf(model.profile)?.key ?? '');
}

export function requireRelationships({ models, label, context }: StoredProfile): EntityModel {
  const model = models.find(({ entity }) => entity.tenureRoles);
  if (!model) throw new FieldstoneError('not_found', `${labelIn(label, context.language)} does not record tenure.`);
  return model;
}

export function heldText(model: EntityModel, held: Held | undefined): string {
  return held ? textOf(held.value, held.field, model.context) : '';
}

export function holdingOf(model: EntityModel, claim: Claim): Holding {
  const { id, values, party, unit, type, share, start, end } = claim;
  const named = (held: Held | undefined): NamedRecord => ({
    entity: held?.field.type === 'link' ? held.field.entity : '',
    id: held?.value ?? '',
    title: heldText(model, held),
  });
  return {
    id,
    party: named(party),
    unit: named(unit),
    type: { field: type?.field.key ?? '', code: type?.value ?? '', label: heldText(model, type) },
    share,
    start,
    end,
    previous: heldIn(model, values, 'previous')[0]?.value ?? null,
    documents: attachmentsIn(valueAt(values, roleKey(model, 'documents'))).length,
  };
}

/** As `holdingsOf`, with no names looked up. */
export function claimsOf(database: Database, model: EntityModel, id: string, day?: string): Claim[] {
  const relationships = relationshipModel(model);
  const side = sideOf(model.profile, model.entity.key);
  if (!relationships || !side) return [];
  return claimsOn(database, relationships, side, id)
    .filter((claim) => day === undefined || holdsOn(claim, day))
    .toSorted(byStart);
}

/** The relationships of a spatial unit or a party, the earliest first: those in force on `day`, or else all. */
export function holdingsOf(store: { database: Database }, model: EntityModel, id: string, day?: string): Holding[] {
  const relationships = relationshipModel(model);
  return relationships ? claimsOf(store.database, model, id, day).map((claim) => holdingOf(relationships, claim)) : [];
}
