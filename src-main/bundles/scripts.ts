import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FieldstoneError } from '../../src-shared/errors';
import type { Json } from '../../src-shared/json';
import type { LogLevel } from '../../src-shared/settings';
import { type CompiledModule, compileModule } from '../extensions/compile';
import { ExtensionError } from '../extensions/extension-error';
import { describePlace, type ModuleParts } from '../extensions/extension-module';
import { GLOBALS } from '../extensions/guest/protocol';
import { hostFor, scriptHostFor } from '../extensions/host-calls';
import type { RecordWriter } from '../extensions/record-writer';
import { SCRIPT_TIME_LIMIT_MS } from '../extensions/sandbox';
import { type Bundle, SCRIPT_PATHS, type ScriptName } from './bundle';

const ENTRY = 'entry.js';
const TITLES: Record<ScriptName, string> = {
  beforeImport: 'The before-import script',
  afterImport: 'The after-import script',
};

/** Runs one of a bundle's scripts, if it has it. Call it in the import's transaction. */
export type RunScript = (name: ScriptName, records: RecordWriter, context: Json) => void;

function explained(error: unknown, what: string, compiled?: CompiledModule): unknown {
  if (!(error instanceof ExtensionError)) return error;
  const place = error.place ?? compiled?.placeInTrace(error.trace);
  const where = place && place.file !== ENTRY ? ` (${describePlace(place)})` : '';
  return new FieldstoneError('refused', `${what}${where}: ${error.message}`);
}

/** Compiling runs nothing. */
export async function compileScripts(scripts: Bundle['scripts']): Promise<Map<ScriptName, CompiledModule>> {
  const compiled = new Map<ScriptName, CompiledModule>();
  for (const name of ['beforeImport', 'afterImport'] as const) {
    if (scripts[name].trim() === '') continue;
    const folder = mkdtempSync(join(tmpdir(), 'fieldstone-script-'));
    try {
      mkdirSync(join(folder, 'scripts'));
      writeFileSync(join(folder, SCRIPT_PATHS[name]), scripts[name]);
      writeFileSync(
        join(folder, ENTRY),
        `import script from './${SCRIPT_PATHS[name]}'; ${GLOBALS.api}.setImportScript(script);`,
      );
      compiled.set(name, await compileModule(folder, ENTRY));
    } catch (error) {
      throw explained(error, `${TITLES[name]} has a mistake`);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }
  return compiled;
}

/** Does all that has to wait, since a transaction cannot. */
export async function prepareScripts(scripts: Bundle['scripts'], { sandboxes, log }: ModuleParts): Promise<RunScript> {
  const ready = await Promise.all(
    [...(await compileScripts(scripts))].map(async ([name, compiled]) => ({
      name,
      compiled,
      sandbox: await sandboxes.create(SCRIPT_TIME_LIMIT_MS),
    })),
  );
  return (name, records, context) => {
    const script = ready.find((each) => each.name === name);
    if (!script) return;
    const write = (level: LogLevel, message: string): void => log.write(level, message, { file: SCRIPT_PATHS[name] });
    try {
      script.sandbox.load(script.compiled.code, hostFor(write));
      script.sandbox.call({ do: 'script', context }, scriptHostFor(write, records));
    } catch (error) {
      throw explained(error, `${TITLES[name]} failed, so nothing was imported`, script.compiled);
    }
  };
}
