import type { Field } from '../../../src-shared/fields/catalogue';
import { Looks } from './looks';
import type { Item } from './outline';
import type { QuestionType } from './question-types';
import type { Reading } from './reading';
import { resultType } from './result-type';
import { selectOf } from './selects';
import { cellIn, flagOf } from './sheets';
import { type Typed, typedOf } from './typed';
import { valueRules, withSelf } from './values';
import { textIn, wordingOf } from './wording';

/** A cell that holds yes, no or a condition. */
export function conditionIn(item: Item, column: string, { logic }: Reading): boolean | string {
  const text = cellIn(item.row, column);
  return flagOf(text) ?? logic.expression(text, item, column) ?? column === 'relevant';
}

export function visibleIfOf(item: Item, reading: Reading): string | undefined {
  const shown = !cellIn(item.row, 'relevant') || conditionIn(item, 'relevant', reading);
  return shown === true ? undefined : shown || 'false()';
}

/** A group or a repeat locks all that is in it. */
function lockOf(item: Item, reading: Reading): boolean | string {
  const locks = [...item.around, item].map((each) => conditionIn(each, 'read_only', reading)).filter(Boolean);
  return locks.includes(true) || (locks.length > 1 ? `(${locks.join(') or (')})` : (locks[0] ?? false));
}

function checksOf(item: Item, isShown: boolean, reading: Reading): Partial<Field> {
  const { row } = item;
  if (!isShown) {
    for (const column of ['required', 'constraint'].filter(
      (each) => cellIn(row, each) && !(each === 'required' && flagOf(cellIn(row, each)) === false),
    ))
      reading.findings.note(
        row,
        `${column === 'required' ? 'Being required' : 'The constraint'} is left out, since nobody sees this to mend it. A phone does not check it either.`,
      );
    return {};
  }
  const required = conditionIn(item, 'required', reading);
  const written = cellIn(row, 'constraint');
  const flag = written ? flagOf(written) : true;
  const test = flag === undefined ? reading.logic.expression(written, item, 'constraint') : !flag && 'false()';
  return {
    ...(typeof required === 'string' ? { requiredIf: required } : { required: required || undefined }),
    requiredMessage: required ? textIn(item, 'required_message', reading) : undefined,
    constraints: test ? [{ test, message: textIn(item, 'constraint_message', reading) }] : undefined,
  };
}

export function readQuestion(item: Item, type: QuestionType, reading: Reading): Field {
  const { row, key, name } = item;
  const { findings, outline } = reading;
  const looks = new Looks(row, findings);
  let typed: Typed =
    'list' in type ? selectOf(item, type, looks, reading) : typedOf(item, type.kind, type.word, looks, reading);
  const isCalculated = row.cells.has('calculation');
  // With nothing to show, a question that has a calculation is a calculation of that type.
  const isShown = typed.mode !== 'hidden' && !looks.has('hidden') && !(isCalculated && row.texts.size === 0);
  const lock = isShown && typed.type !== 'note' && lockOf(item, reading);
  const values = valueRules(item, typed, isShown && lock !== true && typed.mode !== 'read_only', reading);
  if (type.kind === 'calculate' && !isCalculated && !row.cells.has('default') && !row.cells.has('trigger'))
    findings.fault(row, 'This “calculate” has no calculation.');
  const source = values.compute ?? values.trigger?.compute;
  const isNumeric = (each: string): boolean =>
    ['integer', 'decimal', 'range'].includes(outline.named(each, item)[0]?.type.kind ?? '');
  if (type.kind === 'calculate' && source && values.default === undefined)
    typed = { type: resultType(source, isNumeric) };
  if (row.cells.has('choice_filter') && !('list' in type))
    findings.note(row, 'Only a question with choices takes a choice_filter, so it is left out.');
  if (row.cells.has('repeat_count')) findings.note(row, 'Only a repeat takes a repeat_count, so it is left out.');
  looks.noteTheRest();
  const visibleIf = visibleIfOf(item, reading);
  return {
    key,
    ...wordingOf(item, reading),
    ...typed,
    ...(key !== name && { originalName: name }),
    ...(!isShown && { mode: 'hidden' }),
    ...(typeof lock === 'string' ? { readOnlyIf: lock } : lock && { mode: 'read_only' }),
    visibleIf: visibleIf && withSelf(visibleIf, key),
    ...checksOf(item, isShown, reading),
    ...values,
  } as Field;
}
