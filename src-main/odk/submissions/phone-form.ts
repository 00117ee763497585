import { compileExpression } from '../../../src-shared/expressions/compile';
import { tokenize } from '../../../src-shared/expressions/tokens';
import type { Field } from '../../../src-shared/fields/catalogue';
import { propertyOf } from '../../../src-shared/json';
import { type Entity, sectionsAround } from '../../../src-shared/profile/profile';
import { resolveName } from '../../../src-shared/profile/resolve-name';
import { type EntityModel, rowFieldsOf } from '../../profiles/entity-model';
import { layoutOf } from '../layout';
import { holdsFiles } from './answer-reader';

const CHANCE = ['random', 'randomize', 'uuid'];
/** Their results depend on the phone's clock, time zone, language, lists or model of the earth. */
const THE_PHONES_OWN = [
  ...CHANCE,
  ...'now today once date-time decimal-date-time decimal-time format-date format-date-time'.split(' '),
  ...'jr:choice-name jr:itext pulldata instance area enclosed-area distance'.split(' '),
];
/** A phone spells their values otherwise. */
const SPELLED_OTHERWISE = ['date_time', 'time', 'geometry'];
/** With these an expression reads a point's accuracy, which a shape does not keep. */
const PARTS_OF_A_FIX = ['selected-at', 'substring-after', 'substr'];
const CONDITIONS = ['visibleIf', 'requiredIf', 'readOnlyIf', 'optionFilter'];

/** What an export holds. */
export interface Coverage {
  hasColumn(entity: string, key: string): boolean;
  /** For a field of child records: its table was not among the files. */
  lacksRows(entity: string, key: string): boolean;
}

const calls = (source: string, names: string[]): boolean =>
  tokenize(source).some(
    ({ kind, text }, at, all) => kind === 'name' && all[at + 1]?.text === '(' && names.includes(text),
  );

const without = <T extends object>(settings: T, names: string[]): T =>
  Object.fromEntries(Object.entries(settings).filter(([name]) => !names.includes(name))) as T;

/**
 * An entity's form as the phone ran it: on the phone's clock, and with a free hand for what only the phone could
 * know. Every other rule is the entity's own.
 */
export class PhoneForm {
  now = new Date();
  private readonly models = new Map<string, EntityModel>();

  constructor(
    root: EntityModel,
    readonly coverage: Coverage,
  ) {
    const originals = layoutOf(root).models;
    const entities = new Map(originals.map((model) => [model.entity, this.entityOf(model)]));
    const profile = { ...root.profile, entities: root.profile.entities.map((each) => entities.get(each) ?? each) };
    const context = { ...root.context, now: () => this.now };
    for (const model of originals) {
      const entity = entities.get(model.entity) ?? model.entity;
      const own = new Map(entity.fields.map((field) => [field.key, field]));
      this.models.set(entity.key, {
        ...model,
        profile,
        entity,
        context,
        fields: new Map(Array.from(model.fields, ([key, field]) => [key, own.get(key) ?? field])),
        related: (key) => this.models.get(key) ?? model.related(key),
        holder: () => this.models.get(model.holder()?.entity.key ?? ''),
      });
    }
  }

  modelOf(model: EntityModel): EntityModel {
    return this.models.get(model.entity.key) ?? model;
  }

  /** Whether a rule of the field, of a section around it or of its rows may read the clock. */
  readsClock(model: EntityModel, key: string): boolean {
    const field = model.fields.get(key);
    const rows = rowFieldsOf(model).find(([own]) => own === key)?.[1];
    if (rows && [...rows.fields.keys()].some((each) => this.readsClock(rows, each))) return true;
    return /(?:today|now)["(]/.test(JSON.stringify([field, sectionsAround(model.entity, field?.section)]));
  }

  private entityOf(model: EntityModel): Entity {
    const { entity } = model;
    const open = (entity.sections ?? []).filter(({ visibleIf }) => visibleIf && this.isUnknowable(visibleIf, model));
    const isInOpen = (field: Field): boolean =>
      sectionsAround(entity, field.section).some((each) => open.includes(each));
    return {
      ...entity,
      sections: entity.sections?.map((section) => (open.includes(section) ? without(section, ['visibleIf']) : section)),
      fields: entity.fields.map((field) =>
        model.fields.has(field.key) ? this.fieldOf(field, model, isInOpen(field)) : field,
      ),
    };
  }

  private fieldOf(field: Field, model: EntityModel, isInOpenSection: boolean): Field {
    const isUnknowable = (source: unknown): boolean => typeof source === 'string' && this.isUnknowable(source, model);
    const dropped = CONDITIONS.filter((name) => isUnknowable(propertyOf(field, name)));
    const mayBeHidden = isInOpenSection || dropped.includes('visibleIf');
    // What the phone did not record, this laptop must not make up.
    dropped.push('capture');
    if (mayBeHidden) dropped.push('required', 'requiredIf');
    if (holdsFiles(field)) dropped.push('requiredIf');
    // A phone keeps the rows that it has when their count is lowered.
    if (field.type === 'children') dropped.push('rowCount');
    if (field.type === 'children' && (mayBeHidden || this.coverage.lacksRows(model.entity.key, field.key)))
      dropped.push('required', 'requiredIf', 'minCount');
    if (this.coverage.hasColumn(model.entity.key, field.key)) {
      const isPhones = field.compute !== undefined && (mayBeHidden || this.isPhonesOwn(field.compute, field, model));
      const isFilledIn = ['defaultFrom', 'trigger', 'capture'].some((name) => propertyOf(field, name));
      dropped.push('defaultFrom', 'trigger');
      if (isPhones) dropped.push('compute', 'readOnlyIf');
      if ((isPhones || isFilledIn) && field.mode === 'read_only') dropped.push('mode');
    }
    const isOfFix = (test: string): boolean => field.type === 'geometry' && calls(test, PARTS_OF_A_FIX);
    const constraints = field.constraints?.filter(({ test }) => !isUnknowable(test) && !isOfFix(test));
    return { ...without(field, dropped), ...(constraints && { constraints }) };
  }

  private reads(source: string, { profile, entity }: EntityModel): NonNullable<ReturnType<typeof resolveName>>[] {
    const { references, rowFields } = compileExpression(source);
    return [...references, ...rowFields].flatMap(({ name }) => resolveName(profile, entity, name) ?? []);
  }

  /** It turns on chance, or on rows and files that an export may come without. */
  private isUnknowable(source: string, model: EntityModel): boolean {
    const isAway = (entity: string): boolean => {
      const holder = model.related(entity)?.holder();
      const key = holder && rowFieldsOf(holder).find(([, rows]) => rows.entity.key === entity)?.[0];
      return (
        holder !== undefined && (this.coverage.lacksRows(holder.entity.key, key ?? '') || isAway(holder.entity.key))
      );
    };
    return (
      calls(source, CHANCE) ||
      this.reads(source, model).some(
        ({ entity, field, down }) =>
          holdsFiles(field) ||
          (field.type === 'geometry' && calls(source, PARTS_OF_A_FIX)) ||
          (field.type === 'children' ? isAway(field.entity) : down.length > 0 && isAway(entity.key)),
      )
    );
  }

  private isPhonesOwn(source: string, { section }: Field, model: EntityModel): boolean {
    return (
      calls(source, THE_PHONES_OWN) ||
      // In a group, a phone's position(..) is the group's.
      (section !== undefined && calls(source, ['position'])) ||
      this.isUnknowable(source, model) ||
      this.reads(source, model).some(({ field }) => SPELLED_OTHERWISE.includes(field.type))
    );
  }
}
