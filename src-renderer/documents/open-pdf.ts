import './with-resolvers';
import { getDocument, type PDFDocumentProxy, type PDFPageProxy, PDFWorker } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { FieldstoneError } from '../../src-shared/errors';
import type { Transfer } from '../../src-shared/operations/jobs';
import { addressOf } from '../core/transfer';
import Reader from './pdf-worker?worker';

export interface OpenPdf {
  pdf: PDFDocumentProxy;
  /** Of every page, in points. */
  width: number;
  height: number;
  close(): void;
}

let worker: PDFWorker | undefined;

/** The window shows and prints the very file that it would save. */
export async function openPdf(file: Transfer): Promise<OpenPdf> {
  const response = await fetch(addressOf(file));
  if (!response.ok) throw new FieldstoneError('not_found', `${file.name} is no longer here. Make it again.`);
  worker ??= PDFWorker.create({ port: new Reader() });
  // The page's policy allows neither WebAssembly nor fonts made at run time, so letters are drawn as outlines.
  const task = getDocument({ data: await response.arrayBuffer(), worker, disableFontFace: true, useWasm: false });
  const pdf = await task.promise;
  const { width, height } = (await pdf.getPage(1)).getViewport({ scale: 1 });
  return { pdf, width, height, close: () => void task.destroy() };
}

/** `scale` is in pixels to the point. */
export async function drawPage(page: PDFPageProxy, scale: number): Promise<HTMLCanvasElement> {
  const viewport = page.getViewport({ scale });
  const size = { width: Math.ceil(viewport.width), height: Math.ceil(viewport.height) };
  const canvas = Object.assign(document.createElement('canvas'), size);
  // Drawing for the screen would wait for animation frames, which a hidden window does not get.
  await page.render({ canvas, viewport, intent: 'print' }).promise;
  return canvas;
}

export async function textOfPage(page: PDFPageProxy): Promise<string> {
  const reader = page.streamTextContent().getReader();
  let text = '';
  for (let part = await reader.read(); !part.done; part = await reader.read())
    for (const { str = '', hasEOL } of part.value.items as { str?: string; hasEOL?: boolean }[])
      text += hasEOL ? `${str}\n` : str;
  return text;
}
