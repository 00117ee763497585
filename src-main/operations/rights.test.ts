import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { DEFAULT_RIGHTS, GENERAL_RIGHTS, RECORD_RIGHTS } from '../../src-shared/accounts/rights';
import { OPERATIONS } from '../../src-shared/operations/table';
import { importFile } from '../imports/run-import';
import { fileOf } from '../imports/testing/importing';
import { entityOf, field, ORIGIN } from '../testing/registry';
import { Office } from './testing/office';

const THING = { profile: 'Test', entity: 'Thing' };
const NO_RIGHTS = { general: [], records: [], entities: {} };
const NAMES = Object.keys(OPERATIONS);

/** The least input that a schema takes. */
function inputFor(name) {
  const root = z.toJSONSchema(OPERATIONS[name].input, { io: 'input', unrepresentable: 'any' });
  const make = (schema, key = '') => {
    if (Object.hasOwn(THING, key)) return THING[key];
    if (schema.$ref) return make(root.$defs[schema.$ref.split('/').at(-1)]);
    if ('const' in schema || schema.enum) return schema.const ?? schema.enum[0];
    if (schema.anyOf ?? schema.oneOf) return make((schema.anyOf ?? schema.oneOf)[0]);
    const makers = {
      object: () =>
        Object.fromEntries((schema.required ?? []).map((each) => [each, make(schema.properties[each], each)])),
      array: () =>
        schema.prefixItems?.map((item) => make(item)) ??
        Array.from({ length: schema.minItems ?? 0 }, () => make(schema.items)),
      string: () =>
        ({ uuid: crypto.randomUUID(), date: '2020-01-01', uri: 'https://example.org' })[schema.format] ??
        (key === 'email' ? 'a@example.org' : 'a'),
      integer: () => Math.max(schema.minimum ?? 1, 1),
      number: () => 1,
      boolean: () => false,
    };
    return makers[[schema.type].flat()[0]]?.() ?? null;
  };
  return make(root);
}

const having = (need) => NAMES.filter((name) => OPERATIONS[name].needs.includes(need));
const isOpen = (name) => OPERATIONS[name].needs.every((need) => need === 'nothing' || need === 'thisComputer');

async function notAnswered(code, visitor, names) {
  const wrong = [];
  for (const name of names) if ((await visitor.outcome(name, inputFor(name))) !== code) wrong.push(name);
  return wrong;
}

describe('every operation of the table', () => {
  it('needs a sign-in, but for the ways in, and the choice or rescue of a workspace', async () => {
    const office = await Office.open();
    expect(NAMES.filter(isOpen).join(' ')).toBe(
      'app.places app.chooseFolder workspace.create workspace.open desktop.setLanguage auth.door auth.register auth.signIn auth.refresh auth.forgotPassword auth.resetPassword auth.signOut invites.validate invites.accept jobs.cancel transfers.receive sync.canJoinHere sync.join restore.rescue restore.openAnyway restore.chooseFile restore.stage restore.finish restore.discard',
    );
    const closed = NAMES.filter((name) => !isOpen(name));
    for (const token of [undefined, 'fst_wrong', 'fss_wrong'])
      expect(await notAnswered('unauthenticated', office.visitor({ token }), closed)).toEqual([]);
  });

  it('is refused to a role that lacks any one right that it names', async () => {
    const office = await Office.open();
    const { admin } = await office.founder();
    const { visitor } = await office.invited(admin, 'supervisor');
    const all = DEFAULT_RIGHTS.admin;
    for (const right of [...Object.keys(GENERAL_RIGHTS), ...RECORD_RIGHTS]) {
      const rights = {
        general: all.general.filter((each) => each !== right),
        records: all.records,
        entities: { 'Test/Thing': all.records.filter((each) => each !== right) },
      };
      await admin.call('roles.set', { role: 'supervisor', rights });
      const names = [...having(right), ...(right === 'create' ? having('form') : [])];
      expect(names.length, right).toBeGreaterThan(0);
      for (const caller of [visitor, office.withToken('supervisor')])
        expect(await notAnswered('forbidden', caller, names), right).toEqual([]);
    }
    await admin.call('roles.set', { role: 'supervisor', rights: all });
    expect(await notAnswered('forbidden', visitor, having('administer'))).toEqual([]);
    expect(
      await notAnswered('forbidden', office.withToken('admin'), [...having('account'), ...having('thisComputer')]),
    ).toEqual([]);
    expect(await visitor.outcome('app.state')).toBe('ok');
  });

  it('asks for a right over its entity, if it names one', () => {
    const isGuarded = (name) =>
      OPERATIONS[name].needs.some(
        (need) => ['form', 'administer', 'extensions', ...RECORD_RIGHTS].includes(need) || need.endsWith('Definitions'),
      );
    const namesEntity = (name) => OPERATIONS[name].input.shape.entity?.safeParse(undefined).success === false;
    expect(NAMES.filter((name) => namesEntity(name) && !isGuarded(name))).toEqual([]);
  });

  it('shows no record to a role that may view none', async () => {
    const office = await Office.open({ fields: [field('name', 'text', { required: true })] });
    const { admin } = await office.founder();
    const { visitor } = await office.invited(admin, 'officer');
    const { runner, records, profiles } = office.workspace;
    const { id } = await runner.submit(profiles.model('Test', 'Thing'), { name: 'Confidential' }, ORIGIN);
    records.setUnchecked(id, 'To look at.');
    await admin.call('roles.set', { role: 'officer', rights: NO_RIGHTS });
    for (const name of having('signIn').filter((each) => OPERATIONS[each].kind !== 'job')) {
      const input = { ...inputFor(name), ...(name === 'review.list' && { kind: 'unchecked' }) };
      const reply = JSON.stringify(await visitor.reply(name, input));
      expect(reply, name).not.toMatch(/Confidential|"records":1|"waiting":1|"count":1/);
    }
  });
});

