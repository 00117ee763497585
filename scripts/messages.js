import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import {
  cataloguePath,
  catalogueText,
  faultOf,
  isMissing,
  merged,
  readCatalogue,
} from '../build/messages/catalogue.ts';
import { extractMessages } from '../build/messages/extract.ts';
import { TRANSLATED } from '../src-shared/language/languages.ts';
import { fail, inCheckout } from './checkout.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { missing: { type: 'boolean' }, fill: { type: 'string' } },
});
const languages = positionals.length > 0 ? positionals : TRANSLATED;
const unknown = languages.find((language) => !TRANSLATED.some((known) => known === language));
if (unknown) fail(`There is no catalogue for “${unknown}”. Choose from: ${TRANSLATED.join(', ')}.`);
if (values.fill && languages.length !== 1) fail('Name the language that --fill is for.');

const messages = extractMessages(inCheckout());
/** @type {Map<string, string>} */
const given = new Map(values.fill ? Object.entries(JSON.parse(readFileSync(values.fill, 'utf8'))) : []);
for (const message of given.keys()) if (!messages.has(message)) console.error(`The source has no message: ${message}`);

for (const language of languages) {
  const path = cataloguePath(inCheckout(), language);
  const entries = merged(messages, readCatalogue(path)).map((entry) => {
    const translation = given.get(entry.message);
    return translation ? { ...entry, translation, flags: undefined } : entry;
  });
  writeFileSync(path, catalogueText(language, entries));
  const missing = entries.filter(isMissing);
  const faulty = entries.filter(faultOf);
  for (const entry of faulty) console.error(`${language}: ${entry.translation}\n  ${faultOf(entry)}`);
  if (values.missing)
    console.log(JSON.stringify(Object.fromEntries(missing.map(({ message }) => [message, ''])), null, 1));
  console.error(`${language}: ${entries.length} messages, ${missing.length} missing, ${faulty.length} faulty.`);
  if (faulty.length > 0) process.exitCode = 1;
}
