import type { RecordStore } from '../records/record-store';

/** Which row of the file each record came from, in four bytes a record. */
export class RowPlaces {
  private rows = new Uint32Array(1024);

  constructor(private readonly records: RecordStore) {}

  note(id: string, row: number): void {
    this.noteNumbered(this.records.numberOf(id), row);
  }

  noteNumbered(num: number, row: number): void {
    if (num >= this.rows.length) {
      const longer = new Uint32Array(num * 2);
      longer.set(this.rows);
      this.rows = longer;
    }
    this.rows[num] = row;
  }

  rowOf(id: string): number | undefined {
    return this.rows[this.records.numberOf(id)] || undefined;
  }
}
