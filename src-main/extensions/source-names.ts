// Reads the names that a module spells out, for when its code cannot be run to ask.

const STRING = String.raw`(?:'([^'\n\\]*)'|"([^"\n\\]*)"|\x60([^\x60$\\]*)\x60)`;
const TARGET = new RegExp(String.raw`dataContext\d*\(\s*${STRING}\s*,\s*${STRING}`, 'g');
const DECLARING = '(?:declareFields|add(?:Listener|Command|RecordAction|RecordTab|HomeCard|Settings))';
const DECLARED = new RegExp(
  String.raw`${DECLARING}\d*(?:<[^(]{0,500}>)?\(\s*\{[^]{0,2000}?\bprofile:\s*${STRING}`,
  'g',
);
const COPY = new RegExp(String.raw`applyToCopy\d*\(\s*\[[^\]]*\]\s*,\s*${STRING}`, 'g');
const WIDGET = new RegExp(String.raw`\.widget\(\s*${STRING}\s*\)`, 'g');
const CODE_USE = /^(?:\.value\s*[!=]==?|\.setValue\(|\.value\??\.includes\()\s*"([^"\\\n]*)"\s*[);,&|?]/;
const OPTIONS_USE = /^\.setOptions\(\[([^\]]*)\]\)/;

export interface Target {
  profile: string;
  entity: string;
}

const firstOf = (groups: (string | undefined)[]): string => groups.find((group) => group !== undefined) ?? '';

function copyIn(source: string): string | undefined {
  const last = [...source.matchAll(COPY)].at(-1);
  return last && firstOf(last.slice(1));
}

/** The profiles for which it declares fields or additions. */
export function declaredProfilesIn(source: string): string[] {
  return [...source.matchAll(DECLARED)].map((match) => copyIn(source) ?? firstOf(match.slice(1)));
}

export function targetsIn(source: string): Target[] {
  return [...source.matchAll(TARGET)].map((match) => ({
    profile: copyIn(source) ?? firstOf(match.slice(1, 4)),
    entity: firstOf(match.slice(4, 7)),
  }));
}

/** Each `widget("key")` in compiled code, with the texts that it is compared with or set to on the spot. */
export function widgetsIn(code: string): { key: string; texts: string[] }[] {
  return [...code.matchAll(WIDGET)].map((match) => {
    const rest = code.slice(match.index + match[0].length, match.index + match[0].length + 2000);
    const listed = [...(OPTIONS_USE.exec(rest)?.[1] ?? '').matchAll(/"([^"\\]*)"/g)];
    const texts = [CODE_USE.exec(rest), ...listed].flatMap((use) => use?.[1] ?? []);
    return { key: firstOf(match.slice(1)), texts };
  });
}
