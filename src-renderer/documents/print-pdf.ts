import { FieldstoneError } from '../../src-shared/errors';
import type { Transfer } from '../../src-shared/operations/jobs';
import classes from './printout.module.css';
import { drawPage, openPdf } from './open-pdf';

/** Each page is held as a picture until the print dialog closes. */
export const PRINTED_PAGES = 200;

const dotsAnInch = (pages: number): number => (pages <= 20 ? 300 : 200);

async function pictureOf(canvas: HTMLCanvasElement): Promise<HTMLImageElement> {
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  canvas.width = 0;
  if (!blob)
    throw new FieldstoneError('refused', 'There is too little memory to print this. Save it, and print the file.');
  const picture = Object.assign(new Image(), { alt: '', src: URL.createObjectURL(blob) });
  await new Promise((resolve, reject) => Object.assign(picture, { onload: resolve, onerror: reject }));
  return picture;
}

interface Steps {
  /** It throws to give up. */
  onPage(done: number, total: number): void;
  /** The print dialog opens once this has succeeded. */
  onReady(): Promise<unknown>;
}

/** Puts the pages in the window's place while it prints, since a window with no plug-ins cannot print a PDF itself. */
export async function printPdf(file: Transfer, { onPage, onReady }: Steps): Promise<void> {
  const { pdf, width, height, close } = await openPdf(file);
  const printout = Object.assign(document.createElement('div'), { className: classes.printout });
  const paper = document.createElement('style');
  paper.textContent = `@page { size: ${width}pt ${height}pt; margin: 0 }`;
  printout.append(paper);
  const clear = (): void => {
    for (const { src } of printout.querySelectorAll('img')) URL.revokeObjectURL(src);
    printout.remove();
  };
  try {
    for (let number = 1; number <= pdf.numPages; number += 1) {
      onPage(number - 1, pdf.numPages);
      const picture = await pictureOf(await drawPage(await pdf.getPage(number), dotsAnInch(pdf.numPages) / 72));
      // A hair short, since rounding could otherwise spill each page on to a blank one.
      Object.assign(picture.style, { width: `${width}pt`, height: `${height - 1}pt` });
      printout.append(picture);
    }
    onPage(pdf.numPages, pdf.numPages);
    await onReady();
  } catch (error) {
    clear();
    throw error;
  } finally {
    close();
  }
  document.querySelector(`.${classes.printout}`)?.remove();
  document.body.append(printout);
  window.addEventListener('afterprint', clear, { once: true });
  window.print();
}
