import type { Lookup, Option } from '../../../src-shared/profile/lookup';
import { freeKey, proposeKey } from '../../../src-shared/profile/names';
import { humanise, quoted } from '../../../src-shared/text/wording';
import { findByName, withKeys } from './keys';
import type { Notes, Place } from './notes';
import type { XmlElement } from './xml-tree';

const labelOf = (name: string): string => humanise(name.replace(/^check_/i, '')) || name;

/** A profile's value lists, found by the names that the file uses. */
export class Lookups {
  private readonly named: { name: string; lookup: Lookup }[];

  constructor(profile: XmlElement, notes: Notes) {
    const lists = withKeys(profile.grouped('ValueLists', 'ValueList'), 'lookup');
    this.named = lists.map(({ element, name, key, keyNote }) => {
      if (keyNote) notes.add({ path: name, line: element.line }, keyNote);
      return { name, lookup: { key, label: labelOf(name), options: readOptions(element, name, notes) } };
    });
  }

  all(): Lookup[] {
    return this.named.map(({ lookup }) => lookup);
  }

  find(name: string): Lookup | undefined {
    return findByName(this.named, name)?.lookup;
  }

  /** Adds a list that the file needs and lacks. */
  add(name: string, options: Option[]): Lookup {
    const keys = this.all().map(({ key }) => key);
    const lookup = { key: proposeKey(name, keys), label: labelOf(name), options };
    this.named.push({ name, lookup });
    return lookup;
  }
}

interface WrittenOption {
  code: string;
  label: string;
  place: Place;
}

function readOptions(list: XmlElement, listName: string, notes: Notes): Option[] {
  const options = tidyOptions(list, listName, notes);
  const taken = new Set(options.map(({ code, label }) => code || label));
  // A code that the file gives outranks a label that stands in for one, wherever the two are in the list.
  const owners = new Map<string, WrittenOption>();
  for (const option of [...options.filter(({ code }) => code), ...options.filter(({ code }) => !code)]) {
    const wanted = option.code || option.label;
    if (!owners.has(wanted)) owners.set(wanted, option);
  }
  return options.map((option) => {
    const { label, place } = option;
    const wanted = option.code || label;
    const owner = owners.get(wanted) ?? option;
    if (owner === option) return { code: wanted, label };
    const code = freeKey(wanted, taken);
    taken.add(code);
    notes.add(
      place,
      `The code ${quoted(wanted)} belongs to ${quoted(owner.label)}, so ${quoted(label)} has the code ${quoted(code)}.`,
    );
    return { code, label };
  });
}

function tidyOptions(list: XmlElement, listName: string, notes: Notes): WrittenOption[] {
  const options: WrittenOption[] = [];
  const codesByLabel = new Map<string, Set<string>>();
  for (const element of list.children('CodeValue')) {
    const code = element.text('code');
    const value = element.text('value');
    const label = value || code;
    const place = { path: label ? `${listName} › ${label}` : listName, line: element.line };
    const note = notes.at(place);
    const codes = codesByLabel.get(label) ?? new Set();
    if (label === '') {
      note('An option with neither a label nor a code was left out.');
    } else if (codes.has(code || label)) {
      note('This option repeats an earlier one exactly, and is kept once.');
    } else {
      if (value === '') note('This option has no label, so it shows its code.');
      if (codes.size > 0) note('An earlier option has the same label and another code. Both are kept.');
      if (code !== element.raw('code') || value !== element.raw('value')) {
        note('Stray spaces around the label or code were removed.');
      }
      codesByLabel.set(label, codes.add(code || label));
      options.push({ code, label, place });
    }
  }
  return options;
}
