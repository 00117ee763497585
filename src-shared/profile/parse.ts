import type { z } from 'zod';
import { FieldstoneError } from '../errors';
import { propertyOf } from '../json';
import { checkTenure } from '../tenure/check';
import { withRelationship } from '../tenure/relationship';
import { checkGroups, checkProfile } from './check';
import { inlineGroups } from './groups';
import type { Path, ProfileIssue } from './issue';
import { type Profile, PROFILE_FORMAT, PROFILE_FORMAT_VERSION, profileSchema } from './profile';

const PROBLEMS_SHOWN = 50;

/** Checks data from outside and returns it as a profile. `source` names it in errors. */
export function parseProfile(data: unknown, source: string): Profile {
  if (propertyOf(data, 'format') !== PROFILE_FORMAT) {
    throw new FieldstoneError(
      'bad_file',
      `${source} is not a Fieldstone profile: it lacks "format": "${PROFILE_FORMAT}".`,
    );
  }
  const version = propertyOf(data, 'formatVersion');
  if (typeof version === 'number' && version > PROFILE_FORMAT_VERSION) {
    throw new FieldstoneError(
      'newer_format',
      `${source} has profile format ${version}, and this Fieldstone reads up to ${PROFILE_FORMAT_VERSION}. Update Fieldstone.`,
    );
  }
  const { profile, mistakes } = examineProfile(data);
  if (profile) return profile;
  const details = mistakes
    .slice(0, PROBLEMS_SHOWN)
    .map(({ place, message }) => ({ field: place.join(' › ') || null, message }));
  throw new FieldstoneError('bad_file', `${source} is not a valid profile.`, details);
}

export interface Mistake {
  /** The way to it, with items named by their keys. */
  place: string[];
  message: string;
}

const FORMATS: Record<string, string> = {
  date: 'Write a date as 2025-03-27',
  datetime: 'Write a date and time as 2025-03-27T14:30:00',
  time: 'Write a time as 14:30',
};

function plainMessage(issue: z.core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  if (issue.code === 'invalid_type' && input === undefined) return 'This is missing';
  if (issue.code === 'too_small')
    return typeof input === 'number' ? `This must be at least ${issue.minimum}` : 'This cannot be empty';
  if (issue.code === 'too_big' && typeof input === 'number') return `This must be at most ${issue.maximum}`;
  return issue.code === 'invalid_format' ? FORMATS[issue.format] : undefined;
}

/** The profile, or all that is wrong with it. */
export function examineProfile(data: unknown): { profile?: Profile; mistakes: Mistake[] } {
  const placed = (within: unknown, issues: ProfileIssue[]): Mistake[] =>
    issues.map(({ path, message }) => ({ place: placeOf(within, path), message }));
  const parsed = profileSchema.safeParse(data, { error: plainMessage });
  if (!parsed.success) return { mistakes: placed(data, parsed.error.issues) };
  const { $schema: _editorHint, ...written } = parsed.data;
  const ofTenure = placed(written, [...checkTenure(inlineGroups(written))]);
  if (ofTenure.length > 0) return { mistakes: ofTenure };
  const profile = withRelationship(written);
  const inlined = inlineGroups(profile);
  const ofGroups = placed(profile, [...checkGroups(profile)]);
  const mistakes = ofGroups.length > 0 ? ofGroups : placed(inlined, checkProfile(inlined));
  return mistakes.length > 0 ? { mistakes } : { profile, mistakes };
}

/** `entities › Person › fields › age › min`: items go by their keys, since nobody counts them. */
function placeOf(data: unknown, path: Path): string[] {
  let node = data;
  return path.map((step) => {
    node = propertyOf(node, step);
    if (typeof step !== 'number') return String(step);
    const name = propertyOf(node, 'key') ?? propertyOf(node, 'code') ?? propertyOf(node, 'group');
    return typeof name === 'string' && name !== '' ? name : `number ${step + 1}`;
  });
}
