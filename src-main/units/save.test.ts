import { describe, expect, it } from 'vitest';
import { fieldContext } from '../../src-shared/profile/context';
import { addUnit, relabel, replaceUnit, withActive } from '../../src-shared/units/edits';
import { field, ORIGIN, TestRegistry } from '../testing/registry';
import { saveUnits } from './save';
import { unitUsage } from './usage';

const hill = { code: 'H', label: 'Hill' };
const vale = { code: 'V', label: 'Vale' };
const units = [
  { code: 'N', label: 'North', units: [hill, vale] },
  { code: 'S', label: 'South' },
];

function open(fields = [field('home', 'admin_unit')]) {
  const registry = new TestRegistry({ fields, adminUnits: { units } });
  const stored = () => registry.workspace.profiles.get('Test');
  const save = (next, version = stored().version) =>
    saveUnits(registry.workspace, { profile: 'Test', version, adminUnits: { units: next } }, ORIGIN);
  const refusal = (next) => {
    const { version } = stored();
    try {
      save(next);
    } catch (error) {
      expect(stored().version).toBe(version);
      return error.details.map(({ message }) => message).join('\n');
    }
    throw new Error('It was saved.');
  };
  return { registry, stored, save, refusal };
}

describe('saving units', () => {
  it('publishes a version, and refuses an edit of an older one', () => {
    const { stored, save } = open();
    const { version } = stored();
    expect(save(units)).toBe(version);
    expect(save(replaceUnit(units, 'N/V', null))).toBe(stored().version);
    expect(stored().profile.adminUnits.units[0].units).toEqual([hill]);
    expect(() => save(units, version)).toThrow('The profile has changed');
  });

  it('refuses a code that a sibling has', () => {
    expect(open().refusal(addUnit(units, 'N', { code: 'H', label: 'Heath' }))).toContain('“H” is used twice');
  });

  it.each([
    ['deleted', replaceUnit(units, 'N/H', null), 'Hill, North'],
    ['recoded', replaceUnit(units, 'N/H', { ...hill, code: 'X' }), 'Hill, North'],
    ['moved', addUnit(replaceUnit(units, 'N/H', null), 'S', hill), 'Hill, North'],
    ['deleted with its parent', replaceUnit(units, 'N', null), 'North'],
  ])('keeps a unit in use from being %s', async (_how, next, name) => {
    const { registry, refusal } = open();
    await registry.submit({ home: 'N/H' });
    await registry.submit({ home: 'N/H' });
    expect(refusal(next)).toBe(`“${name}” is used by 2 records, so it cannot be deleted, moved or given another code.`);
  });

  it('counts records in the bin, in a retired field and in a retired entity', async () => {
    const { registry, refusal } = open();
    const { id } = await registry.submit({ home: 'N/H' });
    registry.workspace.records.setDeleted(registry.model(), id, true, ORIGIN);
    registry.publish({ fields: [field('name')], entity: { active: false } });
    expect(refusal([])).toContain('1 record');
  });

  it('counts a record once, however many of its fields lie within a unit', async () => {
    const { registry, stored } = open([field('home', 'admin_unit'), field('farm', 'admin_unit')]);
    await registry.submit({ home: 'N/H', farm: 'N/V' });
    await registry.submit({ farm: 'N/V' });
    await registry.submit({});
    const { profile } = stored();
    const usage = unitUsage(registry.workspace.database, profile, fieldContext(profile, 'en'));
    expect(Object.fromEntries(usage.map(({ path, records }) => [path, records]))).toEqual({ N: 2, 'N/H': 1, 'N/V': 2 });
  });

  it('renames and retires a unit in use, and search follows', async () => {
    const { registry, save } = open();
    await registry.submit({ home: 'N/H' });
    save(replaceUnit(units, 'N/H', withActive({ ...hill, label: 'Summit' }, false)));
    expect(registry.list({ search: 'summit' })).toHaveLength(1);
    expect(registry.list({ search: 'hill' })).toHaveLength(0);
    expect(await registry.refusal({ home: 'N/H' })).toEqual([expect.stringContaining('is no longer in use')]);
  });

  it('keeps the unit that a default names, even by a name that changes', () => {
    const { stored, save, refusal } = open([field('home', 'admin_unit', { default: 'Hill' })]);
    expect(refusal(replaceUnit(units, 'N/H', null))).toContain('the default of Thing › home');
    expect(refusal(replaceUnit(units, 'N/H', withActive(hill, false)))).toContain('Change that before you retire it');
    save(replaceUnit(units, 'N/H', { ...hill, label: 'Summit' }));
    expect(stored().profile.entities[0].fields[0].default).toBe('N/H');
  });
});

it('a new name leaves the other languages alone', () => {
  expect(relabel({ en: 'North', fr: 'Nord' }, 'fr-CA', 'Le Nord')).toEqual({ en: 'North', fr: 'Le Nord' });
  expect(relabel({ en: 'North' }, 'sw', 'Kaskazini')).toEqual({ en: 'North', sw: 'Kaskazini' });
  expect(relabel({ en: 'North' }, 'sw', 'North')).toEqual({ en: 'North' });
});