describe('rights over one entity', () => {
  const DEFINITION = {
    fields: [field('name'), field('rows', 'children', { entity: 'Row' })],
    entities: [
      entityOf('Row', [field('said')]),
      entityOf('Case', [field('title'), field('about', 'link', { entity: 'Thing' })]),
    ],
  };
  async function open(rights) {
    const office = await Office.open(DEFINITION);
    const { admin } = await office.founder();
    const setRights = (entities) =>
      admin.call('roles.set', { role: 'officer', rights: { ...DEFAULT_RIGHTS.officer, entities } });
    await setRights(rights);
    const { runner, profiles } = office.workspace;
    const thing = await runner.submit(profiles.model('Test', 'Thing'), { name: 'A' }, ORIGIN);
    await runner.submit(profiles.model('Test', 'Case'), { title: 'Confidential', about: thing.id }, ORIGIN);
    return { office, admin, setRights, thing, ...(await office.invited(admin, 'officer')) };
  }
  const list = (entity) => ({ profile: 'Test', entity, columns: [], offset: 0, limit: 9 });

  it('hold for its child records, and leave the others alone', async () => {
    const { visitor } = await open({ 'Test/Thing': [] });
    expect(
      await Promise.all(['Thing', 'Row', 'Case'].map((entity) => visitor.outcome('records.list', list(entity)))),
    ).toEqual(['forbidden', 'forbidden', 'ok']);
    await expect(
      visitor.call('records.choices', {
        profile: 'Test',
        entity: 'Case',
        field: 'about',
        search: '',
        narrowedBy: null,
      }),
    ).rejects.toThrow('Access denied. The role Officer may not view Thing records.');
  });

  it('hide what links to a record, and stop a deletion that would change it', async () => {
    const { visitor, thing } = await open({ 'Test/Thing': RECORD_RIGHTS, 'Test/Case': [] });
    expect(await visitor.call('records.linkedFrom', { ...THING, ids: [thing.id] })).toEqual([]);
    expect(await visitor.outcome('records.delete', { ...THING, ids: [thing.id] })).toBe('forbidden');
  });

  it('are checked again at the save, which keeps the draft', async () => {
    const { office, visitor, setRights, thing } = await open({});
    const { form } = await visitor.call('forms.open', { ...THING, record: thing.id });
    await visitor.call('forms.change', { form, edits: [{ key: 'name', input: 'B' }] });
    await setRights({ 'Test/Thing': ['view', 'create'] });
    expect(await visitor.outcome('forms.save', { form })).toBe('forbidden');
    await setRights({});
    expect(await visitor.call('forms.save', { form })).toMatchObject({ status: 'saved' });
    expect(office.workspace.history().of(office.workspace.profiles.model('Test', 'Thing'), thing.id)[0]).toMatchObject({
      author: 'Sample officer',
      source: 'form',
    });
  });

  it('stop an import from updating what its user may only create', async () => {
    const { office, thing } = await open({ 'Test/Thing': ['view', 'create'] });
    const running = { origin: { author: 'O', source: 'import', role: 'officer' } };
    await expect(
      importFile(
        office.workspace,
        office.workspace.profiles.model('Test', 'Thing'),
        fileOf(`id,name\n${thing.id},B`),
        running,
      ),
    ).rejects.toThrow('may not edit Thing records');
  });

  it("keep one user's form and draft from another", async () => {
    const { admin, visitor } = await open({});
    const { form } = await visitor.call('forms.open', THING);
    await visitor.call('forms.change', { form, edits: [{ key: 'name', input: 'Half typed' }] });
    expect(await admin.outcome('forms.save', { form })).toBe('form_closed');
    await visitor.call('forms.close', { form });
    await admin.call('drafts.discard', { form });
    const theirs = await admin.call('forms.open', { ...THING, form });
    expect([
      theirs.form === form,
      theirs.values.name ?? null,
      await admin.call('drafts.list', { profile: 'Test' }),
    ]).toEqual([false, null, []]);
    expect(await visitor.call('drafts.list', { profile: 'Test' })).toMatchObject([{ title: 'Half typed' }]);
  });
});
