import { counted, quoted } from '../../text/wording';
import type { Compiler, Evaluator } from '../context';
import { ExpressionError } from '../expression-error';
import type { Call } from '../syntax';
import { choiceFunctions } from './choices';
import { dateFunctions } from './dates';
import type { Definition } from './definition';
import { encodingFunctions } from './encoding';
import { geographyFunctions } from './geography';
import { logicFunctions } from './logic';
import { nearestName } from './nearest-name';
import { numberFunctions } from './numbers';
import { randomFunctions } from './random';
import { regexFunctions } from './regex';
import { repeatFunctions } from './repeats';
import { textFunctions } from './text';

export const FUNCTIONS: ReadonlyMap<string, Definition> = new Map(
  Object.entries({
    ...logicFunctions,
    ...textFunctions,
    ...regexFunctions,
    ...numberFunctions,
    ...dateFunctions,
    ...choiceFunctions,
    ...repeatFunctions,
    ...randomFunctions,
    ...encodingFunctions,
    ...geographyFunctions,
  }),
);

/** These are spelled correctly, so a suggestion would mislead. */
const ODK_ONLY = ['geofence', 'intersects', 'extract-signed'];

export function compileCall(call: Call, compiler: Compiler): Evaluator {
  const { name, args, position } = call;
  const definition = FUNCTIONS.get(name);
  if (!definition) throw new ExpressionError(whyUnknown(name), position);
  if (args.length < definition.min || args.length > definition.max) {
    throw new ExpressionError(`${name}() takes ${arity(definition)}, but has ${args.length}.`, position);
  }
  return definition.compile(call, compiler);
}

function whyUnknown(name: string): string {
  if (ODK_ONLY.includes(name)) return `Fieldstone does not have ODK’s function ${name}().`;
  const nearest = nearestName(name, [...FUNCTIONS.keys(), 'current', 'instance']);
  return `There is no function ${quoted(name)}.${nearest ? ` Did you mean ${nearest}()?` : ''}`;
}

function arity({ min, max }: Definition): string {
  if (max === 0) return 'no arguments';
  if (max === Infinity) return `at least ${counted(min, 'argument')}`;
  if (min === max) return counted(min, 'argument');
  return `${min} ${max === min + 1 ? 'or' : 'to'} ${max} arguments`;
}
