import { FieldstoneError } from '../../../src-shared/errors';
import { FORM_ENTITY, withForm } from '../../../src-shared/extensions/form-profile';
import { asStored, type Values } from '../../../src-shared/json';
import { memo } from '../../../src-shared/memo';
import type { AdditionForm } from '../../../src-shared/operations/additions';
import { examineProfile } from '../../../src-shared/profile/parse';
import { Filling } from '../../forms/filling';
import { type FormRunner, labelled } from '../../forms/form-runner';
import { FormSession } from '../../forms/session';
import type { EntityModel } from '../../profiles/entity-model';
import type { ProfileStore, StoredProfile } from '../../profiles/profile-store';
import { type Declared, FUNCTION_NAMES } from './declarations';

/** Their values make sense only in a stored record, or are kept from extensions. */
const RECORD_ONLY = ['children', 'code', 'comments', 'signature', 'photo', 'file', 'documents', 'geometry', 'secret'];

const lookupKey = (index: number): string => `${FORM_ENTITY}_${index}`;

function modelOf(profiles: ProfileStore, { source }: StoredProfile, { kind, fields = [] }: Declared): EntityModel {
  const refuse = (mistakes: string[]): never => {
    throw new FieldstoneError('refused', `${FUNCTION_NAMES[kind]}: ${mistakes.slice(0, 5).join('; ')}`);
  };
  const unfit = fields.filter(({ type }) => RECORD_ONLY.includes(type));
  if (unfit.length > 0)
    refuse(unfit.map(({ key, type }) => `fields › ${key}: Only a record can have the type ${type}`));
  const lookups = fields.flatMap(({ key, options }, index) => {
    if (!Array.isArray(options)) return [];
    const listed = options.map((option: unknown) => (typeof option === 'string' ? { label: option } : option));
    return { key: lookupKey(index), label: key, options: listed };
  });
  const entity = {
    key: FORM_ENTITY,
    label: FORM_ENTITY,
    fields: fields.map((field, index) =>
      Array.isArray(field.options) ? { ...field, options: undefined, lookup: lookupKey(index) } : field,
    ),
  };
  const { profile, mistakes } = examineProfile(
    asStored(withForm<object, object, typeof source>(source, entity, lookups)),
  );
  const model = profile && profiles.trial(profile).models.find(({ key }) => key === FORM_ENTITY);
  return model ?? refuse(mistakes.map(({ place, message }) => `${place.slice(2).join(' › ')}: ${message}`));
}

/** The fields that commands and settings sections ask for, under the same rule engine as a record's. */
export class AdditionForms {
  private readonly models = memo((profile: StoredProfile) =>
    memo((declared: Declared) => modelOf(this.parts.profiles, profile, declared)),
  );

  constructor(private readonly parts: { profiles: ProfileStore; runner: FormRunner }) {}

  /** Throws if the fields have a mistake. */
  model(declared: Declared): EntityModel {
    return this.models(this.parts.profiles.get(declared.profile))(declared);
  }

  describe(declared: Declared, inputs: Values, user: string): AdditionForm {
    const session = this.filled(declared, inputs, user);
    const { entity, profile } = session.model;
    const slots = entity.fields.flatMap(({ key }) => session.root.slots.get(key) ?? []);
    return {
      entity,
      lookups: profile.lookups.filter(({ key }) => key.startsWith(FORM_ENTITY)),
      values: Object.fromEntries(slots.map((slot) => [slot.field.key, slot.input])),
      states: Object.fromEntries(slots.map((slot) => [slot.field.key, session.stateOf(slot)])),
    };
  }

  /** Throws unless the inputs meet the rules. */
  values(declared: Declared, inputs: Values, user: string): Values {
    if (!declared.fields) return {};
    const session = this.filled(declared, inputs, user);
    const problems = labelled(session, session.validate());
    if (problems.length > 0) throw new FieldstoneError('broken_rule', 'Some fields need attention.', problems);
    return session.root.values();
  }

  filled(declared: Declared, inputs: Values, user: string): FormSession {
    const world = { ...this.parts.runner.world(user), guestsFor: () => ({ guests: [], absent: [] }) };
    const session = new FormSession(this.model(declared), '', null, world);
    Filling.resume(session, inputs);
    return session;
  }
}
