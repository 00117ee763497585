import { basename, extname } from 'node:path';
import type { Command } from 'commander';
import { BUNDLE_EXTENSION, type BundleDetails, detailsSchema } from '../../../src-shared/bundles/details';
import { FieldstoneError } from '../../../src-shared/errors';
import { listedEntities, type Profile } from '../../../src-shared/profile/profile';
import { detailsOf, exportBundle } from '../../bundles/export-bundle';
import { readManifestFile } from '../../bundles/manifest';
import { parsePart } from '../../bundles/parts';
import { decodeText } from '../../files/decode-text';
import { auditProfileExport } from '../../exports/audit-export';
import { writeWhole } from '../../files/write-whole';
import { profileText } from '../../profiles/profile-file';
import { ownerOf } from './terminal';
import { readInput } from './read-input';
import type { Terminal } from './terminal';

interface Options {
  entity?: string;
  name?: string;
  author?: string;
  comment?: string;
  bundleVersion?: string;
  minAppVersion?: string;
  manifest?: string;
  before?: string;
  after?: string;
  records?: string[] | false;
}

const textOf = (path: string | undefined): string | undefined => path && decodeText(readInput(path), path).text;

function readChoice(text: string): BundleDetails['records'][number] {
  const [entity = '', ids] = text.split('=');
  return { entity, ...(ids !== undefined && { ids: ids.split(',') }) };
}

/** The options go over the manifest file, and that over what is remembered. */
function detailsFrom(remembered: BundleDetails, options: Options): BundleDetails {
  const { name, author, comment, bundleVersion, minAppVersion, manifest, before, after, records } = options;
  const given = Object.entries({
    name,
    author,
    comment,
    version: bundleVersion,
    minAppVersion,
    beforeImport: textOf(before),
    afterImport: textOf(after),
    records: records === false ? [] : records?.map(readChoice),
  }).filter(([, value]) => value !== undefined);
  const fromFile = manifest === undefined ? {} : readManifestFile(readInput(manifest), basename(manifest));
  return parsePart(detailsSchema, { ...remembered, ...fromFile, ...Object.fromEntries(given) }, 'The manifest');
}

function onlyForm(profile: Profile): string {
  const keys = listedEntities(profile).map(({ key }) => key);
  if (keys.length === 1 && keys[0] !== undefined) return keys[0];
  throw new FieldstoneError(
    'bad_input',
    `An XLSForm holds one form. Choose it with --entity, from: ${keys.join(', ')}.`,
  );
}

export function addExportCommand(profile: Command, terminal: Terminal): void {
  profile
    .command('export')
    .description(
      'write a profile (.json), a bundle (.fieldstone) or an XLSForm (.xlsx); a bundle remembers its options',
    )
    .argument('<profile>')
    .argument('<file>')
    .option('--entity <name>', 'the form that an XLSForm holds, where the profile has several')
    .option('--name <text>', "the bundle's name")
    .option('--author <text>')
    .option('--comment <text>')
    .option('--bundle-version <text>', "the bundle's own version")
    .option('--min-app-version <version>', 'the oldest Fieldstone that may import it')
    .option('--manifest <file>', 'a JSON file with any of these, and with requirements and references')
    .option('--before <file>', 'a script to run before the import; "" for none')
    .option('--after <file>', 'a script to run after the import; "" for none')
    .option(
      '--records <entity[=id,id]>',
      'reference records to include; repeat it for more entities',
      (choice: string, earlier: string[] | false | undefined) => [...(earlier || []), choice],
    )
    .option('--no-records', 'include no records')
    .action((name: string, file: string, options: Options, command: Command) => {
      const kind = extname(file).toLowerCase();
      if (kind === '.xlsx' && Object.keys(options).every((option) => option === 'entity')) {
        return terminal.withWorkspace(async (workspace) => {
          const model = workspace.profiles.model(
            name,
            options.entity ?? onlyForm(workspace.profiles.get(name).profile),
          );
          await (await import('./xlsform-export')).exportXlsForm(workspace, terminal, model, file);
        });
      }
      if (options.entity !== undefined)
        command.error('error: --entity is for an XLSForm (.xlsx), and goes with no other option');
      if (kind !== '.json' && kind !== '.xlsx' && kind !== BUNDLE_EXTENSION)
        command.error(
          `error: name the file .json for a profile, ${BUNDLE_EXTENSION} for a bundle, or .xlsx for an XLSForm`,
        );
      if (kind !== BUNDLE_EXTENSION && Object.keys(options).length > 0)
        command.error(`error: these options are for a bundle, so name the file ${BUNDLE_EXTENSION}`);
      return terminal.withWorkspace(async (workspace) => {
        const stored = workspace.profiles.get(name);
        const content =
          kind === '.json'
            ? profileText(stored.source)
            : await exportBundle(workspace, stored, detailsFrom(detailsOf(workspace, stored), options));
        await writeWhole(file, [content]);
        await auditProfileExport(workspace, ownerOf(workspace), stored.key, kind !== '.json');
        terminal.result({ profile: stored.key, file }, [`Wrote ${file}`]);
      });
    });
}
