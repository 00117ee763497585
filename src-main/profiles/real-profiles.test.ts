import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { activeFields } from '../../src-shared/profile/profile';
import { fieldsFor, typeFieldFor } from '../../src-shared/tenure/roles';
import { ORIGIN, TestRegistry } from '../testing/registry';
import { readProfileFile } from './profile-file';

const FOLDER = '../shared/data/stc';
const files = existsSync(FOLDER) ? readdirSync(FOLDER).filter((name) => !name.startsWith('malformed')) : [];
const SHAPES = {
  point: 'POINT (17 -22)',
  line: 'LINESTRING (17 -22, 17.1 -22)',
  polygon: 'POLYGON ((17 -22, 17.1 -22, 17 -22.1, 17 -22))',
};
const adminUnits = { units: [{ code: 'U', label: 'Unit' }] };

/** A tenure relationship has one party and one unit, and so one list of types, whatever it could have. */
function sparedIn({ entity, profile }) {
  if (!entity.tenureRoles) return new Set();
  const [party, unit] = ['party', 'unit'].map((role) => fieldsFor(entity, role)[0]);
  const used = [party, unit, typeFieldFor(profile, unit.entity)];
  const optional = fieldsFor(entity, 'party', 'unit', 'type', 'previous');
  return new Set(optional.filter((field) => !used.includes(field)).map(({ key }) => key));
}

describe.skipIf(files.length === 0)('a real STDM profile', () => {
  it.each(files)('in %s takes a value in every field', async (name) => {
    const { workspace } = new TestRegistry({});
    const read = readProfileFile(readFileSync(`${FOLDER}/${name}`), name);
    workspace.importProfiles(read.map(({ profile }) => ({ profile: { ...profile, adminUnits }, notes: [] })));
    const file = { hash: await workspace.files.add(Buffer.from('scan')), name: 'scan.pdf', size: 4 };

    const saved = new Map();
    const save = async (model) => {
      if (saved.has(model.num)) return saved.get(model.num);
      const spare = sparedIn(model);
      const option = ({ lookup }) => model.context.options(lookup).options[0].code;
      const answers = {
        text: () => 'x',
        long_text: () => 'x',
        integer: ({ min = 0 }) => Math.max(1, min),
        decimal: () => 1.5,
        yes_no: () => true,
        date: () => '2020-01-01',
        date_time: () => '2020-01-01 10:00',
        choice: option,
        multi_choice: option,
        admin_unit: () => 'U',
        documents: (field) => [{ ...file, type: option(field) }],
        link: async (field) => (await save(model.related(field.entity))).id,
        code: () => null,
        geometry: ({ shape }) => SHAPES[shape.replace('multi', '')],
        percent: () => 50,
        file: () => [file],
      };
      const fields = activeFields(model.entity).filter(({ key }) => !spare.has(key));
      const values = {};
      for (const field of fields) values[field.key] = await answers[field.type](field);
      const record = await workspace.runner.submit(model, values, ORIGIN);
      expect(Object.keys(record.values).toSorted()).toEqual(fields.map(({ key }) => key).toSorted());
      saved.set(model.num, record);
      return record;
    };
    for (const { profile } of read) {
      for (const model of workspace.profiles.get(profile.key).models) await save(model);
      expect(saved.has(workspace.profiles.model(profile.key, 'Social Tenure Relationship').num)).toBe(true);
    }
  });
});
