import type { ImportNote } from '../../../src-shared/profile/import-note';
import { counted, quoted } from '../../../src-shared/text/wording';
import { nameOf } from './keys';
import type { XmlElement } from './xml-tree';

const PLACES_NAMED = 25;
const NAMED_TAGS = new Set(['Entity', 'Column', 'ValueList']);

export interface Place {
  path: string;
  line: number;
}

/** Adds a note about the thing being read. */
export type Note = (message: string) => void;

/** Collects notes, and merges those that say the same thing about different places. */
export class Notes {
  private readonly placesByMessage = new Map<string, Place[]>();

  add(place: Place, message: string): void {
    const places = this.placesByMessage.get(message);
    if (places) places.push(place);
    else this.placesByMessage.set(message, [place]);
  }

  at(place: Place): Note {
    return (message) => this.add(place, message);
  }

  /** In the order of the file. */
  list(): ImportNote[] {
    return [...this.placesByMessage]
      .flatMap(([message, places]) => {
        const [first, ...others] = places.sort((a, b) => a.line - b.line);
        return first ? [{ first, others, message }] : [];
      })
      .sort((a, b) => a.first.line - b.first.line)
      .map(({ first, others, message }) => ({
        place: `${first.path}, line ${first.line}`,
        message: others.length === 0 ? message : `${message} The same goes for ${placeList(others)}.`,
      }));
  }
}

function placeList(places: Place[]): string {
  const named = places.slice(0, PLACES_NAMED).map(({ path, line }) => `${path} (line ${line})`);
  const rest = places.length - named.length;
  return named.join(', ') + (rest > 0 ? ` and ${counted(rest, 'other place')}` : '');
}

/** Reports what no reader asked for in the element itself: attributes, text and child elements. */
export function noteUnread(element: XmlElement, path: string, notes: Notes): void {
  const place = { path, line: element.line };
  for (const [name, value] of element.unreadAttributes()) {
    notes.add(place, `Fieldstone does not understand the setting ${name}=${quoted(value)}, and left it out.`);
  }
  if (element.content) notes.add(place, `The stray text ${quoted(element.content)} was left out.`);
  for (const { tag, line } of element.elements.filter((child) => !child.visited)) {
    notes.add({ path, line }, `Fieldstone does not expect a <${tag}> element here, and left it out with its contents.`);
  }
}

/** The same for every element of a profile. Run it last. */
export function noteUnreadInProfile(profile: XmlElement, profileName: string, notes: Notes): void {
  const walk = (element: XmlElement, parents: string[]): void => {
    if (element.dismissed) return;
    const name = NAMED_TAGS.has(element.tag) && nameOf(element);
    const steps = name ? [...parents, name] : parents;
    noteUnread(element, steps.join(' › ') || profileName, notes);
    for (const child of element.elements) if (child.visited) walk(child, steps);
  };
  walk(profile, []);
}
