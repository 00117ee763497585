import { RE2JS } from 're2js';
import { messageOf } from '../errors';

// RE2 matches in linear time, so no pattern in a profile can hang the app.

export function patternProblem(pattern: string): string | null {
  try {
    RE2JS.compile(pattern);
    return null;
  } catch (error) {
    return `This pattern cannot be used (${messageOf(error)})`;
  }
}

const compiled = new WeakMap<object, RE2JS>();

/** Whether all of `text` matches. The compiled pattern lives as long as `owner`, whose pattern never changes. */
export function matchesWhole(owner: object, pattern: string, text: string): boolean {
  const expression = compiled.get(owner) ?? RE2JS.compile(pattern);
  compiled.set(owner, expression);
  return expression.matches(text);
}
