import { rawText } from '../../../src-shared/fields/values';
import { isJsonObject, type Json, propertyOf } from '../../../src-shared/json';
import { labelIn } from '../../../src-shared/profile/label';
import { parseProfile } from '../../../src-shared/profile/parse';
import type { Profile } from '../../../src-shared/profile/profile';
import { idOf, withSetting } from '../../merge/join-definitions';
import { clashKey } from '../../merge/profile-state';
import { describeRevision } from '../../profiles/describe-revision';
import { profileStateOf } from '../../profiles/profile-log';
import { reviseProfile } from '../../profiles/revise';
import { headsIn } from '../../store/change';
import type { Workspace } from '../../workspace/workspace';
import type { Contest, Side } from './contest';

const spelledOut = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace(/^./, (letter) => letter.toUpperCase());

/** `Person › Age › Max`: parts go by their labels, and the lists that hold them are left out. */
function placeOf(profile: Profile, path: string[], language: string): string {
  let node: unknown = profile;
  const steps = path.flatMap((step, index) => {
    const isItem = Array.isArray(node);
    node = Array.isArray(node) ? node.find((item) => idOf(item) === step) : propertyOf(node, step);
    if (isItem) return labelIn((propertyOf(node, 'label') as Profile['label'] | undefined) ?? step, language);
    return Array.isArray(node) && index < path.length - 1 ? [] : spelledOut(step);
  });
  return steps.join(' › ');
}

function settingText(value: Json | undefined): string {
  if (value === undefined) return 'Not set';
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (Array.isArray(value)) return value.map(settingText).join(', ');
  if (!isJsonObject(value)) return rawText(value);
  return Object.entries(value)
    .map(([name, each]) => `${spelledOut(name)}: ${settingText(each)}`)
    .join('; ');
}

export function profileContest(workspace: Workspace, key: string, clashName: string): Contest | undefined {
  const { changes, publisher, settings } = workspace;
  const { language } = settings.current;
  const state = profileStateOf(changes, key);
  const clash = state?.clashes.find((each) => clashKey(each) === clashName);
  if (!state || !clash) return undefined;
  const { definition } = state;
  const isWhole = clash.path.length === 0;
  const wholeOf = (version: string): Profile =>
    profileStateOf(changes, key, headsIn(version))?.definition ?? definition;
  const options = clash.sides.flatMap(({ version, value }) => {
    const change = changes.find(headsIn(version)[0] ?? '');
    const next = isWhole ? wholeOf(version) : withSetting(definition, clash.path, value);
    const differences = isWhole ? describeRevision(definition, next as Profile, language).map(({ text }) => text) : [];
    const text = isWhole ? differences.join('\n') || 'As it is now' : settingText(value);
    return change
      ? [{ side: { change, value: value ?? null, text } satisfies Side, next, isSet: value !== undefined }]
      : [];
  });
  return {
    kind: 'profile',
    title: `The profile ${labelIn(definition.label, language)}`,
    label: isWhole ? 'Two versions that do not fit together' : placeOf(definition, clash.path, language),
    field: null,
    profile: key,
    sides: options.sort((a, b) => Number(b.isSet) - Number(a.isSet)).map(({ side }) => side),
    decide(side, origin) {
      const next = parseProfile(options.find((option) => option.side === side)?.next, 'The profile with this choice');
      publisher.publish(reviseProfile(definition, next), origin, [clashName]);
    },
  };
}
