import { isDeepStrictEqual } from 'node:util';
import { settingName } from '../../src-shared/design/setting-names';
import type { Target } from '../../src-shared/design/target';
import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import { type Label, labelIn } from '../../src-shared/profile/label';
import { isActive, type Profile } from '../../src-shared/profile/profile';

export interface Difference {
  text: string;
  /** The part whose stored values this bears on. */
  target?: Target;
}

type Part = object & { label?: Label; active?: boolean };

interface Kind<T> {
  /** What the parts are inside, to put before their names. */
  within: string;
  id(part: T): string;
  target?(id: string): Target;
  /** Settings that are compared part by part. */
  lists?: string[];
  inside?(old: T, now: T, name: string): void;
}

const byKey = ({ key }: { key: string }): string => key;

/** How one version of a profile differs from another, in an administrator's words. */
export function describeRevision(before: Profile, after: Profile, language: string): Difference[] {
  const found: Difference[] = [];
  const nameOf = (part: Part, id: string): string =>
    labelIn(part.label ?? after.fieldGroups?.find(({ key }) => key === id)?.label ?? id, language);

  function compare<T extends Part>(
    old: T[] = [],
    next: T[] = [],
    { within, id, target, lists = [], inside }: Kind<NoInfer<T>>,
  ): void {
    const was = new Map(old.map((part) => [id(part), part]));
    const kept = new Set(next.map(id));
    for (const now of next) {
      const previous = was.get(id(now));
      const name = within + nameOf(now, id(now));
      const say = (text: string): void =>
        void found.push({ text: `${name} ${text}.`, target: previous && target?.(id(now)) });
      if (!previous) say('is added');
      else if (isDeepStrictEqual(previous, now)) continue;
      else {
        if (isActive(previous) !== isActive(now))
          say(isActive(now) ? 'comes back' : 'is retired. What is stored for it stays');
        for (const text of changesIn(previous, now, lists, language)) say(text);
        inside?.(previous, now, `${name} › `);
      }
    }
    for (const [key, part] of was)
      if (!kept.has(key)) found.push({ text: `${within}${nameOf(part, key)} is removed.` });
    const staying = new Set(
      next.filter((part) => isActive(part) && isActive(was.get(id(part)) ?? { active: false })).map(id),
    );
    const order = (parts: T[]): string[] => parts.map(id).filter((key) => staying.has(key));
    if (!isDeepStrictEqual(order(old), order(next)))
      found.push({ text: `${within || 'Entities › '}the order changes.` });
  }

  compare(before.entities, after.entities, {
    within: '',
    id: byKey,
    target: (entity) => ({ kind: 'entity', entity }),
    lists: ['fields', 'sections', 'groups', 'tenureRoles'],
    inside(old, now, within) {
      const entity = now.key;
      compare(old.fields, now.fields, { within, id: byKey, target: (field) => ({ kind: 'field', entity, field }) });
      compare(old.sections, now.sections, {
        within: `${within}the section `,
        id: byKey,
      });
      compare(old.groups, now.groups, {
        within: `${within}the group `,
        id: ({ group }) => group,
        target: (group) => ({ kind: 'attachment', entity, group }),
      });
    },
  });
  compare(before.fieldGroups, after.fieldGroups, {
    within: 'The group ',
    id: byKey,
    lists: ['fields'],
    inside: (old, now, within) =>
      compare(old.fields, now.fields, {
        within,
        id: byKey,
        target: (field) => ({ kind: 'groupField', group: now.key, field }),
      }),
  });
  compare(before.lookups, after.lookups, {
    within: 'The lookup ',
    id: byKey,
    lists: ['options'],
    inside: (old, now, within) =>
      compare(old.options, now.options, {
        within,
        id: ({ code }) => code,
        target: (code) => ({ kind: 'option', lookup: now.key, code }),
      }),
  });
  for (const text of changesIn(before, after, ['entities', 'fieldGroups', 'lookups', 'tenure'], language))
    found.push({ text: `The profile ${text}.` });
  for (const text of tenureChanges(before, after, language)) found.push({ text: `Tenure ${text}.` });
  return found;
}

function tenureChanges({ tenure: old }: Profile, { tenure: now }: Profile, language: string): string[] {
  const wasOn = old !== undefined && isActive(old);
  if (!now || !isActive(now)) return wasOn ? ['is turned off. Its settings and relationships stay'] : [];
  return wasOn ? changesIn(old, now, [], language) : ['is turned on'];
}

function changesIn(old: Part, now: Part, skipped: string[], language: string): string[] {
  const differs = (setting: string): boolean =>
    !isDeepStrictEqual(Reflect.get(old, setting), Reflect.get(now, setting));
  const oldName = labelIn(old.label, language);
  const renamed = oldName !== labelIn(now.label, language);
  const told = ['active', 'type', ...skipped, ...(renamed ? ['label'] : [])];
  const settings = [...new Set([...Object.keys(old), ...Object.keys(now)])].filter(
    (setting) => !told.includes(setting) && differs(setting),
  );
  const retyped = differs('type');
  const [kind, newKind] = retyped ? [old, now].map((field) => typeOf(field as Field).name) : [];
  return [
    ...(renamed ? [`is renamed from ${oldName}`] : []),
    ...(retyped ? [`changes from ${kind} to ${newKind}. Values that do not convert exactly stay as they are`] : []),
    ...(settings.length > 0 && !retyped
      ? [`changes: ${settings.map((setting) => settingName(setting).toLowerCase()).join('; ')}`]
      : []),
  ];
}
