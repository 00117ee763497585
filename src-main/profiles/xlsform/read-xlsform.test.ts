import { describe, expect, it } from 'vitest';
import { importFile } from '../../bundles/import-file';
import { TestRegistry } from '../../testing/registry';
import { faultsIn, notesOf, readForm } from './testing/forms';
import { cellsOf, workbookOf } from './testing/workbook';

const choices = 'list_name | name | label\nyn | y | Yes\nyn | n | No';
const fieldsOf = (sheets, files = {}) => readForm({ choices, ...sheets }, files).profile.entities[0].fields;

describe('a workbook', () => {
  const sheets = {
    survey: 'type | name | label\ntext | név | Név\nselect_one yn | ok | OK?',
    choices,
    settings: 'form_title | form_id\nMy form | my form:1',
  };

  it.each(['xlsx', 'biff8', 'ods', 'xlml'])('in %s is known by its content', async (bookType) => {
    const { workspace } = new TestRegistry({});
    const [report] = await importFile(workspace, workbookOf(sheets, bookType), 'misnamed.json');
    expect(report).toMatchObject({ key: 'my_form_1', label: 'My form', outcome: 'added', fields: 2, notes: [] });
    expect(workspace.profiles.get('My form').profile).toEqual(readForm(sheets).profile);
    expect((await importFile(workspace, workbookOf(sheets), 'again.xlsx'))[0].outcome).toBe('unchanged');
  });

  it('is refused when it is cut short, or is no form', async () => {
    const { workspace } = new TestRegistry({});
    await expect(importFile(workspace, workbookOf(sheets).subarray(0, 900), 'f.xlsx')).rejects.toThrow(
      'f.xlsx is damaged',
    );
    await expect(importFile(workspace, workbookOf({ People: 'name\nAda' }), 'f.xlsx')).rejects.toThrow(
      'Its sheets are “People”',
    );
  });

  it('reads the same however its headers are spelled and placed', () => {
    const plain = 'type | name | label | relevant | constraint | constraint_message | read_only | calculation';
    const odd = 'Command | TAG | caption | Relevance | bind::constraint | bind:jr:constraintMsg | readonly | calculate';
    const row = '\ninteger | a | A | 1 < 2 | . > 0 | Too low | yes | 1 + 1';
    const titled = [['Our survey'], [], ...cellsOf(odd + row).map((cells) => ['', ...cells])];
    const other = { ' Survey': titled, CHOICES: choices.replace('list_name | name', 'List Name | value') };
    expect(readForm(other).profile).toEqual(readForm({ survey: plain + row, choices }).profile);
  });

  it('takes numbers and TRUE as the text that they show', () => {
    const survey = [
      ['type', 'name', 'label', 'required', 'default'],
      ['select_one n', 'a', 1, true, 2],
    ];
    expect(
      fieldsOf({
        survey,
        choices: [
          ['list_name', 'name', 'label'],
          ['n', 2, 2.5],
        ],
      }),
    ).toMatchObject([{ label: '1', required: true, default: '2' }]);
  });
});

