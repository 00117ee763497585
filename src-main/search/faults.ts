import { counted } from '../../src-shared/text/wording';
import { type Database, prepared } from '../store/database';
import { eachPlace } from './page-format';
import { endOf, fillRuns, segmentsOf } from './segments';

/** What is wrong with an entity's search index. `RecordStore.reindex` mends all of it. */
export function searchIndexFaults(database: Database, entity: number): string[] {
  const segments = segmentsOf(database, entity);
  const indexed = new Uint8Array(endOf(segments));
  const pages = prepared<Buffer>(database, 'SELECT data FROM search_pages WHERE segment = ?').pluck();
  let damaged = 0;
  for (const segment of segments) {
    fillRuns(indexed, segment, 2);
    for (const page of pages.iterate(segment.num)) {
      let isSound = page[0] === 0;
      eachPlace(page, (num, position) => (isSound &&= indexed[num] === 2 && position > 0));
      damaged += Number(!isSound);
    }
    fillRuns(indexed, segment, 1);
  }
  const others = `SELECT num FROM records WHERE entity = @entity
    AND num NOT IN (SELECT record FROM search_recent WHERE entity = @entity)`;
  let missing = 0;
  for (const num of prepared<number>(database, others).pluck().iterate({ entity })) missing += Number(!indexed[num]);
  return [
    ...(damaged > 0 ? [`The search index has ${counted(damaged, 'damaged page')}.`] : []),
    ...(missing > 0 ? [`The search index lacks ${counted(missing, 'record')}.`] : []),
  ];
}
