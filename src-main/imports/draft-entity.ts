import { FieldstoneError } from '../../src-shared/errors';
import { WGS_84 } from '../../src-shared/geometry/shape';
import type { DraftField, EntityDraft, ImportOptions } from '../../src-shared/operations/imports';
import { findNamed, freeKey, keySchema, proposeKey } from '../../src-shared/profile/names';
import { parseProfile } from '../../src-shared/profile/parse';
import { PROFILE_FORMAT, PROFILE_FORMAT_VERSION, type Profile } from '../../src-shared/profile/profile';
import { humanise, quoted } from '../../src-shared/text/wording';
import type { Watch } from '../jobs/watch';
import type { DataFile } from '../tables/data-file';
import { Doubt } from '../tables/doubt';
import type { Part } from '../tables/part';
import { choosePart, sheetsOf } from './choose-part';
import { REJECT_COLUMNS } from './column-names';
import { ColumnProfile } from './column-profile';
import { isRecordId } from './match-columns';
import { openFor, sampleOf } from './plan';
import { samplesOf } from './preview';

/** A file's columns, and what each holds. */
export interface Profiled {
  draft: EntityDraft;
  profiles: Map<string, ColumnProfile>;
  srid: number;
}

function profilePart(file: DataFile, part: Part, options: ImportOptions, watch: Watch): Profiled {
  const table = part.table();
  const columns = table.headers.map((header) => new ColumnProfile(header));
  let rowCount = 0;
  for (const { cells } of table.rows()) {
    if ((rowCount += 1) % 1000 === 0) watch('Reading the file', rowCount, null);
    columns.forEach((column, index) => column.see(cells[index]));
  }
  const sample = sampleOf(table);
  const keys: string[] = [];
  const fields = table.columns.flatMap((column, index): EntityDraft['fields'] => {
    const isOwnId = column === 'id' && sample.some(({ cells }) => isRecordId(cells[index]));
    if (isOwnId || Object.values(REJECT_COLUMNS).includes(column)) return [];
    const key =
      keySchema.safeParse(column).success && !column.startsWith('_') ? freeKey(column, keys) : proposeKey(column, keys);
    const types = columns[index]?.types ?? [];
    keys.push(key);
    return [
      {
        column,
        key,
        label: humanise(column) || key,
        type: types[0] ?? 'text',
        types,
        samples: samplesOf(sample, index),
      },
    ];
  });
  const shapes = columns.find(({ types }) => types[0] === 'geometry');
  const areDegrees = shapes?.corner.slice(0, 2).every((number) => Math.abs(number) <= 360) ?? true;
  const declared = part.system?.geographic && !areDegrees ? null : part.system;
  const isKnown = options.srid !== undefined || !shapes || declared || (declared === undefined && areDegrees);
  const message = `${table.name} does not say what coordinate system it is in.`;
  return {
    draft: {
      sheets: sheetsOf(file),
      sheet: part.sheet,
      rowCount,
      fields,
      questions: isKnown ? [] : [{ setting: 'srid', message, choices: [] }],
    },
    profiles: new Map(table.columns.map((column, index) => [column, columns[index] as ColumnProfile])),
    srid: options.srid ?? part.system?.code ?? WGS_84,
  };
}

/** Guesses a field for each of a file's columns, from all of its values. */
export async function profileFile(path: string, options: ImportOptions, watch: Watch): Promise<Profiled> {
  let file: DataFile | undefined;
  try {
    file = await openFor(undefined, path, options, watch);
    return profilePart(file, choosePart(file, undefined, options.sheet), options, watch);
  } catch (error) {
    if (!(error instanceof Doubt)) throw error;
    const draft = {
      sheets: file ? sheetsOf(file) : [],
      sheet: options.sheet ?? null,
      rowCount: 0,
      fields: [],
      questions: error.questions,
    };
    return { draft, profiles: new Map(), srid: WGS_84 };
  } finally {
    file?.close();
  }
}

export const blankProfile = (label: string): Profile => ({
  format: PROFILE_FORMAT,
  formatVersion: PROFILE_FORMAT_VERSION,
  key: proposeKey(label, []),
  label,
  entities: [],
  lookups: [],
});

/** The profile with one more entity. Each choice gets a lookup of the values that the file has. */
export function withDraftedEntity(
  profile: Profile,
  label: string,
  chosen: DraftField[],
  { draft, profiles, srid }: Profiled,
): { profile: Profile; entity: string } {
  if (draft.questions.length > 0) throw new Doubt(draft.questions);
  if (findNamed(profile.entities, label))
    throw new FieldstoneError('conflict', `This profile already has an entity ${quoted(label)}.`);
  const entity = proposeKey(
    label,
    profile.entities.map(({ key }) => key),
  );
  const lookups = [...profile.lookups];
  const fields = chosen.map(({ column, key, type, label: fieldLabel }) => {
    const values = profiles.get(column);
    if (!values) throw new FieldstoneError('not_found', `The file has no column ${quoted(column)}.`);
    const field = { key, type, label: fieldLabel };
    if (type === 'geometry') return { ...field, shape: values.shape, srid };
    if (type !== 'choice' && type !== 'multi_choice') return field;
    const lookup = proposeKey(
      `${entity} ${key}`,
      lookups.map((each) => each.key),
    );
    const codes = values.optionsFor(type).toSorted((a, b) => a.localeCompare(b, 'en', { numeric: true }));
    lookups.push({
      key: lookup,
      label: `${label}: ${fieldLabel}`,
      options: codes.map((code) => ({ code, label: code })),
    });
    return { ...field, lookup };
  });
  return {
    profile: parseProfile(
      { ...profile, lookups, entities: [...profile.entities, { key: entity, label, fields }] },
      'The new entity',
    ),
    entity,
  };
}
