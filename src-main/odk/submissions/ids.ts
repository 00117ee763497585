import { v5 as uuidv5 } from 'uuid';
import type { EntityModel } from '../../profiles/entity-model';

// Every laptop must derive the same ids for ever, so nothing here may change.
const NAMESPACE = '6c1f0c0e-5b0a-4f57-9d53-7f0f3f6f8a21';

/** Central writes `uuid:` before an instance ID, and KoboToolbox mostly does not. */
export const bareInstance = (text: string): string =>
  text
    .trim()
    .replace(/^uuid:/i, '')
    .replace(/^[\da-f-]{36}$/i, (uuid) => uuid.toLowerCase());

export const submissionId = ({ profile, entity }: EntityModel, instance: string): string =>
  uuidv5(`${profile.key}/${entity.key}/${bareInstance(instance)}`, NAMESPACE);

/** A repeat's row has no id on the phone, so it goes by its place, from 1. */
export const rowId = (parent: string, key: string, place: number): string =>
  uuidv5(`${parent}/${key}[${place}]`, NAMESPACE);

/** Takes Central's `uuid:…/group/members[2]/plots[1]` apart. */
export function splitKey(key: string): { instance: string; steps: { name: string; place: number }[] } {
  const steps = Array.from(key.matchAll(/\/([^/[\]]+)\[(\d+)\]/g), ([, name = '', place]) => ({
    name,
    place: Number(place),
  }));
  return { instance: key.split('/')[0] ?? '', steps };
}
