const module = (body, top = '') =>
  `import { AbstractEditorExtension, dataContext } from 'fieldstone'; ${top}
@dataContext('Test', 'Thing')
export class Faulty extends AbstractEditorExtension {
  ${body}
}`;

const onChange = (statement) => module(`postInit() { this.widget('a').onChange((a) => { if (a) { ${statement} } }); }`);

/** Each way for a module to go wrong on a form with the text fields `a` and `b`: its source, what is logged, and the line. */
export const FAULTS: Record<string, [source: string, message: RegExp, line: number]> = {
  'a syntax error': [module('postInit() { const = 1; }'), /Expected identifier/, 4],
  'a throw at load': [module('', `throw new Error('at load');`), /at load/, 1],
  'a throw in the constructor': [module(`x = this.widget('gone');`), /no field “gone”/, 4],
  'a throw in postInit': [
    module(`postInit() { this.widget('b').setRequired(true); throw new Error('boom'); }`),
    /postInit: Error: boom/,
    4,
  ],
  'a throw in onChange': [
    onChange(`this.widget('a').setError('stuck'); this.widget('a').clear(); null.x;`),
    /onChange of a: TypeError/,
    4,
  ],
  'a throw in validate': [module(`validate() { throw 'only text'; }`), /validate: only text/, 4],
  'a throw in postSave': [module(`postSave() { throw new Error('late'); }`), /postSave: Error: late/, 4],
  'an endless loop': [onChange('for (;;) { try { for (;;); } catch {} }'), /more than 1 second/, 4],
  'an endless loop at load': [module('', 'while (true) Math.random();'), /more than 1 second/, 1],
  'an endless loop inside a built-in': [
    onChange('Array.prototype.indexOf.call({ length: 2 ** 50 }, 1);'),
    /more than 1 second/,
    4,
  ],
  'an endless pattern': [onChange(`/(a+)+$/.test('a'.repeat(60) + 'b');`), /more than 1 second/, 4],
  'an endless chain of promises': [
    onChange('(async () => { for (;;) await null; })();'),
    /more than (1 second|its 64 MB)/,
    4,
  ],
  'endless recursion': [onChange('const again = () => again() + 1; again();'), /stack/, 4],
  'endless allocation': [
    onChange('const all = []; for (;;) all.push(new ArrayBuffer(1e6));'),
    /more than its 64 MB/,
    4,
  ],
  'two handlers that trigger each other': [
    module(
      `postInit() { const [a, b] = [this.widget('a'), this.widget('b')]; a.onChange((v) => v && b.setValue(v + '!')); b.onChange((v) => v && a.setValue(v + '?')); }`,
    ),
    /keep triggering each other/,
    4,
  ],
  'a rejected promise': [
    module(`async validate() { await null; throw new Error('rejected'); }`),
    /validate: Error: rejected/,
    4,
  ],
  'a rejected promise that nobody awaits': [
    onChange(`void (async () => { throw new Error('adrift'); })();`),
    /adrift/,
    4,
  ],
  'a promise that never settles': [module('validate() { return new Promise(() => {}); }'), /never settles/, 4],
  'an attempt to reach files': [
    module('', `import { readFileSync } from 'node:fs'; readFileSync('x');`),
    /"node:fs" is outside/,
    1,
  ],
  'an attempt to require by a computed name': [onChange(`require(['f', 's'].join(''));`), /require/, 4],
  'an attempt to reach the network': [onChange(`fetch('/');`), /fetch' is not defined/, 4],
  'an attempt to reach process': [
    onChange(`this.widget.constructor('return process')();`),
    /process' is not defined/,
    4,
  ],
  'an import from outside the folder': [module('', `import '../outside.js';`), /is outside the extensions folder/, 1],
};
