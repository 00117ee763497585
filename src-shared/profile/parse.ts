import { FieldstoneError } from '../errors';
import { checkProfile } from './check';
import type { Path, ProfileIssue } from './issue';
import { type Profile, PROFILE_FORMAT, PROFILE_FORMAT_VERSION, profileSchema } from './profile';

const PROBLEMS_SHOWN = 50;

const property = (value: unknown, name: PropertyKey): unknown =>
  typeof value === 'object' && value !== null ? Reflect.get(value, name) : undefined;

/** Checks data from outside and returns it as a profile. `source` names it in errors. */
export function parseProfile(data: unknown, source: string): Profile {
  if (property(data, 'format') !== PROFILE_FORMAT) {
    throw new FieldstoneError(
      'bad_file',
      `${source} is not a Fieldstone profile: it lacks "format": "${PROFILE_FORMAT}".`,
    );
  }
  const version = property(data, 'formatVersion');
  if (typeof version === 'number' && version > PROFILE_FORMAT_VERSION) {
    throw new FieldstoneError(
      'newer_format',
      `${source} has profile format ${version}, and this Fieldstone reads up to ${PROFILE_FORMAT_VERSION}. Update Fieldstone.`,
    );
  }
  const parsed = profileSchema.safeParse(data, {
    error: (issue) => (issue.code === 'invalid_type' && issue.input === undefined ? 'This is missing' : undefined),
  });
  const issues: ProfileIssue[] = parsed.success ? checkProfile(parsed.data) : parsed.error.issues;
  if (parsed.success && issues.length === 0) {
    const { $schema: _editorHint, ...profile } = parsed.data;
    return profile;
  }
  throw new FieldstoneError(
    'bad_file',
    `${source} is not a valid profile.`,
    issues.slice(0, PROBLEMS_SHOWN).map(({ path, message }) => ({ field: placeOf(data, path), message })),
  );
}

/** `entities › Person › fields › age › min`: items go by their keys, since nobody counts them. */
function placeOf(data: unknown, path: Path): string | null {
  let node = data;
  const steps = path.map((step) => {
    node = property(node, step);
    if (typeof step !== 'number') return String(step);
    const name = property(node, 'key') ?? property(node, 'code');
    return typeof name === 'string' && name !== '' ? name : `number ${step + 1}`;
  });
  return steps.join(' › ') || null;
}
