import type { BundleDetails } from '../../src-shared/bundles/details';
import { FieldstoneError } from '../../src-shared/errors';
import { attachmentsIn } from '../../src-shared/fields/attachments';
import { labelIn } from '../../src-shared/profile/label';
import { quoted } from '../../src-shared/text/wording';
import { entityLabel } from '../profiles/entity-model';
import type { Workspace } from '../workspace/workspace';
import type { Files } from './archive';
import type { Bundle } from './bundle';
import { BY_REFERENCE, idsAround, mapIds, mapValues, portableValues } from './portable-values';
import { resolveReferences } from './references';

/**
 * The chosen records, by id, with their attachments. A link to a record that is not chosen is refused and not
 * followed, since following links could put a whole register of people into a file that is meant for passing on.
 */
export async function exportRecords(
  workspace: Workspace,
  profile: string,
  details: BundleDetails,
): Promise<Pick<Bundle, 'records' | 'attachments'>> {
  const { profiles, records, list, files } = workspace;
  const chosen = details.records.flatMap(({ entity, ids }) => {
    const model = profiles.model(profile, entity);
    const holder = model.holder();
    if (holder)
      throw new FieldstoneError(
        'refused',
        `${entityLabel(model)} records go with their ${entityLabel(holder)}. Choose that.`,
      );
    return (ids ?? list.ids(model, {}))
      .map((id) => records.get(model, id))
      .filter(({ deleted }) => !deleted)
      .map(({ id, title, values }) => ({ model, id, title, values: portableValues(workspace, model, values) }));
  });
  const distinct = [...new Map(chosen.map((record) => [record.id, record])).values()].toSorted((a, b) =>
    a.id < b.id ? -1 : 1,
  );
  const included = new Set(distinct.flatMap(({ model, id, values }) => [id, ...idsAround(model, values).rows]));
  const { found } = resolveReferences(workspace, details.references, profile);
  const referenceTo = new Map([...found].map(([name, id]) => [id, name]));
  const names = new Map<string, string>();

  const bundled = distinct.map(({ model, id, title, values }) => ({
    entity: model.entity.key,
    id,
    values: mapValues(model, values, (value, field, { context, related }) => {
      if (['photo', 'file', 'documents', 'signature'].includes(field.type)) {
        for (const { hash, thumbnail = hash, name } of attachmentsIn(value)) names.set(hash, name).set(thumbnail, name);
      }
      if (field.type !== 'link') return value;
      return mapIds(value, (target) => {
        if (included.has(target)) return target;
        const reference = referenceTo.get(target);
        if (reference !== undefined) return BY_REFERENCE + reference;
        const entity = labelIn(related(field.entity)?.entity.label, context.language);
        const name = context.directory?.record(field, target)?.name ?? target;
        throw new FieldstoneError(
          'refused',
          `${quoted(title)} links to ${quoted(name)} through ${labelIn(field.label, context.language)}. Include that ${entity} record too, or add a reference that finds it.`,
        );
      });
    }),
  }));
  const attachments: Files = new Map();
  for (const [hash, name] of names) {
    const content = await files.read(hash);
    if (!content)
      throw new FieldstoneError(
        'not_found',
        `The attachment ${quoted(name)} is missing from this workspace. Attach it again.`,
      );
    attachments.set(hash, content);
  }
  return { records: bundled, attachments };
}
