import { inChunks } from './chunks';
import { jsonValues } from './columns';
import type { Source, Writer } from './source';

function* objects(source: Source): Generator<string> {
  for (const { id, parent, values } of source.records())
    yield JSON.stringify({ id, ...(parent !== null && { parent }), values: jsonValues(source, values) });
}

/** A JSON array with one item a line. */
export function* jsonArray(items: Iterable<string>): Generator<string> {
  let isFirst = true;
  for (const item of items) {
    yield `${isFirst ? '[' : ','}\n${item}`;
    isFirst = false;
  }
  yield isFirst ? '[]\n' : '\n]\n';
}

function* jsonLines(source: Source): Generator<string> {
  for (const object of objects(source)) yield `${object}\n`;
}

export const writeJson: Writer = (source) => inChunks(jsonArray(objects(source)));
export const writeJsonLines: Writer = (source) => inChunks(jsonLines(source));
