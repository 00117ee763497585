import { compileExpression, type Expression } from '../../src-shared/expressions/compile';
import { isEmpty, toAnswer, toBoolean, toNumber, toText, toValues } from '../../src-shared/expressions/convert';
import { fitValue } from '../../src-shared/fields/values';
import { type Json, propertyOf, sameJson } from '../../src-shared/json';
import { memo } from '../../src-shared/memo';
import { labelIn } from '../../src-shared/profile/label';
import type { Option } from '../../src-shared/profile/lookup';
import { type Entity, type Section, sectionsAround } from '../../src-shared/profile/profile';
import { quoted } from '../../src-shared/text/wording';
import type { EntityModel } from '../profiles/entity-model';
import { capture } from './captures';
import { NodeScope, rowsOfOption } from './expression-scope';
import type { FormState } from './form-state';
import type { RecordNode } from './record-node';
import { followRowCount } from './row-count';
import type { Layer, Slot } from './slot';
import { worded, wordingOf } from './wording-rules';

/** An entity never changes, so its expressions are compiled once and live as long as it does. */
const expressionsOf = memo((_entity: Entity) => new Map<string, Expression>());

function expressionIn(entity: Entity, source: string): Expression {
  const known = expressionsOf(entity);
  let expression = known.get(source);
  if (!expression) known.set(source, (expression = compileExpression(source)));
  return expression;
}

const RULE_SETTINGS = [
  'visibleIf',
  'subtypes',
  'compute',
  'defaultFrom',
  'requiredIf',
  'readOnlyIf',
  'constraints',
  'parentField',
  'optionFilter',
  'optionsFrom',
  'trigger',
  'capture',
  'rowCount',
];

const ruledKeys = memo(({ fields }: EntityModel) =>
  [...fields.values()].filter((field) => RULE_SETTINGS.some((name) => propertyOf(field, name))).map(({ key }) => key),
);

const gatedSections = memo(({ entity, fields }: EntityModel) => {
  const gated = new Map(
    (entity.sections ?? [])
      .filter(({ visibleIf, subtypes }) => visibleIf ?? subtypes)
      .map((section): [Section, string[]] => [section, []]),
  );
  for (const { key, section } of gated.size > 0 ? fields.values() : [])
    for (const around of sectionsAround(entity, section)) gated.get(around)?.push(key);
  return gated;
});

/** Sets to work on one record what its profile says with no code: expressions, subtypes and cascades. */
export class ProfileRules {
  private before: Map<Slot, { typing: object; held: Json }> | undefined;

  constructor(
    private readonly form: FormState,
    private readonly node: RecordNode,
  ) {}

  start(): void {
    const { node } = this;
    for (const [section, keys] of gatedSections(node.model))
      this.gate(
        section,
        keys.map((key) => node.slot(key)),
      );
    for (const key of ruledKeys(node.model)) {
      const slot = node.slot(key);
      this.gate(slot.field, [slot], slot);
      this.values(slot);
      this.trigger(slot);
      this.checks(slot);
      this.options(slot);
      this.rowOptions(slot);
    }
    for (const [key, wording] of wordingOf(node.model))
      this.layer([node.slot(key)], () => worded(wording, this.scope()));
  }

  private scope(slot?: Slot, followed = true): NodeScope {
    return new NodeScope(this.form.derivations, this.node, slot && { slot, followed });
  }

  private test(source: string, scope: NodeScope): boolean {
    return toBoolean(expressionIn(this.node.model.entity, source).evaluate(scope));
  }

  private follow(run: () => void, decides: Slot[] = []): void {
    this.form.derivations.add({ run, alive: () => this.node.alive }, decides);
  }

  /** Keeps a layer on `slots` up to date. */
  private layer(slots: Slot[], work: () => Layer, decides: Slot[] = []): void {
    this.follow(() => {
      const layer = work();
      for (const slot of slots) this.form.override(slot, work, layer);
    }, decides);
  }

  private gate({ visibleIf, subtypes }: { visibleIf?: string; subtypes?: string[] }, slots: Slot[], own?: Slot): void {
    const chooser = this.node.slots.get(this.node.model.entity.subtypeField ?? '');
    const scope = this.scope(own, false);
    if (visibleIf) this.layer(slots, () => ({ visible: this.test(visibleIf, scope) }), slots);
    if (subtypes && chooser)
      this.layer(
        slots,
        () => ({ visible: subtypes.includes(String(this.form.derivations.read(chooser).value)) }),
        slots,
      );
  }