describe('a question', () => {
  it.each([
    ['string', '', { type: 'text' }],
    ['text', 'multiline', { type: 'long_text' }],
    ['text', 'masked', { type: 'secret' }],
    ['add integer prompt', '', { type: 'integer' }],
    ['percentage', '', { type: 'integer', min: 0, max: 100 }],
    ['range', '', { type: 'integer', min: 1, max: 10, step: 1, appearance: 'slider' }],
    ['dateTime', '', { type: 'date_time' }],
    ['date', 'month-year', { type: 'date', appearance: 'month' }],
    ['gps', '', { type: 'geometry', shape: 'point', srid: 4326 }],
    ['geoshape', '', { shape: 'polygon' }],
    ['q picture', '', { type: 'photo', maxCount: 1 }],
    ['image', 'signature', { type: 'signature' }],
    ['video', '', { type: 'file' }],
    ['select one from yn', '', { type: 'choice', lookup: 'yn', appearance: 'radios' }],
    ['select1  yn', 'minimal', { appearance: 'dropdown' }],
    ['select all that apply from yn', '', { type: 'multi_choice', appearance: 'checkboxes' }],
    ['select_one yn', 'label', { type: 'note' }],
    ['rank yn', '', { appearance: 'ranking' }],
    ['get start time', '', { capture: 'opened', mode: 'hidden' }],
    ['text', 'hidden', { mode: 'hidden' }],
  ])('of the type “%s” %s becomes a field', (type, appearance, expected) => {
    const read = readForm({ survey: `type | name | label | appearance\n${type} | q | Q | ${appearance}`, choices });
    expect(read.profile.entities[0].fields).toMatchObject([expected]);
    expect(read.notes).toEqual([]);
  });

  it('is typed by its calculation', () => {
    const survey = `type | name | calculation
      calculate | a | if(1 > 2, 3 * 4, '')
      calculate | b | \${a} > 1 or false()
      calculate | c | concat(\${a}, '0')
      date | d | today()`;
    expect(fieldsOf({ survey }).map(({ type, mode }) => `${type} ${mode}`)).toEqual(
      ['decimal', 'yes_no', 'text', 'date'].map((type) => `${type} hidden`),
    );
  });

  it.each([
    ['text', 'Nairobi (city) - east', { default: 'Nairobi (city) - east' }],
    ['integer', '-5', { default: -5 }],
    ['integer', '2 * 3', { defaultFrom: '2 * 3' }],
    ['date', '2020-01-02', { default: '2020-01-02' }],
    ['date', 'today()', { defaultFrom: 'today()' }],
    ['select_multiple yn', 'y n', { default: ['y', 'n'] }],
    ['geopoint', '-1.5 36.5 0 0', { default: { type: 'Point', coordinates: [36.5, -1.5] } }],
    ['text', "coalesce(${last-saved#q}, 'a')", { keep: true, default: 'a' }],
  ])('of the type “%s” takes the default %s', (type, text, expected) => {
    expect(fieldsOf({ survey: `type | name | label | default\n${type} | q | Q | ${text}` })).toMatchObject([expected]);
  });

  it('is written out for each choice of a loop, and of KoboToolbox’s tables', () => {
    const survey = `type | name | label | kobo--matrix_list | kobo--rank-items
      begin loop over yn | each
      integer | n | How many said %(label)s?
      end loop
      begin_kobomatrix | m | M | yn
      text | why | Why
      end_kobomatrix
      begin_rank | r | R | | yn
      rank__level | first | First
      rank__level | second | Second
      end_rank`;
    expect(fieldsOf({ survey })).toMatchObject([
      { key: 'n', label: 'How many said Yes?' },
      { key: 'n_n', label: 'How many said No?', originalName: 'n' },
      { key: 'm_y_why' },
      { key: 'm_n_why' },
      { key: 'first', lookup: 'yn' },
      { key: 'second', constraints: [{ test: '. != ../first' }] },
    ]);
  });
});

describe('languages', () => {
  const profileIn = (headers, texts, settings = '') =>
    readForm({ survey: `type | name | ${headers}\ntext | a | ${texts}`, settings }).profile;

  it('are known by their tags or their names, and the default comes first', () => {
    const profile = profileIn(
      'label::English (en) | label:Français | Label :: Kiswahili | label::Local tongue | hint::english(en)',
      'E | F | S | L | H',
      'default_language\nFrançais',
    );
    expect(profile).toMatchObject({ languages: ['fr', 'en', 'sw', 'qaa'], languageNames: { qaa: 'Local tongue' } });
    expect(Object.entries(profile.entities[0].fields[0].label).join(' ')).toBe('fr,F en,E sw,S qaa,L');
    expect(profile.entities[0].fields[0].hint).toEqual({ en: 'H' });
  });

  it('lose no text where a column names none, or two share a tag', () => {
    const labels = (...args) => profileIn(...args).entities[0].fields[0].label;
    expect(labels('label | label::es', 'A | B', 'default_language\nen')).toEqual({ en: 'A', es: 'B' });
    expect(labels('label | label::English', 'Nom | Name')).toEqual({ und: 'Nom', en: 'Name' });
    expect(labels('label::Twi (ak) | label::Fante (ak)', 'T | F')).toEqual({ ak: 'T', qaa: 'F' });
  });
});

