import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { entityOf, field, lookup, TestRegistry } from '../testing/registry';
import { pngOf } from './testing/png';
import { hasPoppler, print, templateOf, text } from './testing/printing';

const FIELDS = [
  field('name', 'long_text'),
  field('use', 'choice', { lookup: 'uses', label: 'Land use' }),
  field('pin', 'secret'),
  field('score', 'text', { mode: 'hidden' }),
  field('owner', 'link', { entity: 'Person' }),
  field('members', 'children', { entity: 'Member', label: 'Members' }),
  field('photo', 'photo'),
  field('signed', 'signature'),
];
const profile = (fields = FIELDS) => ({
  fields,
  entity: { title: '${name}' },
  lookups: [lookup('uses', { code: 'R', label: 'Residential' })],
  entities: [
    entityOf('Person', [field('name'), field('phone'), field('pin', 'secret')], { title: '${name}' }),
    entityOf('Member', [field('name', 'long_text', { label: 'Member name' }), field('age', 'integer')]),
  ],
});

async function printed(values, body = undefined, rest = {}, registry = new TestRegistry(profile())) {
  const { id } = await registry.submit(values);
  return print(registry.workspace, registry.model(), [id], body && templateOf(body, rest));
}

const MEMBERS = { type: 'table', rows: 'members', columns: [{ value: 'name' }, { value: 'age' }] };

