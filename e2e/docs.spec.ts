import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from '@playwright/test';
import { zipSync } from 'fflate';
import { workbookOf } from '../src-main/profiles/xlsform/testing/workbook';
import { examplesIn, PAGES } from '../src-main/testing/manual';
import { Receiver } from '../src-main/webhooks/testing/receiver';
import { PROGRAM } from './support/program';
import { startServer } from './support/rest-server';

const submissions = (header, row) =>
  zipSync({
    'household.csv': Buffer.from(
      `SubmissionDate,${header},KEY\n2024-03-29T08:00:00Z,${row},uuid:0a1b2c3d-0000-4000-8000-000000000001`,
    ),
  });

const FORM = { 'household.xlsx': workbookOf({ survey: 'type | name | label\ntext | head | Head' }) };
const STDM = {
  'configuration.stc': `<Configuration version="1.3"><Profile name="Village"><Entity shortName="Person"><Columns>
    <Column name="name" TYPE_INFO="VARCHAR"/></Columns></Entity></Profile></Configuration>`,
};

/** By page: the files that its commands name, and a part of what each command prints. They run on the samples. */
const EXAMPLES = {
  'administrative-units': {
    files: { 'wards.csv': 'REGION,REGIONCODE,WARD,WARDCODE,STREET\nNorth,01,Hill,007,Acacia Lane' },
    prints: ['Nothing was written', 'Ward: 1 unit, 1 new'],
  },
  backups: { prints: ['Wrote and checked', 'Restored “Samples”', 'The workspace is sound'] },
  documents: { prints: ['title.pdf: 1 record, 1 page', 'sheets/KIV_N_MIL_002.pdf'] },
  export: {
    prints: [
      '12 records to farmers.xlsx',
      '"first_name"',
      'attachments to farmers.csv.zip',
      'a template to blank.xlsx',
    ],
  },
  extensions: { prints: ['rural-agriculture-house.ts'] },
  import: {
    files: { 'residents.xlsx': workbookOf({ People: 'First name | Surname\nSample | Resident' }) },
    prints: ['1 record to create', '1 record created', 'residents.xlsx', '1 record'],
  },
  moving: {
    files: { ...STDM, ...FORM, 'household.zip': submissions('head', 'Sample Head') },
    prints: ['Village: added', 'Person: 1 field', 'household: added', '1 record to create'],
  },
  odk: {
    files: { 'household.zip': submissions('household_number,head_name', 'X-1,Sample Head') },
    prints: ['an XLSForm to household.xlsx', '1 record created'],
  },
  sharing: { prints: ['Wrote rural.json', 'Wrote rural.fieldstone', '--- extensions/', 'Rural Agriculture 2.0'] },
  stdm: { files: STDM, prints: ['Village: added'] },
  sync: { prints: ['Wrote the invitation', 'is now the device Kasarani'] },
  tenure: { files: { 'holders.csv': examplesIn('tenure', 'csv')[0] }, prints: ['2 records created'] },
  webhooks: { prints: ['whsec_'] },
  xlsform: { files: FORM, prints: ['household: added'] },
};

/** The first has a test of its own below. The others need an installation, or PostgreSQL. */
const RUN_ELSEWHERE = ['rest', 'install', 'hub'];

const commandsIn = (page) =>
  examplesIn(page, 'sh')
    .flatMap((block) => block.split('\n'))
    .map((line) => (line.replace(/(^| )#.*/, '').match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replaceAll('"', '')))
    .filter((words) => words.length > 0);

let folder;

test.beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'fieldstone-docs-'));
  cpSync(process.env.SAMPLE_WORKSPACE, join(folder, 'Samples'), { recursive: true });
  mkdirSync(join(folder, 'media', 'usb'), { recursive: true });
});
test.afterEach(() => rmSync(folder, { recursive: true, force: true }));

const environment = (args = []) => ({
  FIELDSTONE_HOME: folder,
  FIELDSTONE_WORKSPACE: join(folder, args.includes('join') ? 'Joined' : 'Samples'),
  FIELDSTONE_PASSPHRASE: args.includes('sync') ? 'a sample passphrase' : '',
});

/** It fails unless the exit code is 0. Every path is kept within the test's folder. */
async function run([program, ...args]) {
  expect(program).toBe('fieldstone');
  const within = args.map((word) => word.replace(/^~?\//, ''));
  const options = { cwd: folder, env: { ...process.env, ...environment(args) } };
  return (await promisify(execFile)(process.execPath, [PROGRAM, ...within], options)).stdout;
}

for (const [page, { files = {}, prints }] of Object.entries(EXAMPLES))
  test(`runs the commands of ${page}.md`, async () => {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    const receiver = await new Receiver().start();
    const printed = [];
    try {
      for (const words of commandsIn(page))
        printed.push(await run(words.map((word) => (/^https?:/.test(word) ? receiver.url : word))));
    } finally {
      await receiver.stop();
    }
    expect(printed).toEqual(prints.map((part) => expect.stringContaining(part)));
  });

test('runs the commands of rest.md', async () => {
  const [create, serve, [, , header, address]] = commandsIn('rest');
  const token = (await run(create)).trim();
  // The test takes a free port in place of this one.
  expect(serve).toEqual(['fieldstone', 'serve', '--port', new URL(address).port]);
  const server = await startServer(environment());
  try {
    const headers = [header.replace('$TOKEN', token).split(': ')];
    const reply = await fetch(new URL(new URL(address).pathname, server.address), { headers });
    expect((await reply.json()).data.map(({ key }) => key)).toContain('Local_Government');
  } finally {
    await server.stop();
  }
});

test('leaves out no page that has a command', () => {
  const pages = PAGES.filter((page) => commandsIn(page).some(([program]) => program === 'fieldstone'));
  expect(pages.filter((page) => !(page in EXAMPLES) && !RUN_ELSEWHERE.includes(page))).toEqual([]);
});
