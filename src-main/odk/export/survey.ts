import type { Field, FieldOf } from '../../../src-shared/fields/catalogue';
import { mostRows } from '../../../src-shared/fields/children';
import type { Label } from '../../../src-shared/profile/label';
import { fillPattern } from '../../../src-shared/profile/title';
import { counted, quoted } from '../../../src-shared/text/wording';
import type { EntityModel } from '../../profiles/entity-model';
import type { Group, Item, Question, Repeat } from '../layout';
import { boundsOf, type Check } from './bounds';
import { controlOf, isSlider } from './controls';
import type { Gaps } from './gaps';
import { asMarkdown, joinLabels, mapLabel, type Row } from './texts';
import { type Exported, Translator } from './translate';
import { calculationOf, startOf } from './values';
import { atom, call, joined, literal, operation, type XPath } from './xpath';

const ALWAYS_SHOWN = 'The phone always shows it, and does not require it.';
const TRUE = atom('yes');

type Gated = { label: Label; visibleIf?: string; subtypes?: string[] };

const hasRepeat = (items: Item[]): boolean =>
  items.some((item) => item.kind === 'repeat' || (item.kind === 'group' && hasRepeat(item.items)));
const named = ({ name }: { name: string }): XPath => atom(`\${${name}}`);
const isFilled = (question: Question): XPath => operation(named(question), '!=', literal(''));

function metadataType({ capture, type }: Field): string | undefined {
  const types = { opened: type === 'date' ? 'today' : 'start', saved: 'end', user: 'username', device: 'deviceid' };
  return capture && types[capture];
}

/** The rows of the survey sheet. */
export class Survey {
  private notes = 0;

  constructor(
    private readonly form: Exported,
    private readonly gaps: Gaps,
  ) {}

  /** With `isOpen`, a condition around the items was lost, so nothing in them can be required. */
  rowsOf(items: Item[], model: EntityModel, depth = 0, isOpen = false): Row[] {
    return items.flatMap((item): Row[] => {
      const at = new Translator(this.form, { model, depth, own: item.kind === 'group' ? undefined : item.field });
      if (item.kind !== 'group' && this.form.unsent.has(item.field)) return [];
      const relevant = this.gaps.attempt(model, item.kind === 'group' ? item.section : item.field, ALWAYS_SHOWN, () =>
        this.conditionsOf(item.kind === 'group' ? item.section : item.field, at),
      );
      const isLoose = isOpen || !relevant;
      if (item.kind === 'group') return this.group(item, relevant ?? [], at, isLoose);
      if (item.kind === 'repeat') return this.repeat(item, relevant ?? [], at, isLoose);
      const siblings = items.filter((each): each is Question => each.kind === 'question' && each.field === item.field);
      return [this.question(item, siblings, relevant ?? [], at, isLoose)];
    });
  }

  private conditionsOf({ visibleIf, subtypes = [] }: Gated, at: Translator): XPath[] {
    const chooser = at.site.model.entity.subtypeField ?? '';
    const isOne = (code: string): XPath =>
      operation(at.reference(chooser), '=', literal(at.namesOf(at.resolve(chooser).field)?.nameOf(code) ?? code));
    return [joined('or', subtypes.map(isOne)) ?? [], visibleIf ? at.condition(visibleIf) : []].flat();
  }

  /** Text for the phone, with the answers that it quotes under their names there. */
  private worded(text: Label | undefined, owner: Gated, at: Translator, formatted?: Label): Label | undefined {
    const answer = (key: string): string =>
      this.gaps.attempt(
        at.site.model,
        owner,
        'Its wording has “…” in the place of an answer.',
        () => at.reference(key).text,
      ) ?? '…';
    return text && mapLabel(asMarkdown(text, formatted), (each) => fillPattern(each, answer));
  }

  private group({ name, section, items }: Group, relevant: XPath[], at: Translator, isOpen: boolean): Row[] {
    const inner = this.rowsOf(items, at.site.model, at.site.depth + 1, isOpen);
    if (inner.length === 0) return [];
    // ODK Collect cannot show a repeat on one screen with other questions.
    const isScreen = (section.appearance === 'page' || section.appearance === 'tab') && !hasRepeat(items);
    const label = section.appearance === 'plain' ? undefined : this.worded(section.label, section, at);
    return [
      {
        type: 'begin_group',
        name,
        label,
        relevant: joined('and', relevant)?.text,
        appearance: isScreen ? 'field-list' : undefined,
      },
      ...inner,
      { type: 'end_group' },
    ];
  }

