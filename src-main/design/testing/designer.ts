import { setActive, withPart } from '../../../src-shared/design/parts';
import { textOf } from '../../../src-shared/fields/values';
import { designHandlers } from '../../operations/design';
import { ORIGIN } from '../../testing/registry';

/** The designer's operations on a registry. */
export function designerOf(registry) {
  const run = async (name, input = {}) =>
    designHandlers[`design.${name}`](
      { profile: 'Test', ...input },
      { workspace: registry.workspace, app: { changed() {} }, origin: ORIGIN, watch() {} },
    );
  const draft = async (edit) => {
    const { published, version, draft: kept } = await run('open');
    await run('keep', { baseVersion: version, draft: edit(structuredClone(kept ?? published)) });
  };
  const publish = async (edit = (profile) => profile) => {
    await draft(edit);
    const review = await run('review');
    await run('publish', { version: review.version });
    return review;
  };
  return { run, draft, publish };
}

export const withFields = (edit) => (profile) => ({
  ...profile,
  entities: profile.entities.with(0, { ...profile.entities[0], fields: edit(profile.entities[0].fields) }),
});
export const fieldTarget = (key) => ({ kind: 'field', entity: 'Thing', field: key });
export const retire =
  (target, active = false) =>
  (profile) =>
    withPart(profile, target, (part) => setActive(part, active));
export const shown = (registry, id, key) =>
  textOf(registry.whole(id)[key], registry.model().fields.get(key), registry.model().context);
