import { inflateSync } from 'node:zlib';
import { zlibSync } from 'fflate';
import PDFDocument from 'pdfkit';
import { propertyOf } from '../../src-shared/json';

/**
 * A PDFKit document whose streams are compressed by fflate. Node's zlib packs the same data differently from one
 * version and processor to the next, and the window and the command line must give a file with the same hash.
 */
export class SteadyDocument extends PDFDocument {
  override ref(entries: object): PDFKit.PDFKitReference {
    const reference = super.ref(entries);
    const [write, end] = [reference.write.bind(reference), reference.end.bind(reference)];
    const chunks: Uint8Array[] = [];
    reference.write = (chunk: string | Uint8Array) =>
      void chunks.push(typeof chunk === 'string' ? Buffer.from(`${chunk}\n`, 'latin1') : chunk);
    reference.end = (chunk?: string | Uint8Array) => {
      if (chunk) reference.write(chunk);
      if (chunks.length > 0) {
        const bytes = Buffer.concat(chunks.splice(0));
        const Filter = propertyOf(reference.data, 'Filter');
        Object.assign(reference.data, { Filter: Filter || 'FlateDecode' });
        // PDFKit packs a PNG's pixels itself, and a JPEG stays as it is.
        write(!Filter ? zlibSync(bytes) : Filter === 'FlateDecode' ? zlibSync(inflateSync(bytes)) : bytes);
      }
      end(undefined);
    };
    return reference;
  }
}
