import { quoted } from '../../../src-shared/text/wording';
import type { Findings } from './findings';
import { cellIn, type Row } from './sheets';

/** These only arrange a phone's screen, or tune its camera and GPS. Nothing is lost with them. */
const PHONE_APPEARANCES =
  /^(w\d+|columns.*|compact.*|quick.*|horizontal.*|vertical|likert|list|list-nolabel|table-list|field-list|no-.*|numbers|thousands-sep|maps?|placement-map|hide-input|new.*|front|selfie|bearing|picker|counter|collapse.*|multiline|minimal|autocomplete.*|search|hidden-answer|default|pages|theme-.*)$/;
const PHONE_PARAMETERS =
  /^(max-pixels|quality|capture-accuracy|warning-accuracy|allow-mock-accuracy|incremental|app|seed|tick_\w+|placeholder)$/;

/** A row's appearances and parameters. Those that nobody asks for are reported. */
export class Looks {
  private readonly appearances: Set<string>;
  private readonly parameters: Map<string, string>;
  /** The arguments of `search(…)`, which takes a question's choices from a file. */
  readonly search: string | undefined;

  constructor(
    private readonly row: Row,
    private readonly findings: Findings,
  ) {
    const written = cellIn(row, 'appearance');
    this.search = /\bsearch\s*\((.*)\)/s.exec(written)?.[1];
    const isExternal = /\b(ex|printer):/.test(written);
    if (isExternal) findings.note(row, 'On a phone, another app answers this. Here the answer is typed in.');
    const words = written.replace(/\b(?:search\s*\(.*\)|(?:ex|printer):.*)/s, '').toLowerCase();
    this.appearances = new Set(words.split(/[\s,]+/).filter(Boolean));
    const pairs = cellIn(row, 'parameters')
      .replace(/\s*=\s*/g, '=')
      .split(/[\s;,]+/);
    this.parameters = new Map(
      pairs.filter(Boolean).map((pair) => [pair.replace(/=.*/, '').toLowerCase(), pair.replace(/^[^=]*=?/, '')]),
    );
  }

  /** Whether it has any of these appearances. */
  has(...words: string[]): boolean {
    return words.filter((word) => this.appearances.delete(word)).length > 0;
  }

  parameter(name: string): string | undefined {
    const value = this.parameters.get(name);
    this.parameters.delete(name);
    return value;
  }

  noteTheRest(): void {
    const { findings, row } = this;
    for (const word of this.appearances)
      if (!PHONE_APPEARANCES.test(word))
        findings.note(row, `The appearance ${quoted(word)} has no equivalent, and is left out.`);
    for (const [name, value] of this.parameters)
      if (!PHONE_PARAMETERS.test(name))
        findings.note(row, `The parameter ${quoted(`${name}=${value}`)} has no equivalent, and is left out.`);
  }
}
