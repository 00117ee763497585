import { coerce, lt, valid } from 'semver';
import { z } from 'zod';
import { version as appVersion } from '../../package.json';
import { aboutSchema, type BundleAbout } from '../../src-shared/bundles/details';
import { FieldstoneError } from '../../src-shared/errors';
import { jsonBytes, jsonIn, parsePart } from './parts';

const BUNDLE_FORMAT = 'fieldstone-bundle';
const BUNDLE_FORMAT_VERSION = 1;

const headSchema = z.looseObject({ format: z.literal(BUNDLE_FORMAT), formatVersion: z.int().min(1) });

/** `1.2` stands for `1.2.0`. */
export function fullVersion(text: string): string | null {
  return valid(text) ?? (/^v?\d+(\.\d+)?$/.test(text) ? valid(coerce(text)) : null);
}

export function manifestBytes(about: BundleAbout): Buffer {
  return jsonBytes({
    format: BUNDLE_FORMAT,
    formatVersion: BUNDLE_FORMAT_VERSION,
    ...aboutSchema.strip().parse(about),
  });
}

function withoutHead(
  { format: _format, formatVersion, ...rest }: Record<string, unknown>,
  source: string,
): Record<string, unknown> {
  if (typeof formatVersion !== 'number' || formatVersion <= BUNDLE_FORMAT_VERSION) return rest;
  throw new FieldstoneError(
    'newer_format',
    `${source} has the newer bundle format ${formatVersion}, and this Fieldstone reads up to ${BUNDLE_FORMAT_VERSION}. Update Fieldstone.`,
  );
}

/** The versions are checked first, since a newer app's bundle may hold what this one would call a mistake. */
export function readManifest(bytes: Uint8Array, fileName: string): BundleAbout {
  const source = `manifest.json in ${fileName}`;
  const about = withoutHead(parsePart(headSchema, jsonIn(bytes, source), source), fileName);
  const needed = typeof about.minAppVersion === 'string' && fullVersion(about.minAppVersion);
  if (needed && lt(appVersion, needed)) {
    throw new FieldstoneError(
      'newer_format',
      `${fileName} needs Fieldstone version ${needed} or newer, and this is ${appVersion}. Update Fieldstone.`,
    );
  }
  return parsePart(aboutSchema, about, source);
}

/** What an author's own manifest file says. It may say only part, and is checked with the rest. */
export function readManifestFile(bytes: Uint8Array, fileName: string): Record<string, unknown> {
  return withoutHead(parsePart(z.looseObject({}), jsonIn(bytes, fileName), fileName), fileName);
}