describe('what cannot carry over', () => {
  it('is noted by sheet and row, and a rule is quoted', () => {
    const read = readForm({
      survey: `type | name | label | constraint | relevent | image | default
        text | a | A | regex(., '(?=x)x') | \${b} | a.png

        text | b | B | geofence(., .) | | b.png
        date | c | C | /data/a/@id = 1 | | | soon
        audit`,
      settings: 'public_key\nabc',
    });
    expect(notesOf(read)).toEqual([
      expect.stringMatching(/^survey, row 1: .*“relevent”/),
      'survey, rows 2, 4: The picture, sound or video that goes with the label is not shown.',
      expect.stringMatching(/^survey, row 2: The constraint is left out.*look-arounds.*It was: regex/),
      expect.stringMatching(/^survey, row 4: The constraint is left out.*It was: geofence\(\., \.\)$/),
      expect.stringMatching(/^survey, row 5: The constraint is left out.*@id = 1$/),
      expect.stringMatching(/^survey, row 5: The default “soon” is left out/),
      expect.stringMatching(/^survey, row 6: The audit log/),
      expect.stringMatching(/^settings, row 2: .*not encrypted/),
    ]);
    expect(read.notes.filter(({ losesRule }) => losesRule)).toHaveLength(3);
  });
});

describe('a broken form', () => {
  it.each([
    ['intger | b', 'row 3: There is no question type “intger”. Did you mean “integer”?'],
    ['select_one | b', 'row 3: “select_one” needs the name of a list after it.'],
    ['select_one ny | b', 'row 3: There is no list “ny”'],
    ['text', 'row 3: This “text” has no name.'],
    [' | b', 'row 3: “b” has no type.'],
    ['text | first name', 'row 3: “first name” cannot be a name.'],
    ['text | age', 'row 3: The name “age” is already used in row 2'],
    ['begin group | g', 'row 3: The group “g” is never ended.'],
    ['end repeat', 'row 3: “end repeat” has nothing to end'],
    ['begin group | g\nend repeat', 'row 4: “end repeat” does not match the “begin group” in row 3.'],
    [
      'text | b | B | ${aeg} > 1',
      'row 3: The relevant names “${aeg}”, and no question is called that. Did you mean ${age}?',
    ],
    ['text | b | ${nope}', 'row 3: The label names “${nope}”'],
    ['text | b | B | ${age} >', 'row 3: The relevant has a mistake at character 9.'],
    ['text | b | B | selcted(${age}, 1)', 'Did you mean selected()?'],
    ['text | b | B | not(1, 2)', 'not() takes 1 argument'],
    ['text | b | B | /data/nope = 1', 'row 3: The relevant cannot work. There is no field “nope”.'],
    ['calculate | b | | | jr:choice-name(1, ${b})', 'row 3: The calculation cannot work.'],
    ['calculate | b', 'row 3: This “calculate” has no calculation.'],
    [
      'calculate | b | | | ${c}\ncalculate | c | | | ${b}',
      'row 4: The calculation cannot work. These fields depend on each other in a circle: b → c → b.',
    ],
  ])('with %j is refused with its row and the cause', (rows, expected) => {
    const survey = `type | name | label | relevant | calculation\ninteger | age\n${rows}`;
    expect(faultsIn({ survey, choices })).toEqual([expect.stringContaining(expected)]);
  });

  it('shows all its faults at once, on every sheet', () => {
    const faults = faultsIn({ survey: 'type | name\nx | a\ny | b', choices: `${choices}\nyn | | Maybe` });
    expect(faults.map((fault) => fault.split(':')[0])).toEqual(['survey, row 2', 'survey, row 3', 'choices, row 4']);
    expect(faultsIn({ survey: 'kind | name\ntext | a' })).toEqual(['survey, row 1: The sheet has no column “type”.']);
  });
});
