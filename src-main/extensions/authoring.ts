import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { typeOf } from '../../src-shared/fields/catalogue';
import { labelIn } from '../../src-shared/profile/label';
import { proposeKey } from '../../src-shared/profile/names';
import { activeFields } from '../../src-shared/profile/profile';
import { humanise } from '../../src-shared/text/wording';
import { entityLabel, type EntityModel } from '../profiles/entity-model';
import apiTypings from './guest/api.d.ts?raw';

export const TYPINGS_FILE = 'fieldstone.d.ts';

const TSCONFIG = {
  compilerOptions: {
    target: 'ES2022',
    lib: ['ES2023'],
    module: /* English */ 'Preserve',
    moduleResolution: /* English */ 'Bundler',
    types: [],
    strict: true,
    allowJs: true,
    noEmit: true,
  },
};

const HEADER = '// Written by `fieldstone extension new`, which replaces this file each time.\n\n';
const CONSOLE = `
/** Writes to the workspace's log. */
declare const console: Record<'debug' | 'log' | 'info' | 'warn' | 'error', (...parts: unknown[]) => void>;
`;

const literal = (text: string): string => (/^[\w .-]*$/.test(text) ? `'${text}'` : JSON.stringify(text));
const comment = (text: string): string => text.replace(/\s+/g, ' ').replaceAll('*/', '* /');
const stemOf = ({ profile, entity }: EntityModel): string => proposeKey(`${profile.key} ${entity.key}`, []);

/** A distinct type name for each entity, such as `LocalGovernmentPerson`. */
function typeNames(models: EntityModel[]): Map<number, string> {
  const taken = new Set(
    [...apiTypings.matchAll(/export (?:interface|type|abstract class) (\w+)/g)].map(([, name]) => name),
  );
  return new Map(
    models.map((model) => {
      const words = stemOf(model).split('_').map(humanise).join('');
      const stem = words.replace(/\P{ID_Continue}/gu, '').replace(/^(?!\p{ID_Start})/u, '_');
      let name = stem;
      for (let number = 2; taken.has(name); number += 1) name = `${stem}_${number}`;
      taken.add(name);
      return [model.num, name];
    }),
  );
}

function fieldsInterface(model: EntityModel, name: string): string {
  const { profile, entity, context } = model;
  const members = activeFields(entity).map(
    (field) =>
      `    /** ${comment(labelIn(field.label, context.language))} */\n` +
      `    ${literal(field.key)}: ${typeOf(field).typescript(field, context)};\n`,
  );
  const about = comment(`${labelIn(profile.label, context.language)}, ${entityLabel(model)}`);
  return `  /** ${about} */\n  export interface ${name} {\n${members.join('')}  }\n`;
}

/** The extension API, and an interface of the fields of each entity. */
export function typingsFor(models: EntityModel[]): string {
  const names = typeNames(models);
  const interfaces = models.map((model) => fieldsInterface(model, names.get(model.num) ?? ''));
  return `${HEADER}${apiTypings}${CONSOLE}\ndeclare module 'fieldstone' {\n${interfaces.join('\n')}}\n`;
}

function starterFor(model: EntityModel, typeName: string): string {
  const key = activeFields(model.entity)[0]?.key;
  const example = `
    this.widget(${literal(key ?? '')}).onChange((value, previous) => {
      if (value !== previous) console.debug(${literal(`${key} changed`)});
    });`;
  return `import { AbstractEditorExtension, dataContext, type ${typeName} } from 'fieldstone';

@dataContext(${literal(model.profile.key)}, ${literal(model.entity.key)})
export class ${typeName}Rules extends AbstractEditorExtension<${typeName}> {
  /** Runs when the form opens. */
  postInit(): void {${key === undefined ? '' : example}
  }

  /** Return false to block the save, and say why with this.insertWarningNotification(). */
  validate(): boolean {
    return true;
  }
}
`;
}

/** Writes a new module for `model` with typings for all `models`, and returns its path. No module is overwritten. */
export function writeStarter(folder: string, model: EntityModel, models: EntityModel[]): string {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, TYPINGS_FILE), typingsFor(models));
  const tsconfig = join(folder, 'tsconfig.json');
  if (!existsSync(tsconfig)) writeFileSync(tsconfig, `${JSON.stringify(TSCONFIG, null, 2)}\n`);
  const stem = stemOf(model).replaceAll('_', '-');
  let path = join(folder, `${stem}.ts`);
  for (let number = 2; existsSync(path); number += 1) path = join(folder, `${stem}-${number}.ts`);
  writeFileSync(path, starterFor(model, typeNames(models).get(model.num) ?? 'AnyFields'), { flag: 'wx' });
  return path;
}
