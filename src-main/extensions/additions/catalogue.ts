import { FieldstoneError } from '../../../src-shared/errors';
import { EVENT_LABELS } from '../../../src-shared/extensions/events';
import type { Addition, AdditionAddress, AdditionKind } from '../../../src-shared/operations/additions';
import { labelIn, textsOf } from '../../../src-shared/profile/label';
import { comparableName, findNamed } from '../../../src-shared/profile/names';
import type { Actor } from '../../accounts/roles';
import type { EntityModel } from '../../profiles/entity-model';
import type { StoredProfile } from '../../profiles/profile-store';
import type { ExtensionFolder } from '../extension-folder';
import type { ExtensionModule } from '../extension-module';
import type { Declared } from './declarations';

/** An addition whose profile and entity exist. */
export interface Placed {
  module: ExtensionModule;
  declared: Declared;
  profile: StoredProfile;
  model: EntityModel | undefined;
}

export function additionsOf(module: ExtensionModule, profiles: StoredProfile[]): Placed[] {
  return (module.loaded?.additions ?? []).flatMap((declared) => {
    const profile = declared.borrowed ? undefined : findNamed(profiles, declared.profile);
    const model = declared.entity === undefined ? undefined : findNamed(profile?.models ?? [], declared.entity);
    return profile && (model || declared.entity === undefined) ? { module, declared, profile, model } : [];
  });
}

/** Whether a module with additions in a profile spells out an entity, and one of its fields, and a code of that. */
export function additionsName(
  module: ExtensionModule,
  profile: StoredProfile,
  { entity }: EntityModel,
  part?: { keys: string[]; code: string | undefined },
): boolean {
  if (additionsOf(module, [profile]).length === 0) return false;
  const source = module.compiled?.code ?? '';
  const texts = [...source.matchAll(/"((?:[^"\\\n]|\\.)*)"/g)].map(([, text = '']) => text);
  const names = [entity.key, ...textsOf(entity.label)].map(comparableName);
  if (!texts.some((text) => names.includes(comparableName(text)))) return false;
  // A field is read as a property as often as by its name in quotes.
  const words = new Set([...texts, ...source.split(/[^\p{L}\p{M}\p{N}_]+/u)]);
  return !part || (part.keys.some((key) => words.has(key)) && (part.code === undefined || texts.includes(part.code)));
}

/** In file-name order. Settings that several modules declare count once. */
export function allAdditions({ modules, registry }: ExtensionFolder): Placed[] {
  const profiles = registry.profiles.all();
  const all = modules.flatMap((module) => additionsOf(module, profiles));
  const firstLike = ({ profile, declared }: Placed): Placed | undefined =>
    all.find((other) => other.profile === profile && other.declared.key === declared.key);
  return all.filter((each) => each.declared.kind !== 'settings' || firstLike(each) === each);
}

export async function findAddition(
  folder: ExtensionFolder,
  { profile, file, key }: AdditionAddress,
  kinds: AdditionKind[],
): Promise<Placed> {
  await folder.ready();
  const module = folder.modules.find((each) => each.file === file);
  const found = (module ? additionsOf(module, folder.registry.profiles.all()) : []).find(
    (each) => each.profile.key === profile && each.declared.key === key && kinds.includes(each.declared.kind),
  );
  if (found) return found;
  const reason = module && !module.loaded && module.error ? ` ${module.error}` : '';
  throw new FieldstoneError('not_found', `The extension ${file} no longer offers this.${reason}`);
}

/** One whose fields this user may fill in. */
export async function findForm(
  folder: ExtensionFolder,
  address: AdditionAddress,
  kinds: AdditionKind[],
  user: Actor,
): Promise<Placed> {
  const placed = await findAddition(folder, address, kinds);
  const { roles } = folder.registry;
  if (placed.declared.kind === 'settings') roles.requireGeneral(user, 'extensions');
  const form = placed.declared.fields && folder.forms.model(placed.declared);
  for (const field of form?.entity.fields ?? []) {
    const target = field.type === 'link' && form?.related(field.entity);
    if (target) roles.require(user, 'view', target);
  }
  return placed;
}

export function describeAddition({ module, declared, profile, model }: Placed): Addition {
  const { language } = profile.context;
  const { kind, key, label, description, events, listed = true, fields = [] } = declared;
  return {
    address: { profile: profile.key, file: module.file, key, revision: module.compiled?.hash.slice(0, 12) },
    kind,
    label: labelIn(label ?? events.map((type) => EVENT_LABELS[type]).join(', '), language),
    description: labelIn(description, language),
    entity: model?.entity.key ?? null,
    place: [profile.label, model?.entity.label].flatMap((each) => labelIn(each, language) || []).join(' › '),
    listed,
    hasFields: fields.length > 0,
  };
}