  /** What a field held before the answer that is being typed, or `once(${name})` would keep its first letter. */
  private heldBefore(slot: Slot): Json {
    const { typing } = this.form;
    if (!typing || typing.slot === slot) return slot.held;
    const before = this.before?.get(slot);
    if (before?.typing === typing) return before.held;
    (this.before ??= new Map()).set(slot, { typing, held: slot.held });
    return slot.held;
  }

  private write(slot: Slot, source: string): void {
    const { entity, context } = this.node.model;
    const scope = new NodeScope(this.form.derivations, this.node, {
      slot,
      followed: false,
      held: this.heldBefore(slot),
    });
    const answer = toAnswer(expressionIn(entity, source).evaluate(scope));
    this.form.write(slot, slot.canonical(slot.amongOffered(fitValue(answer, slot.field, context))));
  }

  private values(slot: Slot): void {
    const { field } = slot;
    const { model, stored } = this.node;
    const { compute, defaultFrom } = field;
    if (field.type === 'children' && field.rowCount) {
      const count = expressionIn(model.entity, field.rowCount);
      return followRowCount(this.form, slot, () => toNumber(count.evaluate(this.scope())));
    }
    if (compute) return this.follow(() => this.write(slot, compute), [slot]);
    let isDue = stored === null;
    if (isDue && field.capture && field.capture !== 'saved') return capture(this.form, slot);
    if (!defaultFrom || !isDue) return;
    this.follow(() => {
      if (isDue && slot.input === null) this.write(slot, defaultFrom);
      isDue = false;
    }, [slot]);
  }

  /** Opening a record sets off no trigger, and neither does hiding or showing a field. */
  private trigger(slot: Slot): void {
    const { trigger, compute } = slot.field;
    if (!trigger || compute) return;
    let seen: Map<Slot, Json> | undefined;
    this.follow(() => {
      const before = seen;
      seen = new Map(trigger.fields.flatMap((key) => this.scope().slots(key)).map((source) => [source, source.input]));
      if (!before || [...seen].every(([source, input]) => sameJson(input, before.get(source) ?? null))) return;
      this.form.later(slot, () => (trigger.compute ? this.write(slot, trigger.compute) : this.form.write(slot, null)));
    });
  }

  private checks(slot: Slot): void {
    const { requiredIf, readOnlyIf, constraints } = slot.field;
    const scope = this.scope(slot);
    if (requiredIf) this.layer([slot], () => ({ required: this.test(requiredIf, scope) || undefined }));
    if (readOnlyIf) this.layer([slot], () => ({ enabled: !this.test(readOnlyIf, scope) }));
    if (!constraints) return;
    this.layer([slot], () => {
      // As in ODK, an empty field breaks no constraint.
      const broken =
        this.form.derivations.read(slot).value === null
          ? undefined
          : constraints.find(({ test }) => !this.test(test, scope));
      const message = labelIn(broken?.message, this.node.model.context.language) || 'This value is not allowed.';
      return { violation: broken && scope.filled(message) };
    });
  }

  private options(slot: Slot): void {
    const { field } = slot;
    if (field.type !== 'choice' && field.type !== 'multi_choice') return;
    const { optionFilter } = field;
    const parent = this.node.slots.get(field.parentField ?? '');
    const only = (fits: (option: Option) => boolean): Layer => {
      const { options } = this.node.model.context.options(field.lookup);
      return { options: new Set(options.filter(fits).map(({ code }) => code)) };
    };
    if (parent) {
      this.layer([slot], () => {
        const chosen = parent.codesIn(this.form.derivations.read(parent).value);
        return only((option) => option.parent === undefined || chosen.includes(option.parent));
      });
    }
    if (!optionFilter) return;
    const scope = this.scope(slot, false);
    this.layer([slot], () =>
      only((option) =>
        rowsOfOption(option).some((row) => {
          scope.option = row;
          return this.test(optionFilter, scope);
        }),
      ),
    );
  }

  /** Text that is chosen among the answers of rows. */
  private rowOptions(slot: Slot): void {
    const source = slot.field.type === 'combobox' && slot.field.optionsFrom;
    if (!source) return;
    const scope = this.scope(slot, false);
    this.layer([slot], () => {
      const answers = toValues([expressionIn(this.node.model.entity, source).evaluate(scope)]);
      const options = new Set(answers.filter((answer) => !isEmpty(answer)).map(toText));
      const { value } = this.form.derivations.read(slot);
      const isStray = value !== null && !options.has(String(value));
      return { options, violation: isStray ? `${quoted(String(value))} is not one of the options.` : undefined };
    });
  }
}
