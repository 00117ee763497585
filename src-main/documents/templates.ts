import { fieldsHolding } from '../../src-shared/design/parts';
import type { Target } from '../../src-shared/design/target';
import { checkTemplate } from '../../src-shared/documents/check';
import { recordSheet } from '../../src-shared/documents/record-sheet';
import { Sources } from '../../src-shared/documents/sources';
import { RECORD_SHEET_LABEL, type Template } from '../../src-shared/documents/template';
import { FieldstoneError } from '../../src-shared/errors';
import type { TemplateSummary } from '../../src-shared/operations/documents';
import { comparableName, findNamed } from '../../src-shared/profile/names';
import { quoted } from '../../src-shared/text/wording';
import { entityLabel, type EntityModel } from '../profiles/entity-model';
import type { StoredProfile } from '../profiles/profile-store';
import type { Origin } from '../store/change-log';
import type { Workspace } from '../workspace/workspace';
import { draftOf } from './template-drafts';
import { TemplateStore } from './template-store';

export interface ChosenTemplate {
  template: Template;
  /** Null for one that is not stored. */
  version: string | null;
}

export function sourcesOf({ profile, context }: Pick<EntityModel, 'profile' | 'context'>): Sources {
  return new Sources(profile, context.language);
}

export function listTemplates(workspace: Workspace, stored: StoredProfile): TemplateSummary[] {
  const sources = sourcesOf(stored);
  return new TemplateStore(workspace).of(stored.key).map((template) => {
    const { key, label, entity } = template;
    return {
      key,
      label,
      entity,
      mistakes: checkTemplate(template, sources),
      hasDraft: draftOf(workspace.database, stored.key, key) !== null,
    };
  });
}

/** The templates that would no longer print in full without a part of the profile. A retired option still prints. */
export function templatesNaming(workspace: Workspace, stored: StoredProfile, target: Target): Template[] {
  if (target.kind === 'option') return [];
  const holding = fieldsHolding(stored.source, target);
  const entities = stored.profile.entities.map((entity) => ({
    ...entity,
    ...(target.kind === 'entity' && target.entity === entity.key && { active: false }),
    fields: entity.fields.filter(
      ({ key }) => !holding.some((each) => each.entity.key === entity.key && each.field.key === key),
    ),
  }));
  const [now, then] = [sourcesOf(stored), sourcesOf({ ...stored, profile: { ...stored.profile, entities } })];
  return new TemplateStore(workspace).of(stored.key).filter((template) => {
    const known = new Set(checkTemplate(template, now).map((mistake) => JSON.stringify(mistake)));
    return checkTemplate(template, then).some((mistake) => !known.has(JSON.stringify(mistake)));
  });
}

/** One of an entity's templates, by key or name. With no name, its record sheet. */
export function chooseTemplate(workspace: Workspace, model: EntityModel, name = RECORD_SHEET_LABEL): ChosenTemplate {
  const store = new TemplateStore(workspace);
  const { profile, entity, context } = model;
  const sheet = recordSheet(sourcesOf(model), entity, context.language);
  const all = [...store.of(profile.key).filter((each) => each.entity === entity.key), sheet];
  const template = findNamed(all, name);
  if (template) return { template, version: store.versionOf(profile.key, template.key) };
  const names = all.map(({ label }) => label).join(', ');
  throw new FieldstoneError(
    'not_found',
    `${entityLabel(model)} has no template ${quoted(name)}. Choose from: ${names}.`,
  );
}

/** Stores a template that suits its profile, and whose name is its own. Returns its version. */
export function saveTemplate(workspace: Workspace, stored: StoredProfile, template: Template, origin: Origin): string {
  const store = new TemplateStore(workspace);
  const details = checkTemplate(template, sourcesOf(stored)).map(({ place, message }) => ({ field: place, message }));
  if (details.length > 0)
    throw new FieldstoneError('bad_input', `${quoted(template.label)} has mistakes, and is not saved.`, details);
  const others = store.of(stored.key).filter(({ key, entity }) => key !== template.key && entity === template.entity);
  const names = [RECORD_SHEET_LABEL, ...others.map(({ label }) => label)];
  if (names.map(comparableName).includes(comparableName(template.label)))
    throw new FieldstoneError('duplicate', `These records already have a template named ${quoted(template.label)}.`);
  const twin = store
    .of(stored.key)
    .find(({ key }) => key !== template.key && comparableName(key) === comparableName(template.key));
  if (twin)
    throw new FieldstoneError(
      'duplicate',
      `The key ${quoted(template.key)} is too like that of ${quoted(twin.label)}.`,
    );
  return store.save(stored.key, template, origin);
}