  private repeat(item: Repeat, relevant: XPath[], at: Translator, isOpen: boolean): Row[] {
    const field = item.field as FieldOf<'children'>;
    const { model } = at.site;
    const inner = this.rowsOf(item.items, item.model);
    const least = isOpen ? 0 : (field.minCount ?? Number(field.required === true));
    const most = field.appearance === 'single' || field.maxCount ? mostRows(field) : undefined;
    const { rowCount } = field;
    const count = rowCount
      ? this.gaps.attempt(model, field, 'On the phone, rows are added by hand.', () => at.result(rowCount))
      : least === most
        ? literal(least)
        : undefined;
    // pyxform would make a question of this name for a count that is not one.
    const spare = count &&
      this.form.layout.hasName(`${item.name}_count`) &&
      !/^\$\{[^{}]*\}$/.test(count.text) && { name: this.form.layout.spareName(`${item.name}_count`) };
    // A repeat takes no constraint, but nobody gets past a note that is required.
    const stop = (operator: string, bound: number, demand: string): Row => ({
      type: 'note',
      name: `generated_note_name_${(this.notes += 1)}`,
      label: this.worded(
        mapLabel(field.label, (text) => `${text}: ${demand}`),
        field,
        at,
      ),
      required: TRUE.text,
      relevant: joined('and', [...relevant, operation(call('count', named(item)), operator, literal(bound))])?.text,
    });
    return [
      ...(spare ? [{ type: 'calculate', ...spare, calculation: count.text }] : []),
      {
        type: 'begin_repeat',
        name: item.name,
        label: this.worded(field.label, field, at, field.formattedLabel),
        relevant: joined('and', relevant)?.text,
        repeat_count: spare ? named(spare).text : count?.text,
      },
      ...inner,
      { type: 'end_repeat' },
      ...(!count && least > 0 ? [stop('<', least, `Add at least ${counted(least, 'row')}.`)] : []),
      ...(!count && most !== undefined ? [stop('>', most, `Use at most ${counted(most, 'row')}.`)] : []),
    ];
  }

  private checksOf({ field, part }: Question, siblings: Question[], at: Translator): Row {
    const [start] = siblings;
    const checks: Check[] = isSlider(field) ? [] : boundsOf(field);
    if (part === 'end' && start)
      checks.push({
        test: operation(atom('.'), '>=', named(start)),
        message: 'The last day cannot be before the first.',
      });
    for (const { test, message } of field.constraints ?? []) {
      const consequence = `The phone does not check the rule ${quoted(test)}.`;
      const own = this.gaps.attempt(at.site.model, field, consequence, () =>
        part ? at.reference(field.key) : at.condition(test),
      );
      if (own && !part) checks.push({ test: own, message });
    }
    const messages = joinLabels(checks.flatMap(({ message }) => (message ? [message] : [])));
    return {
      constraint: joined(
        'and',
        checks.map(({ test }) => test),
      )?.text,
      constraint_message: this.worded(messages, field, at),
    };
  }

  private question(item: Question, siblings: Question[], relevant: XPath[], at: Translator, isOpen: boolean): Row {
    const { field, name, part } = item;
    const { model } = at.site;
    const calculation = calculationOf(field, at)?.text;
    const shown = joined('and', relevant)?.text;
    const metadata = metadataType(field);
    if (metadata) return { type: metadata, name };
    if (field.mode === 'hidden') {
      if (field.type === 'geometry' && !calculation) return { type: 'start-geopoint', name };
      const start = calculation ? { calculation } : startOf(field, name, at, this.gaps);
      return { type: start.calculation ? 'calculate' : 'hidden', name, relevant: shown, ...start };
    }
    const control = controlOf(item, siblings, at, this.gaps);
    if (control.type === 'calculate') return { name, relevant: shown, ...control };

    const rule = (source: string | undefined, consequence: string): XPath | undefined =>
      source === undefined ? undefined : this.gaps.attempt(model, field, consequence, () => at.condition(source));
    const demanded =
      isOpen || calculation || field.type === 'code'
        ? undefined
        : field.required
          ? TRUE
          : rule(field.requiredIf, 'The phone does not require it.');
    // The questions of one field depend on each other: a level on the one above, and a document's type on its file.
    const before = siblings[siblings.indexOf(item) - 1];
    const follows = before && (field.type === 'admin_unit' || field.type === 'documents' || part === 'end');
    const isNeeded = follows && part !== 'end' && (field.type !== 'admin_unit' || field.level !== undefined);
    const isFirst = item === siblings[0];
    return {
      name,
      label: this.worded(item.label, field, at, field.formattedLabel),
      ...(isFirst && {
        hint: this.worded(field.hint, field, at, field.formattedHint),
        guidance_hint: this.worded(field.description, field, at),
      }),
      ...control,
      required: isNeeded ? TRUE.text : isFirst ? demanded?.text : undefined,
      required_message: demanded && this.worded(field.requiredMessage, field, at),
      relevant: follows ? joined('and', [...relevant, isFilled(before)])?.text : shown,
      read_only:
        calculation || field.mode === 'read_only'
          ? TRUE.text
          : rule(field.readOnlyIf, 'The phone does not lock it.')?.text,
      ...this.checksOf(item, siblings, at),
      ...(calculation
        ? { calculation }
        : isFirst || (field.keep && follows)
          ? startOf(field, name, at, this.gaps)
          : {}),
    };
  }
}
