import { describe, expect, it } from 'vitest';
import { FormRegistry, notesOf, readForm } from './testing/forms';

function registryOf(sheets, files = {}) {
  const read = readForm(sheets, files);
  expect(read.notes.filter(({ losesRule }) => losesRule)).toEqual([]);
  return new FormRegistry(read);
}
const saved = async (registry, values) => registry.whole((await registry.submit(values)).id);
const valuesIn = (rows) => rows.map(({ values }) => values);

describe('a repeat', () => {
  const counted = {
    survey: `type | name | label | repeat_count | calculation
      integer | n | N
      begin repeat | kids | Kids | \${n}
      text | name | Name
      end repeat
      calculate | all | | | join(' ', \${name})`,
  };

  it('follows its count, and a row that went comes back as it was', async () => {
    const form = await registryOf(counted).open();
    await form.answer({ n: 2 });
    const [first, second] = form.values.kids;
    await form.answer({ [`${first}/name`]: 'A', [`${second}/name`]: 'B' });
    await form.answer({ n: 1 });
    expect(form.values.all).toBe('A');
    await form.answer({ n: null });
    await form.answer({ n: 3 });
    expect(form.values).toMatchObject({ all: 'A B', kids: [first, second, expect.any(String)] });
    expect(form.fields.kids.fixedRows).toBe(true);
    await form.answer({ n: 9999 });
    expect(form.values.kids).toHaveLength(3);
    expect(form.fields.kids.error).toContain('the limit is 500');
  });

  it('takes supplied rows only in that number, and keeps them when it is opened', async () => {
    const registry = registryOf(counted);
    const kids = [{ name: 'A' }, { name: 'B' }];
    expect(await registry.refusal({ n: 1, kids })).toEqual(['Kids: The other answers ask for 1 row here.']);
    const { id } = await registry.submit({ n: 2, kids });
    const form = await registry.open({ record: id });
    expect(form.opened.dirty).toBe(false);
    await form.answer({ n: 0 });
    await form.answer({ n: 2 });
    await form.save();
    expect(valuesIn(registry.whole(id).kids)).toEqual(kids);
  });

  it('grows while its last row asks for another, and a count that never rests is stopped', async () => {
    const survey = (count) => `type | name | label | repeat_count
      begin repeat | r | R | ${count}
      text | more | More?
      end repeat`;
    const another = "if(count(${r}) = 0 or ${r}[last()]/more = 'y', count(${r}) + 1, count(${r}))";
    const form = await registryOf({ survey: survey(another) }).open();
    await form.answer({ [`${form.values.r[0]}/more`]: 'y' });
    expect(form.values.r).toHaveLength(2);
    expect((await registryOf({ survey: survey('1 - count(${r})') }).open()).fields.r.error).toContain('ask for');
  });

  it('nests, and its paths and positions pass over groups', async () => {
    const registry = registryOf({
      survey: `type | name | label | calculation
        begin repeat | plots | Plots
        begin group | g
        integer | size | Size
        begin repeat | crops | Crops
        begin group | h
        calculate | where | | concat(position(../../../..), '.', position(../..), ' of ', ../../../../g/size)
        end group
        end repeat
        end group
        calculate | so_far | | \${size} + coalesce(indexed-repeat(\${so_far}, \${plots}, position(..) - 1), 0)
        end repeat
        calculate | large | | count(/data/plots[g/size > 5]/g/size)`,
    });
    const values = await saved(registry, { plots: [{ size: 4 }, { size: 7, crops: [{}, {}] }] });
    expect(values.large).toBe(1);
    expect(valuesIn(values.plots).map(({ so_far }) => so_far)).toEqual([4, 11]);
    expect(valuesIn(values.plots[1].values.crops)).toEqual([{ where: '2.1 of 7' }, { where: '2.2 of 7' }]);
  });

  it('whose rows compute from each other in a circle still comes to rest', async () => {
    const registry = registryOf({
      survey: `type | name | label | calculation
        begin repeat | r | R
        calculate | n | | coalesce(\${r}[position() = 3 - position(current()/..)]/n, 0) + 1
        end repeat`,
    });
    expect((await saved(registry, { r: [{}, {}] })).r).toHaveLength(2);
  });

  it('with a condition on its own row hides what is in that row', async () => {
    const registry = registryOf({
      survey: `type | name | label | relevant | required
        begin repeat | r | R | position(.) < 2
        text | a | A | | yes
        end repeat`,
    });
    expect(valuesIn((await saved(registry, { r: [{ a: 'x' }, {}] })).r)).toEqual([{ a: 'x' }, {}]);
  });

  it('offers its answers as choices', async () => {
    const registry = registryOf({
      survey: `type | name | label | choice_filter
        begin repeat | people | People
        text | name | Name
        integer | age | Age
        end repeat
        select_one \${name} | head | Head | \${age} >= 18`,
    });
    const people = [
      { name: 'Ada', age: 40 },
      { name: 'Bo', age: 4 },
    ];
    expect((await saved(registry, { people, head: 'Ada' })).head).toBe('Ada');
    expect(await registry.refusal({ people, head: 'Bo' })).toEqual(['Head: “Bo” is not one of the options.']);
  });
});

