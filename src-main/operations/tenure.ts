import { localDate } from '../../src-shared/fields/calendar';
import { BY_CREATION } from '../../src-shared/operations/records';
import type { tenureOperations } from '../../src-shared/operations/tenure';
import { sideOf } from '../../src-shared/tenure/roles';
import { type Claim, claimOf } from '../land/claims';
import { claimsOf, heldText, holdingOf, requireRelationships } from '../land/holdings';
import type { Handlers } from './handlers';

const PAGE = 50;
const NAMED = 3;

export const tenureHandlers: Handlers<typeof tenureOperations> = {
  async 'tenure.register'(
    { profile, entity, search, page },
    { workspace: { profiles, lists, database, roles }, origin },
  ) {
    const model = profiles.model(profile, entity);
    const relationships = requireRelationships(profiles.get(profile));
    roles.require(origin, 'view', relationships);
    const other = sideOf(model.profile, model.entity.key) === 'unit' ? 'party' : 'unit';
    const today = localDate(model.context.now());
    const query = { search, sort: { field: BY_CREATION, descending: false } };
    const { rows: records, total } = await lists.page(model, query, page * PAGE, PAGE);
    const rows = records.map(({ id, title }) => {
      const others = new Map(claimsOf(database, model, id, today).map((claim) => [claim[other]?.value, claim[other]]));
      const names = [...others.values()].slice(0, NAMED).map((held) => heldText(relationships, held));
      return { id, title, names, count: others.size };
    });
    return { rows, total, pages: Math.ceil(total / PAGE) };
  },

  'tenure.holdings'({ profile, entity, id, limit }, { workspace: { profiles, records, database, roles }, origin }) {
    const model = profiles.model(profile, entity);
    const relationships = requireRelationships(profiles.get(profile));
    roles.require(origin, 'view', relationships);
    const today = localDate(model.context.now());
    const claims = claimsOf(database, model, id);
    const lasts = ({ end }: Claim): number => Number(end === null || end >= today);
    const shown = new Set(claims.toSorted((a, b) => lasts(a) - lasts(b)).slice(-(limit ?? Infinity)));
    return {
      title: records.get(model, id).title,
      holdings: claims.flatMap((claim) => (shown.has(claim) ? holdingOf(relationships, claim) : [])),
      total: claims.length,
    };
  },

  'tenure.holding'({ profile, id }, { workspace: { profiles, records, roles }, origin }) {
    const model = requireRelationships(profiles.get(profile));
    roles.require(origin, 'view', model);
    return holdingOf(model, claimOf(model, id, records.get(model, id).values));
  },
};
