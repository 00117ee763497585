import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { packRows, unpackRows } from './packed-rows';

it('gives back any rows as they were, also after the journey to another thread', async () => {
  const cell = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('\ud83d', undefined, null, 1.5, true, { $error: '#REF!' }),
  );
  await fc.assert(
    fc.property(fc.array(fc.option(fc.array(cell))), (rows) => {
      expect(unpackRows(structuredClone(packRows(rows)))).toEqual(rows);
    }),
  );
});