describe('a name', () => {
  it('stays the key, whatever XLSForm allows, unless its record has it twice', async () => {
    const read = readForm({
      survey: `type | name | label | calculation
        text | id | Id
        text | ID | Id
        text | a.b-c | Dotted
        text | constructor | C
        text | __proto__ | P
        text | osm:key | Prefixed
        begin group | one
        text | note | Note
        end group
        begin group | two
        text | note | Note
        end group
        begin repeat | r | R
        text | note | Note
        calculate | own | | ../note
        end repeat
        calculate | all | | concat(\${id}, \${ID}, \${a.b-c}, \${constructor}, \${__proto__}, \${osm:key}, /data/one/note, /data/two/note)`,
    });
    const values = {
      id: '1',
      ID: '2',
      'a.b-c': '3',
      constructor: '4',
      __proto___: '5',
      osm_key: '6',
      note: '7',
      two_note: '8',
    };
    const record = await saved(new FormRegistry(read), { ...values, r: [{ note: '9' }] });
    expect(record).toMatchObject({ ...values, all: '12345678', r: [{ values: { own: '9' } }] });
    expect(notesOf(read).at(-1)).toBe(
      'survey, row 12: An earlier question is also called “note”, so this one has the key “two_note”.',
    );
  });
});

describe('a trigger', () => {
  const sheets = {
    survey: `type | name | label | trigger | calculation
      integer | twice | Twice | \${n} | \${n} * 2
      integer | n | N
      text | why | Why | \${n}
      text | kept | Kept | | once(\${n})`,
  };

  it('sets or clears a field that can still be typed in, and not on opening', async () => {
    const registry = registryOf(sheets);
    const form = await registry.open();
    await form.answer({ why: 'x' });
    await form.answer({ n: 2 });
    await form.answer({ n: 3 });
    expect(form.values).toMatchObject({ twice: 6, why: null, kept: '3' });
    await form.answer({ twice: 7, why: 'y', kept: 'mine' });
    const again = await registry.open({ record: (await form.save()).id });
    expect(again.values).toMatchObject({ twice: 7, why: 'y', kept: 'mine' });
  });

  it('yields to a supplied value', async () => {
    expect(await saved(registryOf(sheets), { twice: 1, n: 2 })).toMatchObject({ twice: 1, n: 2 });
  });
});

describe('a calculation with once()', () => {
  const sheets = {
    survey: `type | name | label | calculation
      text | name | Name
      text | other | Other
      calculate | first | | once(\${name})
      calculate | draw | | once(uuid())`,
  };

  it('keeps a whole answer, and not its first letter', async () => {
    const form = await registryOf(sheets).open();
    for (const edit of [{ name: 'A' }, { name: 'Ada' }, { other: 'x' }, { name: 'Bo' }]) await form.answer(edit);
    expect(form.values.first).toBe('Ada');
  });

  it('comes back with a draft and can be supplied, but is not copied or changed', async () => {
    const registry = registryOf(sheets);
    const form = await registry.open();
    await form.answer({ name: 'Ada' });
    await registry.restart();
    const { id, values } = await (await registry.open()).save();
    expect(values.draw).toBe(form.values.draw);
    expect((await registry.open({ copyOf: id })).values.draw).not.toBe(values.draw);
    expect((await saved(registry, { draw: 'given' })).draw).toBe('given');
    expect(await registry.refusal({ draw: 'other' }, { id })).toEqual([expect.stringContaining('The rules make this')]);
  });
});

