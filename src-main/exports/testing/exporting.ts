import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { read } from '@e965/xlsx';
import { parse } from 'csv-parse/sync';
import { temporaryFolder } from '../../testing/registry';
import { exportRecords } from '../export-records';

export const isInstalled = (program) => spawnSync(program, ['--version']).status === 0;

/** Exports to a real file. */
export async function exported(registry, format, { entity = 'Thing', watch = undefined, ...options } = {}) {
  const path = join(temporaryFolder(), `out.${format}`);
  const report = await exportRecords(registry.workspace, registry.model(entity), { format, ...options }, path, watch);
  const bytes = readFileSync(path);
  return { path, report, bytes, text: bytes.toString() };
}

/** The rows of a CSV export, header first, as another library reads them. */
export async function csvRows(registry, options = {}) {
  return parse((await exported(registry, 'csv', options)).text, { bom: true });
}

export async function jsonOf(registry, options = {}) {
  return JSON.parse((await exported(registry, 'json', options)).text);
}

export const workbookIn = (bytes) => read(bytes, { dense: true, cellNF: true });
export const cellsOf = (workbook, sheet = workbook.SheetNames[0]) => workbook.Sheets[sheet]['!data'];
export const valuesOf = (workbook, sheet = undefined) =>
  cellsOf(workbook, sheet).map((row) => Array.from(row, (cell) => cell?.v ?? null));
