import type { Field } from '../../src-shared/fields/catalogue';
import type { Label } from '../../src-shared/profile/label';
import type { Entity, Profile } from '../../src-shared/profile/profile';

export interface Where {
  profile?: unknown;
  entity?: unknown;
}

// The profile's own modules cannot be used: this one loads before the language does, and they hold messages.
const textsOf = (label: Label): string[] => Object.values(typeof label === 'string' ? [label] : label);

const literally = (text: string): string => text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');

/** The profiles that the page has fetched. They tell what type a reply's text is of, and which words are a user's. */
export class KnownProfiles {
  private readonly profiles = new Map<string, Profile>();
  private messages?: RegExp[];

  add(profile: Profile): void {
    this.profiles.set(profile.key, profile);
    this.messages = undefined;
  }

  private entities({ profile }: Where = {}): Entity[] {
    const own = this.profiles.get(String(profile));
    return (own ? [own] : [...this.profiles.values()]).flatMap(({ entities }) => entities);
  }

  /** The entity's own field, or else one of any entity, as long as all that fit are of one type. */
  private field(where: Where, fits: (field: Field) => boolean): Field | undefined {
    const entities = this.entities(where);
    const own = entities.find(({ key }) => key === where.entity)?.fields.filter(fits) ?? [];
    const found = own.length > 0 ? own : entities.flatMap(({ fields }) => fields.filter(fits));
    return found.every(({ type }) => type === found[0]?.type) ? found[0] : undefined;
  }

  /** An address is a key, after a row's id if it is in a row. */
  fieldAt(where: Where, address: unknown): Field | undefined {
    const [key, row] = String(address).split('/').toReversed();
    return this.field(row ? { profile: where.profile } : where, (field) => field.key === key);
  }

  /** The label of a field in a row comes after the row's name. */
  fieldCalled(where: Where, label: string): Field | undefined {
    return (
      this.field(where, (field) => textsOf(field.label).includes(label)) ??
      this.field({ profile: where.profile }, (field) => textsOf(field.label).some((own) => label.endsWith(`, ${own}`)))
    );
  }

  isEntityLabel(label: string): boolean {
    return this.entities().some((entity) => textsOf(entity.label).includes(label));
  }

  /** Whether text is, or ends in, a message that a profile's author wrote. */
  isAuthored(text: string): boolean {
    this.messages ??= this.entities()
      .flatMap(({ fields }) => fields)
      .flatMap((field) => [field.requiredMessage, ...(field.constraints ?? []).map(({ message }) => message)])
      .flatMap((label) => (label ? textsOf(label) : []))
      .map((message) => message.split(/\$\{[^}]*\}/))
      .filter((parts) => parts.length < 5 && parts.join('').trim() !== '')
      .map((parts) => new RegExp(`(^|: )${parts.map(literally).join('.*')}$`));
    return this.messages.some((pattern) => pattern.test(text));
  }
}