describe('choices', () => {
  const cascade = {
    survey: `type | name | label | choice_filter | calculation
      select_one district | district | District
      select_one village | village | Village | district = \${district}
      calculate | named | | | concat(\${village}, ' ', jr:choice-name(\${village}, '\${village}'))`,
    choices: `list_name | name | label | district
      district | n | North
      district | s | South
      village | 1 | Hill | n
      village | 1 | Shore | s
      village | x | Other | n
      village | x | Other | s`,
  };

  it('that share a name keep their own labels, and read as that name', async () => {
    const registry = registryOf(cascade);
    expect(await saved(registry, { district: 's', village: '1' })).toEqual({
      district: 's',
      village: '1_s',
      named: '1 Shore',
    });
    expect((await saved(registry, { district: 's', village: 'x' })).village).toBe('x');
    const form = await registry.open();
    await form.answer({ district: 'n' });
    expect(form.fields.village.options).toEqual(['1_n', 'x']);
  });

  it('take “other” only where it is asked for, can exclude each other, and are ranked in full', async () => {
    const registry = registryOf({
      survey: `type | name | label | choice_filter
        select_one l or_other | a | A | name != \${b}
        select_one l | b | B | name != \${a}
        rank l | c | C`,
      choices: 'list_name | name | label\nl | p | P\nl | q | Q',
    });
    expect(await saved(registry, { a: 'other', a_other: 'Mine', c: 'q p' })).toEqual({
      a: 'other',
      a_other: 'Mine',
      c: ['q', 'p'],
    });
    expect(await registry.refusal({ a: 'p', a_other: 'Mine', b: 'other', c: ['p'] })).toEqual([
      expect.stringContaining('Specify other.: This field does not apply'),
      'B: “other” is not one of the options.',
      'C: Put every option in order.',
    ]);
  });

  it('and look-ups come from the files beside the form', async () => {
    const sheets = {
      survey: `type | name | label | parameters | appearance | calculation
        select_one_from_file wards.csv | ward | Ward | value=code, label=title
        select_multiple_from_file wells.geojson | wells | Wells
        select_one_from_file crops.xml | crop | Crop
        select_one found | found | Found | | search('wards', 'matches', 'zone', \${zone})
        calculate | zone | | | | pulldata('wards', 'zone', 'code', \${ward})
        calculate | people | | | | sum(instance('wards')/root/item[zone = \${zone} and size > 1]/size)
        calculate | place | | | | instance('wells')/root/item[id = 'w']/geometry`,
      choices: 'list_name | name | label\nfound | code | title\nfound | 0 | None',
    };
    const files = {
      'wards.csv': 'Code,Title,zone,size\n007,Seven,a,10\n008,Eight,a,5\n009,Nine,b,3\n',
      'wells.geojson': JSON.stringify({
        features: [{ id: 'w', geometry: { coordinates: [36, -1] }, properties: { title: 'Well' } }],
      }),
      'crops.xml': '<root><item><name>m</name><label>Maize</label></item></root>',
    };
    const form = await registryOf(sheets, files).open();
    await form.answer({ ward: 'Seven', wells: 'Well', crop: 'Maize' });
    expect(form.fields.found.options).toEqual(['007', '008', '0']);
    expect((await form.save()).values).toEqual({
      ward: '007',
      wells: ['w'],
      crop: 'm',
      zone: 'a',
      people: 15,
      place: '-1 36 0 0',
    });

    const without = readForm(sheets);
    expect(without.missingFiles).toEqual(['wards.csv', 'wells.geojson', 'crops.xml']);
    expect((await saved(new FormRegistry(without), { ward: 'typed' })).ward).toBe('typed');
  });
});

describe('a form', () => {
  it('quotes answers in labels, headings and choices, and they stay text', async () => {
    const form = await registryOf({
      survey: `type | name | label | required | required_message
        text | who | Who
        note | n | Of instance('l')/root/item[name = 1]/name.
        begin group | g | About \${who}
        select_one l | q | Is **\${who}** here? | yes | Ask \${who}.
        end group`,
      choices: 'list_name | name | label\nl | 1 | Only ${who}',
    }).open();
    await form.answer({ who: '*A*' });
    expect(form.fields.n.label).toBe('Of 1.');
    expect(form.fields.q).toMatchObject({
      label: 'Is *A* here?',
      formatted: { label: 'Is **\\*A\\*** here?' },
      headings: { g: 'About *A*' },
      optionLabels: { 1: 'Only *A*' },
      error: 'Ask *A*.',
    });
  });

  it('captures its times, user and device, unless they are supplied, and names its records', async () => {
    const registry = registryOf({
      survey: `type | name | calculation
        start | start
        end | end
        today | day
        username | user
        deviceid | device
        calculate | took | \${end} - \${start}`,
      settings: "instance_name\nconcat(${user}, ' ', substr(${instanceID}, 0, 5))",
    });
    const { values, title, id } = await registry.submit({});
    expect(values).toMatchObject({
      day: values.start.slice(0, 10),
      user: 'Tester',
      device: registry.workspace.changes.device,
    });
    expect(values.took).toBeGreaterThanOrEqual(0);
    expect(title).toBe('Tester uuid:');
    expect((await registry.open({ record: id })).values).toMatchObject(values);
    expect((await saved(registry, { start: '2020-01-01T00:00', end: '2020-01-01T12:00' })).took).toBe(0.5);
  });

  it('reads places, steps, years and locks as a phone does', async () => {
    const registry = registryOf({
      survey: `type | name | label | calculation | parameters | appearance | read_only | relevant | required
        geopoint | at | At
        calculate | lat | | selected-at(\${at}, 0)
        geopoint | copy | Copy | \${at}
        range | r | R | | start=1;end=0;step=-0.25
        date | y | Y | | | year
        begin group | g | G | | | | \${r} = 1
        text | t | T
        end group
        note | stop | Stop | | | | | \${r} = 0 | yes`,
    });
    const values = await saved(registry, { at: 'POINT (36.5 -1.25)', r: 0.75, y: '1984', t: 'x' });
    expect(values).toMatchObject({ lat: '-1.25', copy: values.at, y: '1984-01-01' });
    expect(await registry.refusal({ r: 0.3 })).toEqual(['R: Go in steps of 0.25 from 0.']);
    expect(await registry.refusal({ r: 1, t: 'x' })).toEqual([expect.stringMatching(/^T: /)]);
    expect(await registry.refusal({ r: 0 })).toEqual(['Stop: The record cannot be saved while this applies.']);
  });
});
