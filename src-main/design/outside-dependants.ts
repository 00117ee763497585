import type { Dependant } from '../../src-shared/design/dependants';
import { fieldsHolding } from '../../src-shared/design/parts';
import type { Target } from '../../src-shared/design/target';
import type { SavedView } from '../../src-shared/operations/records';
import { findNamed } from '../../src-shared/profile/names';
import { templatesNaming } from '../documents/templates';
import { additionsName } from '../extensions/additions/catalogue';
import { entityLabel } from '../profiles/entity-model';
import type { StoredProfile } from '../profiles/profile-store';
import type { Workspace } from '../workspace/workspace';

/** The saved views, the extensions and the document templates that name a part of a profile. */
export async function outsideDependants(
  workspace: Workspace,
  stored: StoredProfile,
  target: Target,
): Promise<Dependant[]> {
  const { views, extensions, profiles } = workspace;
  await extensions.ready();
  const holding = fieldsHolding(stored.source, target);
  const printing = templatesNaming(workspace, stored, target).map(({ label }): Dependant => ({
    kind: 'Template',
    place: label,
  }));
  const others = stored.models.flatMap((model): Dependant[] => {
    const keys = holding.flatMap(({ entity, field }) => (entity.key === model.key ? [field.key] : []));
    const isWhole = target.kind === 'entity' && target.entity === model.key;
    if (keys.length === 0 && !isWhole) return [];
    const usedBy = ({ definition: { filters = [], sort, columns = [] } }: SavedView): boolean => {
      if (target.kind === 'option')
        return filters.some(({ field, value }) => keys.includes(field) && [value].flat().includes(target.code));
      return (
        isWhole ||
        [...filters.map(({ field }) => field), sort?.field, ...columns].some((key) => keys.includes(key ?? ''))
      );
    };
    const modules = extensions.modules.filter((module) => {
      const { targets, compiled } = module;
      const code = target.kind === 'option' ? target.code : undefined;
      if (additionsName(module, stored, model, isWhole ? undefined : { keys, code })) return true;
      const isHere = targets.some(
        ({ profile, entity }) =>
          findNamed(profiles.all(), profile)?.key === stored.key && findNamed(stored.models, entity) === model,
      );
      const names = (text: string): boolean => compiled?.code.includes(JSON.stringify(text)) ?? true;
      return isHere && (isWhole || (keys.some(names) && (target.kind !== 'option' || names(target.code))));
    });
    return [
      ...views
        .of(model)
        .filter(usedBy)
        .map(({ name }): Dependant => ({ kind: 'Saved view', place: `${entityLabel(model)} › ${name}` })),
      ...modules.map(({ file }): Dependant => ({ kind: 'Extension', place: file })),
    ];
  });
  return [...others, ...printing];
}