describe.skipIf(!hasPoppler)('a document', () => {
  it.each([
    'लक्ष्मी प्रसाद श्रेष्ठ कीर्ति द्विवेदी',
    'عبد الله بن سلام الإدريسي',
    'مُحَمَّد',
    'Nguyễn Thị Đặng',
    'Ελένη Παπαδοπούλου',
    'Ђорђе Їжак',
    'office (ﬁne)',
  ])('gives back the name %s as text', async (name) => {
    const document = await printed({ name }, [text({ value: 'name' })]);
    expect(document.flaws).toEqual([]);
    expect(document.text).toBe(name);
  });

  it('keeps markup, placeholders and PDF operators as text', async () => {
    const name = '<b>x</b> ${pin} {"value":"pin"} ) Tj ET \\ %PDF endstream';
    expect((await printed({ name, pin: 'hush' }, [text('Name: ', { value: 'name' })])).text).toBe(`Name: ${name}`);
  });

  it('reports letters that no font has, and draws something for them', async () => {
    const document = await printed({ name: '王' }, [{ ...text({ value: 'name' }), size: 48 }]);
    expect(document.flaws).toEqual(['王: Fieldstone has no font for 王 (U+738B). A box is printed for each.']);
    expect(document.extentOf([0x1b, 0x1f, 0x1e]).height).toBeGreaterThan(8);
  });

  it('prints labels, linked records, and the records that link here', async () => {
    const registry = new TestRegistry(profile());
    const { id: owner } = await registry.submit({ name: 'Ann', phone: '555' }, { entity: 'Person' });
    const items = [
      { value: 'use' },
      { value: 'owner' },
      { value: 'owner/phone', label: 'Call' },
      { value: 'members/age' },
      { value: 'signed' },
    ];
    const values = { name: 'Plot', use: 'R', owner, members: [{ age: 7 }, { age: 9 }] };
    const { pages } = await printed(values, [{ type: 'fields', items }, text('By ', { value: '@user' })], {}, registry);
    expect(pages).toEqual([['Land use Residential', 'owner Ann', 'Call 555', 'age 7, 9', 'signed –', 'By Tester']]);
    const linked = {
      type: 'repeat',
      rows: '@linked:Thing:owner',
      blocks: [text({ value: 'name' }, ' is ', { value: 'use' })],
    };
    const template = templateOf([linked], { entity: 'Person' });
    expect((await print(registry.workspace, registry.model('Person'), [owner], template)).text).toBe(
      'Plot is Residential',
    );
  });

  it('never prints a secret or a hidden field, however it is named', async () => {
    const registry = new TestRegistry(profile());
    const { id: owner } = await registry.submit({ name: 'Ann', pin: 'hush' }, { entity: 'Person' });
    const values = { name: 'Plot', pin: 'hush', owner };
    const body = [
      text({ value: 'pin' }, { value: 'owner/pin' }, { value: 'score' }),
      { type: 'qr', value: 'pin', size: 30 },
    ];
    const document = await printed(values, body, {}, registry);
    expect(document.text).toBe('[unavailable][unavailable][unavailable]\n[unavailable]');
    expect(document.flaws).toEqual([
      'Body › 1. Text: The field “pin” is a secret, and secrets never print.',
      'Body › 1. Text: The field “score” is hidden, and hidden fields never print.',
      'Body › 2. QR code: The field “pin” is a secret, and secrets never print.',
    ]);
    expect((await printed(values, undefined, {}, registry)).text).not.toMatch(/hush|pin|score|•/);
  });

  it('marks and reports a field that was retired after the template was made', async () => {
    const registry = new TestRegistry(profile());
    const { id } = await registry.submit({ name: 'Plot', use: 'R' });
    registry.publish(profile(FIELDS.map((each) => (each.key === 'use' ? { ...each, active: false } : each))));
    const document = await print(
      registry.workspace,
      registry.model(),
      [id],
      templateOf([text({ value: 'name' }, ': ', { value: 'use' })]),
    );
    expect(document.text).toBe('Plot: [unavailable]');
    expect(document.flaws).toEqual(['Body › 1. Text: The field “Land use” has been retired.']);
  });

  it('runs a long table over pages, each with its head and its number', async () => {
    const members = Array.from({ length: 120 }, (_, age) => ({ name: `Child ${age}`, age }));
    const footer = [text('Page ', { value: '@page' }, ' of ', { value: '@pages' })];
    const { pages } = await printed({ name: 'Plot', members }, [MEMBERS], {
      header: [text({ value: 'name' })],
      footer,
    });
    expect(pages.length).toBeGreaterThan(2);
    for (const [index, lines] of pages.entries())
      expect([lines[0], lines[1], lines.at(-1)]).toEqual([
        'Plot',
        'Member name age',
        `Page ${index + 1} of ${pages.length}`,
      ]);
    expect(pages.flatMap((lines) => lines.slice(2, -1))).toEqual(members.map(({ name, age }) => `${name} ${age}`));
  });

  it('keeps every word of a cell that is longer than a page, in a column, within the margins', async () => {
    const words = Array.from({ length: 900 }, (_, index) => `w${index}`);
    const columns = { type: 'columns', columns: [{ blocks: [text('Aside')] }, { blocks: [MEMBERS] }] };
    const document = await printed({ members: [{ name: words.join(' ') }] }, [columns, text('End')], {
      page: { size: 'A5' },
    });
    expect(document.text.match(/w\d+|End/g)).toEqual([...words, 'End']);
    expect(document.words.filter(({ right, bottom }) => right > 369 || bottom > 546)).toEqual([]);
  });

  it('turns columns and alignment round in a right-to-left template', async () => {
    const columns = { type: 'columns', columns: [{ blocks: [text('First')] }, { blocks: [text('Second')] }] };
    const { words } = await printed({}, [columns], { page: { rightToLeft: true } });
    const right = (word) => words.find((each) => each.word === word).right;
    expect(right('First')).toBeCloseTo((192 / 25.4) * 72, 0);
    expect(right('Second')).toBeCloseTo((102 / 25.4) * 72, 0);
  });

  it('has a QR code that a scanner reads', async () => {
    const name = 'NRB/ROY/KAS/001 काठमाडौं';
    const qr = { type: 'qr', value: 'name', size: 25 };
    expect((await printed({ name }, [qr])).qrCode).toBe(name);
    expect((await printed({}, [qr])).flaws).toEqual(['Untitled Thing: “name” is empty, so there is no QR code.']);
    expect((await printed({ name: 'x'.repeat(2000) }, [qr])).flaws[0]).toContain('too long for a QR code');
  });

  it('shows a photo unstretched, a logo and a signature', async () => {
    const registry = new TestRegistry(profile());
    const photo = [{ hash: await registry.workspace.files.add(pngOf(40, 20, [200, 0, 0])), name: 'a.png', size: 1 }];
    const body = [
      { type: 'photo', value: 'photo', width: 60, height: 60 },
      { type: 'logo', image: pngOf(10, 20, [0, 200, 0]).toString('base64'), height: 20, align: 'end' },
      { type: 'signature', value: 'signed' },
    ];
    const document = await printed({ photo, signed: { drawing: 'M150 100L750 100' } }, body, {}, registry);
    expect(document.extentOf([200, 0, 0])).toMatchObject({
      width: expect.closeTo(60, 0),
      height: expect.closeTo(30, 0),
    });
    expect(document.extentOf([0, 200, 0])).toMatchObject({
      right: expect.closeTo(192, 0),
      height: expect.closeTo(20, 0),
    });
    expect(document.extentOf([0x14, 0x23, 0x5c]).width).toBeCloseTo(40, 0);
    expect(document.text).toContain('Signed before Tester');
  });

  it('reports a photo that is damaged or has gone, and still finishes the file', async () => {
    const registry = new TestRegistry(profile());
    const { files } = registry.workspace;
    const whole = pngOf(40, 20, [200, 0, 0]);
    const contents = [Buffer.from(whole).fill(7, 45, 60), Buffer.from([0xff, 0xd8, 0xff, 0xe0, 0, 0]), whole];
    const photo = await Promise.all(
      contents.map(async (bytes, index) => ({ hash: await files.add(bytes), name: `${index}`, size: 1 })),
    );
    const { id } = await registry.submit({ name: 'Plot', photo });
    await files.remove(photo[2].hash);
    const document = await print(registry.workspace, registry.model(), [id]);
    expect(document.flaws).toEqual([
      'Plot: The picture “0” is damaged, or is neither a JPEG nor a PNG.',
      'Plot: The picture “1” is damaged, or is neither a JPEG nor a PNG.',
      'Plot: The picture “2” is missing from this workspace.',
    ]);
    expect(document.text).toContain('Page 1 of 1');
  });

  it('starts each record on a new page, and gives the same bytes twice', async () => {
    const registry = new TestRegistry(profile());
    const ids = [(await registry.submit({ name: 'One' })).id, (await registry.submit({ name: 'दो' })).id];
    const now = () => new Date('2031-05-06T12:00:00');
    const model = { ...registry.model(), context: { ...registry.model().context, now } };
    const make = () =>
      print(
        registry.workspace,
        model,
        ids,
        templateOf([text({ value: 'name' }, ' ', { value: '@today' }), { type: 'page_break' }]),
      );
    const [first, second] = [await make(), await make()];
    expect(first.pages).toEqual([['One 2031-05-06'], ['दो 2031-05-06']]);
    expect(readFileSync(second.path).equals(readFileSync(first.path))).toBe(true);
  });

  it('refuses a header that leaves no room', async () => {
    await expect(printed({ name: 'Plot' }, [], { header: [{ type: 'space', height: 200 }] })).rejects.toThrow(
      'leave no room for the body of “Plot”',
    );
  });
});
