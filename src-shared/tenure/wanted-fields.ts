import type { Field } from '../fields/catalogue';
import { inlineGroups } from '../profile/groups';
import { labelIn } from '../profile/label';
import { activeFields, type Entity, isActive, type Profile } from '../profile/profile';
import type { Tenure } from '../profile/tenure';

/** How the relationship's fields are named, which is settled before any is made. */
export interface Naming {
  entity: string;
  keyOf(role: string): string;
  /** No other field has ever had this kind of role, so no record can hold its value elsewhere. */
  isAlone(kind: string): boolean;
}

/** A field that the tenure settings call for. */
export interface Wanted {
  role: string;
  /** What its key is made from. */
  stem: string;
  /** What it starts with. An administrator can change these. */
  starts?: object;
  /** What the settings decide. Without `starts`, that is all of it. */
  decided(naming: Naming): object;
}

const anyOf = (keys: string[]): string => keys.map((key) => `\${${key}} != ''`).join(' or ');
/** The rules rely on each of these fields holding one value, which is never hidden or computed. */
const PLAIN = { compute: undefined, visibleIf: undefined, subtypes: undefined, multiple: undefined };

/** The fields of a tenure relationship, in form order. None, unless the settings name a party and a unit in use. */
export function wantedFields(source: Profile): Wanted[] {
  const { tenure, entities } = inlineGroups(source);
  if (!tenure) return [];
  const inUse = (keys: string[]): Entity[] =>
    [...new Set(keys)].flatMap((key) => entities.find((each) => each.key === key && isActive(each)) ?? []);
  const parties = inUse(tenure.parties);
  const units = inUse(tenure.spatialUnits.map(({ entity }) => entity));
  if (parties.length === 0 || units.length === 0) return [];

  const lists = new Map<string, Entity[]>();
  for (const unit of units) {
    const lookup = tenure.spatialUnits.find(({ entity }) => entity === unit.key)?.lookup ?? tenure.lookup;
    lists.set(lookup, [...(lists.get(lookup) ?? []), unit]);
  }
  const unitKeys = (lookup: string, { keyOf }: Naming): string[] =>
    (lists.get(lookup) ?? []).map(({ key }) => keyOf(`unit:${key}`));
  const attached = (tenure.attributes ?? []).filter(({ lookup }) => lists.has(lookup));
  const attributes = inUse(attached.map(({ entity }) => entity)).flatMap((entity) => {
    const own = [...new Set(attached.flatMap((each) => (each.entity === entity.key ? each.lookup : [])))];
    return attributeFields(entity, (naming) =>
      own.length === lists.size
        ? undefined
        : anyOf(own.flatMap((lookup) => [...unitKeys(lookup, naming), naming.keyOf(`type:${lookup}`)])),
    );
  });
  const types = [...lists].map(([lookup, users]): Wanted => {
    const isMain = lookup === tenure.lookup || lists.size === 1;
    const name = labelIn(users[0]?.label, 'en');
    return {
      role: `type:${lookup}`,
      stem: isMain ? 'tenure_type' : `${users[0]?.key} tenure type`,
      starts: { label: isMain ? 'Tenure type' : `${name} tenure type` },
      decided: (naming) => ({
        ...PLAIN,
        type: 'choice',
        lookup,
        required: naming.isAlone('type') || undefined,
        // A type stays in view once it is set, or a save would clear it after its unit has moved to another list.
        visibleIf: lists.size > 1 ? `${anyOf(unitKeys(lookup, naming))} or . != ''` : undefined,
      }),
    };
  });
  return [
    ...parties.map((entity) => linkField('party', entity)),
    ...units.map((entity) => linkField('unit', entity)),
    ...types,
    ...termFields(tenure),
    ...attributes,
    ...evidenceFields(tenure),
  ];
}

function linkField(side: string, { key, label }: Entity): Wanted {
  return {
    role: `${side}:${key}`,
    stem: key,
    starts: { label, showOnTarget: false },
    decided: ({ isAlone }) => ({ ...PLAIN, type: 'link', entity: key, required: isAlone(side) || undefined }),
  };
}

function termFields({ validity }: Tenure): Wanted[] {
  const day = (role: 'start' | 'end', label: string, hint: string): Wanted => ({
    role,
    stem: `validity_${role}`,
    starts: { label, hint },
    decided: () => ({ ...PLAIN, type: 'date', min: validity?.[role]?.min, max: validity?.[role]?.max }),
  });
  return [
    {
      role: 'share',
      stem: 'tenure_share',
      starts: { label: 'Share', default: 100 },
      decided: () => ({ ...PLAIN, type: 'percent', min: undefined, max: undefined }),
    },
    day('start', 'Valid from', 'Leave it empty if nobody knows.'),
    day('end', 'Valid until', 'The last day. Leave it empty if there is no end.'),
  ];
}

function evidenceFields({ documentLookup: lookup }: Tenure): Wanted[] {
  return [
    {
      role: 'documents',
      stem: 'supporting_documents',
      starts: { label: 'Supporting documents' },
      decided: () => ({ type: lookup === undefined ? 'file' : 'documents', lookup }),
    },
    {
      role: 'previous',
      stem: 'transferred_from',
      starts: { label: 'Transferred from', hideWhenEmpty: true, searchable: false, create: false },
      decided: ({ entity }) => ({ ...PLAIN, type: 'link', entity }),
    },
  ];
}

/** An attribute entity's fields stand in the relationship itself, so that each is one column of a spreadsheet. */
function attributeFields(entity: Entity, applies: (naming: Naming) => string | undefined): Wanted[] {
  const fields = activeFields(entity).filter(({ type }) => type !== 'children');
  const roleFor = (key: string): string => `attribute:${entity.key}:${key}`;
  return fields.map((field) => ({
    role: roleFor(field.key),
    stem: field.key,
    decided(naming) {
      const renamed = (key: string): string =>
        fields.some((each) => each.key === key) ? naming.keyOf(roleFor(key)) : key;
      const copy = JSON.parse(JSON.stringify(field), (setting, value: unknown) => {
        if (typeof value !== 'string') return value;
        if (setting === 'parentField' || setting === 'field') return renamed(value);
        return value.replace(/\$\{([^}]*)\}/g, (_match, key: string) => `\${${renamed(key)}}`);
      }) as Field;
      const condition = applies(naming);
      const visibleIf =
        condition && copy.visibleIf ? `(${condition}) and (${copy.visibleIf})` : (condition ?? copy.visibleIf);
      return { ...copy, visibleIf, section: undefined, subtypes: undefined };
    },
  }));
}
