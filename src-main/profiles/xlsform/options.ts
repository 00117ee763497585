import { isDeepStrictEqual } from 'node:util';
import { type Label, textsOf } from '../../../src-shared/profile/label';
import type { Option } from '../../../src-shared/profile/lookup';
import type { Findings, Place } from './findings';
import { takeKey } from './outline';

export interface Choice {
  place: Place;
  name: string;
  label: Label;
  attributes: Record<string, string>;
}

function grouped(choices: Choice[], by: (choice: Choice) => string): Map<string, Choice[]> {
  const groups = new Map<string, Choice[]>();
  for (const choice of choices) {
    const group = groups.get(by(choice));
    if (group) group.push(choice);
    else groups.set(by(choice), [choice]);
  }
  return groups;
}

/** Choices with one name and one label are one option, which a filter offers if it passes any of their rows. */
function merged(code: string, [first, ...others]: [Choice, ...Choice[]]): Option {
  const { label, attributes, name } = first;
  const otherAttributes = others.map((each) => each.attributes).filter((each) => !isDeepStrictEqual(each, attributes));
  return {
    code,
    label,
    ...(Object.keys(attributes).length > 0 && { attributes }),
    ...(otherAttributes.length > 0 && { otherAttributes }),
    ...(code !== name && { value: name }),
  };
}

/**
 * A list's choices as options. Where a name comes again under another label, as village 1 does in each district,
 * each gets a code made of what tells it from the others. So the codes do not depend on the order of the rows.
 */
export function optionsOf(choices: Choice[], findings: Findings): Option[] {
  const byName = grouped(choices, ({ name }) => name);
  const taken = new Set(byName.keys());
  const options = new Map<Choice, Option>();
  for (const [name, alike] of byName) {
    const kinds = [...grouped(alike, ({ label }) => JSON.stringify(label)).values()] as [Choice, ...Choice[]][];
    const columns = kinds.length > 1 ? [...new Set(alike.flatMap(({ attributes }) => Object.keys(attributes)))] : [];
    const telling = columns.filter((column) => new Set(alike.map(({ attributes }) => attributes[column])).size > 1);
    for (const same of kinds) {
      const [first] = same;
      const marks = telling.map((column) => first.attributes[column] ?? '').join('_') || textsOf(first.label)[0];
      const code = kinds.length > 1 ? takeKey(`${name}_${marks}`.replace(/[\s;]+/g, '_'), taken) : name;
      options.set(first, merged(code, same));
      if (kinds.length > 1)
        findings.note(
          first.place,
          `Choices with different labels share a name. Each gets a code of its own, made of the name and what tells them apart. Expressions and imports still take the name.`,
        );
    }
  }
  return choices.flatMap((choice) => options.get(choice) ?? []);
}
