import { typeOf } from '../../src-shared/fields/catalogue';
import { textOf } from '../../src-shared/fields/values';
import { valueAt } from '../../src-shared/json';
import type { Comparison } from '../../src-shared/operations/review';
import { captionIn } from '../../src-shared/profile/label';
import type { EntityModel } from '../profiles/entity-model';
import type { Workspace } from '../workspace/workspace';

const TEXT_LIMIT = 300;

/** Records side by side, in the fields that any of them has filled in. */
export function compareRecords({ records, changes }: Workspace, model: EntityModel, ids: string[]): Comparison {
  const { context } = model;
  const compared = ids.map((id) => records.get(model, id));
  const fields = [...model.fields.values()].flatMap((field) => {
    const texts = compared.map(({ values }) => textOf(valueAt(values, field.key), field, context));
    if (field.mode === 'hidden' || typeOf(field).secret || !texts.some(Boolean)) return [];
    return {
      label: captionIn(field.label, context.language),
      texts: texts.map((text) => (text.length > TEXT_LIMIT ? `${text.slice(0, TEXT_LIMIT)}…` : text)),
      differs: new Set(texts).size > 1,
    };
  });
  return {
    fields,
    records: compared.map(({ id, title }) => {
      const [first] = changes.ofRecord(id);
      const linkedFrom = new Set(records.indexes.backlinks(id).map(({ source }) => source)).size;
      return { id, title, entered: first ? { by: first.author, at: first.at } : null, linkedFrom };
    }),
  };
}
