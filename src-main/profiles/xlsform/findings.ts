import { FieldstoneError, type Problem } from '../../../src-shared/errors';
import type { ImportNote } from '../../../src-shared/profile/import-note';

const FAULTS_SHOWN = 50;

/** A row of a sheet or of a file beside the form, as a spreadsheet numbers it. */
export interface Place {
  sheet: string;
  number: number;
}

/** `survey, rows 4, 7–9`. */
function placeText(sheet: string, rows: number[]): string {
  const runs: number[][] = [];
  for (const row of rows) {
    const run = runs.at(-1);
    if (run?.at(-1) === row - 1) run.push(row);
    else runs.push([row]);
  }
  const listed = runs.map((run) => (run.length > 2 ? `${run[0]}–${run.at(-1)}` : run.join(', ')));
  return `${sheet}, ${rows.length > 1 ? 'rows' : 'row'} ${listed.join(', ')}`;
}

/** What did not carry over, and what is wrong. The reading goes on after a fault, so that one try shows them all. */
export class Findings {
  private readonly noted = new Map<string, { sheet: string; message: string; rows: Set<number>; losesRule: boolean }>();
  private readonly faults: (Place & { message: string })[] = [];

  constructor(readonly fileName: string) {}

  /** Rows of one sheet that get the same note share it. */
  note({ sheet, number }: Place, message: string, { losesRule = false } = {}): void {
    const id = `${sheet}\n${message}`;
    const note = this.noted.get(id) ?? { sheet, message, rows: new Set(), losesRule };
    this.noted.set(id, note);
    note.rows.add(number);
  }

  fault({ sheet, number }: Place, message: string): undefined {
    const isKnown = this.faults.some((each) => each.number === number && each.message === message);
    if (!isKnown && this.faults.push({ sheet, number, message }) >= FAULTS_SHOWN) throw this.refusal();
    return undefined;
  }

  refuseIfFaulty(): void {
    if (this.faults.length > 0) throw this.refusal();
  }

  refusal(): FieldstoneError {
    const details = this.faults
      .toSorted((a, b) => b.sheet.localeCompare(a.sheet) || a.number - b.number)
      .map(({ sheet, number, message }): Problem => ({ field: placeText(sheet, [number]), message }));
    return new FieldstoneError('bad_file', `${this.fileName} is not a valid XLSForm. Nothing was imported.`, details);
  }

  /** The survey's first, and in the order of their rows. */
  notes(): ImportNote[] {
    return [...this.noted.values()]
      .map(({ rows, ...note }) => ({ ...note, rows: [...rows].toSorted((a, b) => a - b) }))
      .toSorted((a, b) => b.sheet.localeCompare(a.sheet) || (a.rows[0] ?? 0) - (b.rows[0] ?? 0))
      .map(({ sheet, rows, message, losesRule }) => ({
        place: placeText(sheet, rows),
        message,
        ...(losesRule && { losesRule }),
      }));
  }
}
