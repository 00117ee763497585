import type { definitionOperations, Revised, Safeguards, ShelfName } from '../../src-shared/operations/definitions';
import { publishedProfile } from '../data/locate';
import { entitiesOf, fieldTypes, pageOfParts } from '../definitions/listing';
import { Proposals } from '../definitions/proposals';
import { type Proposal, revise } from '../definitions/reviser';
import { partOn, shelfOf, shown } from '../definitions/shelves';
import { dependantsOn, holdersOf } from '../definitions/usage';
import type { CallContext, Handlers } from './handlers';

async function revising<T>(
  input: Safeguards & { profile: string; shelf: ShelfName },
  { app, workspace, origin }: CallContext,
  propose: (proposals: Proposals) => Proposal<T> | Promise<Proposal<T>>,
): Promise<Revised<T>> {
  const revised = await revise(workspace, input, origin, async (stored) =>
    propose(new Proposals(workspace, stored, shelfOf(stored.source, input.shelf))),
  );
  if (revised.revision.published) app.changed('profiles', 'records', 'drafts', 'views');
  return revised;
}

export const definitionHandlers: Handlers<typeof definitionOperations> = {
  'definitions.fieldTypes': fieldTypes,

  'definitions.entities': ({ profile }, { workspace }) => entitiesOf(publishedProfile(workspace.profiles, profile)),

  'definitions.list'({ profile, shelf, ...query }, { workspace: { profiles, settings } }) {
    const { source, version } = publishedProfile(profiles, profile);
    return { ...pageOfParts(shelfOf(source, shelf), source, query, settings.current.language), version };
  },

  'definitions.get'(input, { workspace }) {
    const { source, version } = publishedProfile(workspace.profiles, input.profile);
    const shelf = shelfOf(source, input.shelf);
    return { definition: shown(shelf, partOn(shelf, source, input.part)), version };
  },

  async 'definitions.usage'(input, { workspace }) {
    const stored = publishedProfile(workspace.profiles, input.profile);
    const shelf = shelfOf(stored.source, input.shelf);
    const part = partOn(shelf, stored.source, input.part);
    return {
      records: holdersOf(workspace, stored, shelf, part),
      dependants: await dependantsOn(workspace, stored, shelf, part),
    };
  },

  'definitions.create': (input, context) => revising(input, context, (proposals) => proposals.create(input.definition)),

  'definitions.change': (input, context) =>
    revising(input, context, (proposals) => proposals.change(input.part, input.definition)),

  'definitions.delete': (input, context) =>
    revising(input, context, (proposals) => proposals.delete(input.part, input.purge)),
};
