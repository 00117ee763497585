import { FieldstoneError } from '../../../src-shared/errors';
import type { ImportNote } from '../../../src-shared/profile/import-note';
import { parseProfile } from '../../../src-shared/profile/parse';
import { type Profile, PROFILE_FORMAT, PROFILE_FORMAT_VERSION } from '../../../src-shared/profile/profile';
import { counted, quoted } from '../../../src-shared/text/wording';
import { readEntity } from './entities';
import { type Keyed, withKeys } from './keys';
import { Lookups } from './lookups';
import { type Note, Notes, noteUnread, noteUnreadInProfile } from './notes';
import { outlineEntities, type Scope } from './outline';
import { Relations } from './relations';
import { readTenure, tenureCovers } from './tenure';
import { parseXml } from './xml-tree';

/** Every profile in an STDM configuration, each with notes on what changed or has no equivalent. */
export function readStc(text: string, fileName: string): { profile: Profile; notes: ImportNote[] }[] {
  const root = parseXml(text, fileName);
  if (root.tag !== 'Configuration') {
    throw new FieldstoneError(
      'bad_file',
      `${fileName} is not an STDM configuration: it starts with <${root.tag}>, not <Configuration>. Choose STDM's configuration.stc.`,
    );
  }
  root.ignore('version');
  const profiles = withKeys(root.children('Profile'), 'profile');
  if (profiles.length === 0) {
    throw new FieldstoneError(
      'bad_file',
      `${fileName} holds no profile. Save one in STDM's configuration wizard first.`,
    );
  }
  return profiles.map((source) => {
    const notes = new Notes();
    const profile = parseProfile(readProfile(source, notes), `${quoted(source.name)} in ${fileName}`);
    noteUnread(root, fileName, notes);
    return { profile, notes: notes.list() };
  });
}

function readProfile({ element, name, key, keyNote }: Keyed, notes: Notes): Profile {
  const label = name.replace(/[_\s]+/g, ' ').trim() || name;
  const note = notes.at({ path: label, line: element.line });
  if (keyNote) note(keyNote);
  const scope: Scope = {
    entities: outlineEntities(element, notes),
    lookups: new Lookups(element, notes),
    relations: new Relations(element),
  };
  const description = element.text('description');
  const entities = scope.entities.map((entity) => readEntity(entity, scope));
  const tenureElement = element.child('SocialTenure');
  const tenure = tenureElement && readTenure(tenureElement, scope, notes);

  notePlumbing(scope, note);
  scope.relations.noteUnused(notes, (parent) => tenureCovers(tenure, parent, scope));
  noteUnreadInProfile(element, label, notes);
  return {
    format: PROFILE_FORMAT,
    formatVersion: PROFILE_FORMAT_VERSION,
    key,
    label,
    ...(description && { description }),
    entities,
    lookups: scope.lookups.all(),
    ...(tenure && { tenure }),
  };
}

function notePlumbing({ entities, relations }: Scope, note: Note): void {
  const names: string[] = [];
  for (const entity of entities) {
    for (const column of entity.plumbing) {
      // Its relation goes with it, and is not to be reported as unused.
      relations.relationOf(column, entity.name);
      column.dismiss();
      names.push(column.text('name'));
    }
  }
  if (names.length === 0) return;
  const kinds = [...new Set(names)].map(quoted).join(', ');
  note(
    `Fieldstone identifies and joins records in its own way, which replaces STDM's table names and ${counted(names.length, 'internal column')} (${kinds}).`,
  );
}
