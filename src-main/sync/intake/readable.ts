import { FieldstoneError } from '../../../src-shared/errors';
import { parseProfile } from '../../../src-shared/profile/parse';
import { parseTemplate } from '../../documents/template-file';
import { erasuresOf } from '../../merge/erasure';
import { isRecordAction } from '../../store/change';
import { parsed, type RawChange } from '../../store/change-log';
import { shelfOf } from '../shelves/shelf-log';

function isReadable(raw: RawChange): boolean {
  const change = parsed(raw);
  const { action, profile, record, data } = change;
  try {
    if (action === 'profile') return parseProfile(data, profile).key === profile;
    if (action === 'template') return data.template === null || parseTemplate(data.template, profile).key === data.key;
    if (action === 'purge') return Array.isArray(erasuresOf(change));
    const found = shelfOf(record ?? '');
    return found?.shelf.takes?.(data, found.name) ?? true;
  } catch {
    return false;
  }
}

/**
 * A record may hold anything, since Review shows what is wrong with it. A faulty profile or role would break every
 * screen, and the log would keep it for good, and pass it on.
 */
export function requireReadable(change: RawChange): void {
  if (isRecordAction(change.action) || isReadable(change)) return;
  throw new FieldstoneError(
    'bad_file',
    'The changes hold a profile, a template or a setting that this Fieldstone cannot read. Nothing was changed. Update Fieldstone on both devices, and try again.',
  );
}
