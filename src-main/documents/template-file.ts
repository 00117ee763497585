import type { z } from 'zod';
import { BLOCK_NAMES } from '../../src-shared/documents/blocks';
import { PART_NAMES } from '../../src-shared/documents/outline';
import {
  type Template,
  TEMPLATE_FORMAT,
  TEMPLATE_FORMAT_VERSION,
  templateSchema,
} from '../../src-shared/documents/template';
import { FieldstoneError } from '../../src-shared/errors';
import { propertyOf } from '../../src-shared/json';
import { findNamed } from '../../src-shared/profile/names';
import { jsonIn } from '../bundles/parts';
import type { StoredProfile } from '../profiles/profile-store';

const NAMES = new Map<unknown, string>(Object.entries({ ...PART_NAMES, ...BLOCK_NAMES }));
const MEMBERS = new Map<unknown, string>(Object.entries({ columns: 'Column', items: 'Field', text: 'Part' }));

/** `['body', 2, 'height']` becomes `Body › 3. Map › height`. */
function placeOf(data: unknown, path: z.core.$ZodIssue['path']): string | null {
  let at = data;
  const names = path.flatMap((step, index) => {
    at = Array.isArray(at) && typeof step === 'number' ? at[step] : propertyOf(at, String(step));
    if (typeof step !== 'number') {
      if (index === 0) return NAMES.get(step) ?? String(step);
      return typeof path[index + 1] === 'number' ? [] : String(step);
    }
    const member = MEMBERS.get(path[index - 1]);
    return member ? `${member} ${step + 1}` : `${step + 1}. ${NAMES.get(propertyOf(at, 'type')) ?? 'Block'}`;
  });
  return names.join(' › ') || null;
}

/** Checks a template's form. Whether it suits a profile is for `checkTemplate`. `source` names it in errors. */
export function parseTemplate(data: unknown, source: string): Template {
  if (propertyOf(data, 'format') !== TEMPLATE_FORMAT)
    throw new FieldstoneError(
      'bad_file',
      `${source} is not a Fieldstone template: its "format" is not "${TEMPLATE_FORMAT}".`,
    );
  const version = propertyOf(data, 'formatVersion');
  if (typeof version === 'number' && version > TEMPLATE_FORMAT_VERSION) {
    throw new FieldstoneError(
      'newer_format',
      `${source} has the newer template format ${version}, and this Fieldstone reads up to ${TEMPLATE_FORMAT_VERSION}. Update Fieldstone.`,
    );
  }
  const parsed = templateSchema.safeParse(data, {
    error: ({ input }) => (input === undefined ? 'This is missing' : undefined),
  });
  if (parsed.success) return parsed.data;
  const details = parsed.error.issues
    .slice(0, 20)
    .map(({ path, message }) => ({ field: placeOf(data, path), message }));
  throw new FieldstoneError('bad_file', `${source} is not a valid template.`, details);
}

export function readTemplate(bytes: Uint8Array, source: string): Template {
  return parseTemplate(jsonIn(bytes, source), source);
}

/** The file may name its entity by label. */
export function readTemplateFor({ models }: StoredProfile, bytes: Uint8Array, source: string): Template {
  const template = readTemplate(bytes, source);
  return { ...template, entity: findNamed(models, template.entity)?.key ?? template.entity };
}
