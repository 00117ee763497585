import { compileExpression, ExpressionError } from '../../../src-shared/expressions/compile';
import { FUNCTIONS } from '../../../src-shared/expressions/functions/catalogue';
import { nearestName } from '../../../src-shared/expressions/functions/nearest-name';
import { parse } from '../../../src-shared/expressions/parse';
import { quoted } from '../../../src-shared/text/wording';
import type { Findings, Place } from './findings';
import { attributesOf, columnNamed, type Lists, OWN_COLUMNS } from './lists';
import { asKey, type Item, type Outline, takeKey } from './outline';
import { rewrite } from './rewrite';

const REFERENCE = /\$\{\s*([^{}]*?)\s*\}/g;
const TEXTS = /['‘’][^'‘’]*['‘’]|["“”][^"“”]*["“”]/g;
/** XPath that ODK runs, and that has no meaning without an XML document. */
const XML_ONLY = /@[\p{L}*]|\w::[\w*]|\/\/|\/\*|(?<![\w:-])(?:node|text|name|local-name|namespace-uri)\s*\(/u;
/** The functions of ODK and Enketo that Fieldstone lacks. Any other unknown name is a mistake. */
const LACKING =
  /^(?:geofence|intersects|extract-signed|property|version|depend|lang|id|substring|decimal-date|comment-status)$/;
/** What ODK would refuse too. Whatever else does not compile is sound there. */
const MISTAKE = /^There is no function|^\S+\(\) (takes|needs)/;

const CONSEQUENCES: Record<string, string> = {
  relevant: 'The condition is left out, so this always shows.',
  constraint: 'The constraint is left out, so it is not checked.',
  calculation: 'The calculation is left out, so this stays empty unless it is typed in.',
  choice_filter: 'The filter is left out, so every choice is offered.',
  repeat_count: 'The count is left out, so rows are added by hand.',
};

/** Carries a form's expressions over, and says why where it cannot. */
export class Logic {
  /** The keys of the fields that hold a row's number, by their repeats. */
  readonly positions = new Map<Item, string>();

  constructor(
    private readonly outline: Outline,
    private readonly lists: Lists,
    private readonly findings: Findings,
  ) {}

  /** Text with keys for the names that it quotes. `column` says where it stands. */
  withKeys(text: string, own: Item | undefined, place: Place, column: string): string {
    return text.replace(REFERENCE, (written, name: string) => {
      if (name.startsWith('last-saved#')) {
        this.findings.note(
          place,
          `The ${column} cannot quote the last saved record, and leaves out ${quoted(written)}.`,
        );
        return '';
      }
      const named = this.outline.named(name, own);
      const [item, rival] = [
        ...named.filter(({ type }) => type.kind !== 'group'),
        ...named.filter(({ type }) => type.kind === 'group'),
      ];
      if (item && rival && rival.type.kind !== 'group')
        this.findings.note(
          place,
          `Several questions are called ${quoted(name)}. The ${column} reads the nearest, in row ${item.row.number}.`,
        );
      if (item) return `\${${item.key}}`;
      const nearest = nearestName(name, this.outline.names());
      this.findings.fault(
        place,
        `The ${column} names ${quoted(written)}, and no question is called that.${nearest ? ` Did you mean \${${nearest}}?` : ''}`,
      );
      return `\${${asKey(name)}}`;
    });
  }

  /** Undefined where the expression is a mistake, or cannot carry over. `columns` are those that a filter can read. */
  expression(source: string, own: Item, column: string, columns?: Set<string>): string | undefined {
    const { findings } = this;
    const { row } = own;
    const leaveOut = (why: string): undefined => {
      findings.note(row, `${CONSEQUENCES[column] ?? `The ${column} is left out.`} ${why} It was: ${source}`, {
        losesRule: true,
      });
      return undefined;
    };
    const bare = source.replace(TEXTS, "''");
    if (/last-saved/.test(source)) return leaveOut('An expression cannot read the last saved record.');
    if (XML_ONLY.test(bare)) return leaveOut('Fieldstone has no XML to read attributes, axes or node names from.');
    if (columns && /\bposition\s*\(\s*\.?\s*\)/.test(bare.replace(/\[[^\]]*\]/g, '')))
      return leaveOut('A filter cannot read a choice’s position.');
    const calls = [...bare.replace(REFERENCE, '0').matchAll(/(?<![\w:.-])([a-z][\w:-]*)\s*\(/gi)].map(
      ([, name = '']) => name,
    );
    const lacking = calls.find((name) => LACKING.test(name) && !FUNCTIONS.has(name));
    const keyed = this.withKeys(source, own, row, column);
    let isParsed = false;
    try {
      parse(keyed);
      isParsed = true;
      if (lacking) return leaveOut(`Fieldstone does not have the function ${lacking}().`);
      const text = this.rewritten(keyed, own, column, columns);
      const { references } = compileExpression(text);
      const isGroup = (name: string): boolean => {
        const named = this.outline.named(name, own);
        return named.length > 0 && named.every(({ type }) => type.kind === 'group');
      };
      const group = references.find(({ name }) => isGroup(name));
      return group ? leaveOut(`The group ${quoted(group.name)} has no value of its own.`) : text;
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      if (isParsed && !MISTAKE.test(error.message)) return leaveOut(error.message);
      return findings.fault(
        row,
        `The ${column} has a mistake at character ${error.position + 1}. ${error.message} It reads: ${source.slice(0, 300)}`,
      );
    }
  }

  private rewritten(source: string, own: Item, column: string, columns: Set<string> | undefined): string {
    const { findings, outline, positions } = this;
    const { row } = own;
    return rewrite(source, own, {
      itemNamed(name, parent) {
        const named = outline.named(name, own);
        return (
          named.find(({ around }) => around.at(-1)?.name === parent) ??
          named.find(({ type }) => type.kind !== 'group') ??
          named[0]
        );
      },
      table: (name, isPullData) => {
        const lookup = this.lists.table(name, row, isPullData);
        const spelled = (written: string): string => {
          const found = columnNamed(attributesOf(lookup), written) ?? columnNamed(OWN_COLUMNS, written);
          if (!found && lookup.options.length > 0)
            findings.note(row, `${quoted(name)} has nothing under ${quoted(written)}, so pulldata() finds nothing.`, {
              losesRule: true,
            });
          return found ?? written;
        };
        return { key: lookup.key, column: spelled };
      },
      positionKey(repeat) {
        const key = positions.get(repeat) ?? takeKey(asKey(`${repeat.key}_position`), new Set(outline.names()));
        positions.set(repeat, key);
        return key;
      },
      bare(name) {
        if (columns?.has(name)) return undefined;
        // Authors write this for no value, and it works as they mean.
        if (name === 'null') return "''";
        const what = columns ? 'a column of the list' : 'a question in ${…}';
        findings.note(
          row,
          `In the ${column}, ${quoted(name)} is neither ${what} nor a text in quotes. It reads as empty, as it does on a phone.`,
        );
        return columns ? undefined : "''";
      },
      positionOfGroup: () =>
        findings.note(
          row,
          `In the ${column}, position() points at a group. It gives the number of the row here, where a phone gives 1.`,
        ),
    });
  }
}
