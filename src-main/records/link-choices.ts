import type { Json } from '../../src-shared/json';
import type { OutputOf } from '../../src-shared/operations/table';
import { fold } from '../../src-shared/text/fold';
import type { Lists } from '../lists/lists';
import { type EntityModel, fieldOf } from '../profiles/entity-model';
import { detailOf, nameOf } from './directory';
import { linkFilter } from './link-filter';

const SHOWN = 30;
const RANKED = 500;

/** The records that a link field offers for what is typed. Those whose own name matches come first. */
export async function linkChoices(
  lists: Lists,
  model: EntityModel,
  key: string,
  search: string,
  narrowedBy: Json,
): Promise<OutputOf<'records.choices'>> {
  const field = fieldOf(model, key);
  const target = field.type === 'link' && model.related(field.entity);
  if (!target) return { choices: [], more: false };
  const filter = linkFilter(field, target, narrowedBy);
  const wanted = fold(search.trim());
  const { rows } = await lists.page(
    target,
    { search, filters: filter ? [filter] : [] },
    0,
    wanted ? RANKED : SHOWN + 1,
  );
  const found = rows.map(({ id, values }) => {
    const name = nameOf(target, field, values);
    return { id, name, detail: detailOf(target, values, name) };
  });
  const rank = ({ name, detail }: (typeof found)[number]): number => {
    const texts = [fold(name), fold(detail)];
    if (texts.includes(wanted)) return 0;
    return wanted.split(/\s+/).every((word) => ` ${texts.join(' ')}`.includes(` ${word}`)) ? 1 : 2;
  };
  return {
    choices: (wanted ? found.toSorted((a, b) => rank(a) - rank(b)) : found).slice(0, SHOWN),
    more: found.length > SHOWN,
  };
}
