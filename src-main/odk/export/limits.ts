import type { Field } from '../../../src-shared/fields/catalogue';
import { WGS_84 } from '../../../src-shared/geometry/shape';
import { type EntityModel, entityLabel } from '../../profiles/entity-model';
import type { Workspace } from '../../workspace/workspace';
import type { Gaps } from './gaps';

const AT_IMPORT = 'It is checked when the submissions are imported.';

/** What a phone does less well than the form here, whatever the field's expressions are. */
function limitsOf(field: Field, model: EntityModel): (string | false | undefined)[] {
  switch (field.type) {
    case 'link': {
      const target = model.related(field.entity);
      return [
        `A phone has no ${target ? entityLabel(target) : 'other'} records to choose from. It asks for text, in which the import looks for a record’s name, code or unique value.`,
        field.prefill && 'The phone copies nothing from the chosen record.',
      ];
    }
    case 'user':
      return ['A phone has no list of users. It asks for a name, which the import looks up.'];
    case 'geometry':
      return [
        field.srid !== WGS_84 && `A phone records in WGS 84, and the import converts that to EPSG:${field.srid}.`,
        field.shape.startsWith('multi') && 'A phone records a shape of one part.',
        field.overlap && field.overlap !== 'allow' && `A phone cannot tell whether shapes overlap. ${AT_IMPORT}`,
      ];
    case 'photo':
    case 'file':
    case 'documents':
      return [field.maxCount !== 1 && 'A phone takes one file here, and not several.'];
    case 'code':
      return [field.editable && 'A phone draws no code. Where none is typed, the import draws one.'];
    case 'children':
      return [
        field.preload && 'A phone does not make the rows from the chosen record.',
        field.requiredIf && `A phone cannot require rows on a condition. ${AT_IMPORT}`,
      ];
    case 'secret':
      return ['The answer is masked on the phone, but the server shows it to whoever may see submissions.'];
    case 'combobox':
      return [!field.optionsFrom && (field.lookup ?? field.suggestions) && 'A phone makes no suggestions.'];
    case 'tags':
      return ['A phone asks for one text, in which semicolons part the tags.'];
    case 'rich_text':
    case 'json':
    case 'comments':
      return ['A phone asks for plain text.'];
    default:
      return [];
  }
}

/** Lists the rules of an entity that no cell of an XLSForm can hold. */
export function noteLimits(workspace: Workspace, model: EntityModel, unsent: ReadonlySet<Field>, gaps: Gaps): void {
  const { guests, absent } = workspace.extensions.guestsFor(model, { name: '' });
  for (const guest of guests) guest.close();
  for (const file of new Set([...guests.map((guest) => guest.file), ...absent]))
    gaps.add(
      model,
      null,
      `The extension ${file} is code, which a phone cannot run. Its rules apply when the submissions are imported.`,
    );
  if (model.entity.tenureRoles)
    gaps.add(
      model,
      null,
      'A phone cannot check shares and periods of tenure. They are checked when the submissions are imported.',
    );
  for (const field of model.fields.values()) {
    const unique = field.unique && `A phone cannot tell whether another record has the value. ${AT_IMPORT}`;
    for (const message of unsent.has(field) ? [] : [...limitsOf(field, model), unique])
      if (message) gaps.add(model, field, message);
  }
}
