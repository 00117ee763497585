import { SaxesParser } from 'saxes';
import { FieldstoneError } from '../../../src-shared/errors';

/** Parts are matched with each other by name, in a time that grows with the square of their number. */
const LIMITS = [
  { tags: /^(Profile|Entity|Column|ValueList)$/, most: 2000, what: 'entities, columns and lists' },
  { tags: /^(?!CodeValue$)/, most: 20_000, what: 'elements other than options' },
];

/** An element that remembers what was asked of it, so that whatever nobody read can be reported. */
export class XmlElement {
  readonly elements: XmlElement[] = [];
  content = '';
  visited = false;
  dismissed = false;
  private readonly asked = new Set<string>();

  constructor(
    readonly tag: string,
    readonly line: number,
    private readonly attributes: ReadonlyMap<string, string>,
  ) {}

  /** An attribute exactly as written, for the few in which a space means something. */
  raw(name: string): string {
    this.asked.add(name);
    return this.attributes.get(name) ?? '';
  }

  text(name: string): string {
    return this.raw(name).trim();
  }

  /** The items of a comma-separated attribute. */
  list(name: string): string[] {
    const items = this.raw(name).split(',');
    return [...new Set(items.map((item) => item.trim()).filter(Boolean))];
  }

  /** Undefined when absent. A word that is neither yes nor no counts as unread, and so is reported. */
  flag(name: string): boolean | undefined {
    const word = this.text(name);
    if (/^(t|true|yes|1)$/i.test(word)) return true;
    if (/^(f|false|no|0)$/i.test(word)) return false;
    if (word !== '') this.asked.delete(name);
    return undefined;
  }

  /** Undefined when absent. Anything but a whole number counts as unread, and so is reported. */
  integer(name: string): number | undefined {
    const digits = this.text(name);
    if (/^[+-]?\d{1,15}$/.test(digits)) return Number(digits);
    if (digits !== '') this.asked.delete(name);
    return undefined;
  }

  child(tag: string): XmlElement | undefined {
    const child = this.elements.find((element) => element.tag === tag);
    if (child) child.visited = true;
    return child;
  }

  children(tag: string): XmlElement[] {
    const children = this.elements.filter((element) => element.tag === tag);
    for (const child of children) child.visited = true;
    return children;
  }

  /** The `tag` elements inside each `group` element. */
  grouped(group: string, tag: string): XmlElement[] {
    return this.children(group).flatMap((element) => element.children(tag));
  }

  /** Marks attributes that are understood and that say nothing a profile needs. */
  ignore(...names: string[]): void {
    for (const name of names) this.asked.add(name);
  }

  /** Marks the element and all inside it as covered by a note of its own. */
  dismiss(): void {
    this.dismissed = true;
  }

  unreadAttributes(): [name: string, value: string][] {
    return [...this.attributes].filter(([name]) => !this.asked.has(name));
  }
}

export function parseXml(text: string, fileName: string): XmlElement {
  // Blank lines before the XML declaration are a harmless slip that the parser would refuse.
  const body = text.trimStart();
  if (body === '') throw new FieldstoneError('bad_file', `${fileName} is empty. Choose STDM's configuration.stc.`);
  const linesSkipped = text.slice(0, text.length - body.length).split('\n').length - 1;

  const parser = new SaxesParser();
  const document = new XmlElement('', 0, new Map());
  const open: XmlElement[] = [];
  const current = (): XmlElement => open.at(-1) ?? document;
  const line = (): number => parser.line + linesSkipped;
  const addContent = (content: string): void => {
    current().content += content.trim();
  };
  const limits = LIMITS.map((limit) => ({ ...limit, count: 0 }));
  let tagLine = 0;

  parser.on('error', (error) => {
    // A no-break space, as in text pasted from a web page, looks right in an editor and so has to be named.
    const reason =
      body[parser.position - 1] === '\u00a0'
        ? 'a no-break space stands where a plain one belongs'
        : error.message.replace(/^\d+:\d+: |\.$/g, '');
    throw new FieldstoneError(
      'bad_file',
      `${fileName} is not well-formed XML at line ${line()}: ${reason}. Mend the file, or take a fresh copy from STDM.`,
    );
  });
  parser.on('doctype', (doctype) => {
    if (!/<!ENTITY/i.test(doctype)) return;
    throw new FieldstoneError(
      'bad_file',
      `${fileName} declares XML entities in the DOCTYPE that ends at line ${line()}. STDM never writes these, and they are not safe to read. Remove the DOCTYPE.`,
    );
  });
  parser.on('opentagstart', () => {
    // The parser has read one character past the name, which may have been a line end.
    tagLine = parser.column === 0 ? line() - 1 : line();
  });
  parser.on('opentag', ({ name, attributes }) => {
    const passed = limits.find((limit) => limit.tags.test(name) && (limit.count += 1) > limit.most);
    if (passed) {
      throw new FieldstoneError(
        'bad_file',
        `${fileName} has over ${passed.most.toLocaleString('en')} ${passed.what} by line ${tagLine}, which is the limit. Save its profiles in separate files.`,
      );
    }
    const element = new XmlElement(name, tagLine, new Map(Object.entries(attributes)));
    current().elements.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', addContent);
  parser.on('cdata', addContent);
  parser.write(body).close();
  return document.elements[0] ?? document;
}
