import { type Field, typeOf } from '../fields/catalogue';
import { captionIn } from '../profile/label';
import { activeFields, type Entity, isActive, type Profile } from '../profile/profile';
import { relationshipOf, type Side, sideOf } from '../tenure/roles';
import { humanise, quoted } from '../text/wording';

/** What a path starts from or has reached: records of some entities, or the tenure relationships that lead to one side. */
export type Source = { entities: string[] } | { tenure: Side };

/** One step of a path. Its key is a field's, or starts with `@`, as no field's can. */
export interface Step {
  key: string;
  label: string;
  field?: Field;
  leadsTo?: Source;
  /** It can lead to several records. */
  many?: boolean;
}

/** The values that belong to the document, whatever its record. */
export const OF_DOCUMENT = {
  '@today': 'Date of issue',
  '@user': 'Issued by',
  '@office': 'Workspace name',
  '@page': 'Page number',
  '@pages': 'Number of pages',
} as const;

const OF_RECORD = { '@title': 'Record name', '@changed': 'Last changed', '@id': 'Record id' };
const OF_HOLDING = { '@type': 'Tenure type', '@share': 'Share', '@start': 'From', '@end': 'Until' };

const TENURE_STEPS: Record<Side, Step> = {
  unit: { key: '@holders', label: 'Holders', leadsTo: { tenure: 'party' }, many: true },
  party: { key: '@holdings', label: 'Holdings', leadsTo: { tenure: 'unit' }, many: true },
};

const stepsOf = (labels: Record<string, string>): Step[] =>
  Object.entries(labels).map(([key, label]) => ({ key, label }));

export const DOCUMENT_STEPS = stepsOf(OF_DOCUMENT);

export function isPrintable(field: Field): boolean {
  const { secret, valueless } = typeOf(field);
  return !secret && !valueless && field.mode !== 'hidden';
}

/** All that a template can name in one profile. The designer offers just this, and nothing else prints. */
export class Sources {
  private readonly known = new Map<string, Step[]>();

  /** The profile has its groups inlined. */
  constructor(
    readonly profile: Profile,
    private readonly language: string,
  ) {}

  entity(key: string): Entity | undefined {
    return this.profile.entities.find((entity) => entity.key === key && isActive(entity));
  }

  stepsFrom(source: Source): Step[] {
    const name = JSON.stringify(source);
    const steps =
      this.known.get(name) ?? ('tenure' in source ? this.ofHoldings(source.tenure) : this.ofAll(source.entities));
    this.known.set(name, steps);
    return steps;
  }

  /** The steps of a path, or why it cannot be followed. */
  follow(from: Source, path: string): Step[] | string {
    const general = DOCUMENT_STEPS.find(({ key }) => key === path);
    if (general) return [general];
    const steps: Step[] = [];
    let source: Source | undefined = from;
    for (const key of path.split('/')) {
      if (!source) return `${quoted(steps.at(-1)?.label ?? '')} does not lead to other records.`;
      const step: Step | undefined = this.stepsFrom(source).find((each) => each.key === key);
      if (!step) return this.whyNot(source, key);
      steps.push(step);
      source = step.leadsTo;
    }
    return steps;
  }

  lastStep(from: Source, path: string): Step | undefined {
    const steps = this.follow(from, path);
    return typeof steps === 'string' ? undefined : steps.at(-1);
  }

  /** `Owner › First name`. */
  nameOf(from: Source, path: string): string {
    const steps = this.follow(from, path);
    return typeof steps === 'string'
      ? `${humanise(path.replace(/.*[/:@]/, ''))} (unavailable)`
      : steps.map(({ label }) => label).join(' › ');
  }

  private label({ label }: Pick<Entity, 'label'>): string {
    return captionIn(label, this.language);
  }

  /** Where several entities can stand, such as people and groups, each prints the fields that it has. */
  private ofAll(keys: string[]): Step[] {
    const steps = keys.flatMap((key) => this.entity(key) ?? []).flatMap((entity) => this.ofEntity(entity));
    const distinct = steps.filter((step, index) => steps.findIndex(({ key }) => key === step.key) === index);
    return [...distinct, ...stepsOf(OF_RECORD)];
  }

  private ofEntity(entity: Entity): Step[] {
    const side = sideOf(this.profile, entity.key);
    const fields = activeFields(entity).filter(isPrintable);
    return [
      ...fields.flatMap((field) => this.ofField(field)),
      ...(side ? [TENURE_STEPS[side]] : []),
      ...this.linkingTo(entity),
    ];
  }

  private ofField(field: Field): Step[] {
    const step = { key: field.key, label: this.label(field), field };
    if (field.type === 'geometry') {
      const measures = field.shape.endsWith('polygon') ? { area: 'Area', length: 'Perimeter' } : { length: 'Length' };
      const facts = Object.entries({ ...(!field.shape.endsWith('point') && measures), system: 'Coordinate system' });
      return [
        step,
        ...facts.map(([fact, label]) => ({ key: `@${fact}:${field.key}`, label: `${label} of ${step.label}` })),
      ];
    }
    if ((field.type !== 'link' && field.type !== 'children') || !this.entity(field.entity)) return [step];
    return [{ ...step, leadsTo: { entities: [field.entity] }, many: field.type === 'children' || field.multiple }];
  }

  private linkingTo(target: Entity): Step[] {
    return this.profile.entities.filter(isActive).flatMap((entity) =>
      activeFields(entity)
        .filter((field) => field.type === 'link' && field.entity === target.key && isPrintable(field))
        .map((field) => ({
          key: `@linked:${entity.key}:${field.key}`,
          label: `${this.label(entity)} (by ${this.label(field)})`,
          leadsTo: { entities: [entity.key] },
          many: true,
        })),
    );
  }

  private ofHoldings(side: Side): Step[] {
    const entities = this.profile.entities.map(({ key }) => key).filter((key) => sideOf(this.profile, key) === side);
    const relationship = relationshipOf(this.profile)?.key ?? '';
    return [
      { key: `@${side}`, label: side === 'party' ? 'Holder' : 'Spatial unit', leadsTo: { entities } },
      ...stepsOf(OF_HOLDING),
      { key: '@relationship', label: 'Relationship', leadsTo: { entities: [relationship] } },
    ];
  }

  private whyNot(source: Source, key: string): string {
    const entities = this.profile.entities.filter((each) => 'entities' in source && source.entities.includes(each.key));
    const own = key.replace(/^@(?:area|length|system):/, '');
    const field = entities.flatMap(({ fields }) => fields).find((each) => each.key === own);
    if (!field) {
      if (key === '@holders' || key === '@holdings')
        return `These records have no ${key.slice(1)} in the tenure settings.`;
      if (key.startsWith('@linked:')) return 'The link that these records came by is no longer in use.';
      return `${entities.map((each) => this.label(each)).join(' or ') || 'A tenure relationship'} has no field ${quoted(own)}.`;
    }
    const name = quoted(this.label(field));
    if (!isActive(field)) return `The field ${name} has been retired.`;
    if (typeOf(field).secret) return `The field ${name} is a secret, and secrets never print.`;
    if (field.mode === 'hidden') return `The field ${name} is hidden, and hidden fields never print.`;
    return `The field ${name} has no such value to print.`;
  }
}
