import { compileExpression, type Expression } from '../../src-shared/expressions/compile';
import { toAnswer, toBoolean } from '../../src-shared/expressions/convert';
import { fitValue } from '../../src-shared/fields/values';
import { propertyOf } from '../../src-shared/json';
import { memo } from '../../src-shared/memo';
import { type Label, labelIn } from '../../src-shared/profile/label';
import type { Option } from '../../src-shared/profile/lookup';
import { type Entity, sectionsAround } from '../../src-shared/profile/profile';
import { fillPattern } from '../../src-shared/profile/title';
import type { EntityModel } from '../profiles/entity-model';
import { NodeScope } from './expression-scope';
import type { FormState } from './form-state';
import type { RecordNode } from './record-node';
import type { Layer, Slot } from './slot';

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
];

const ruledKeys = memo(({ fields, context }: EntityModel) => {
  const quotes = (label: Label | undefined): boolean => labelIn(label, context.language).includes('${');
  return [...fields.values()]
    .filter(
      (field) => RULE_SETTINGS.some((name) => propertyOf(field, name)) || quotes(field.label) || quotes(field.hint),
    )
    .map(({ key }) => key);
});

const gatedSections = memo(({ entity, fields }: EntityModel) =>
  (entity.sections ?? [])
    .filter(({ visibleIf, subtypes }) => visibleIf ?? subtypes)
    .map((section) => ({
      section,
      keys: [...fields.values()].flatMap((field) =>
        sectionsAround(entity, field.section).includes(section) ? field.key : [],
      ),
    })),
);

/** Sets to work on one record what its profile says with no code: expressions, subtypes and cascades. */
export class ProfileRules {
  constructor(
    private readonly form: FormState,
    private readonly node: RecordNode,
  ) {}

  start(): void {
    const { node } = this;
    for (const { section, keys } of gatedSections(node.model))
      this.gate(
        section,
        keys.map((key) => node.slot(key)),
      );
    for (const key of ruledKeys(node.model)) {
      const slot = node.slot(key);
      this.gate(slot.field, [slot], slot);
      this.values(slot);
      this.checks(slot);
      this.options(slot);
      this.wording(slot);
    }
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

  private values(slot: Slot): void {
    const { field } = slot;
    const { model, stored } = this.node;
    const write = (source: string): void => {
      const answer = toAnswer(expressionIn(model.entity, source).evaluate(this.scope(slot, false)));
      this.form.write(slot, slot.canonical(fitValue(answer, field, model.context)));
    };
    const { compute, defaultFrom } = field;
    if (compute) return this.follow(() => write(compute), [slot]);
    let isDue = stored === null;
    if (!defaultFrom || !isDue) return;
    this.follow(() => {
      if (isDue && slot.input === null) write(defaultFrom);
      isDue = false;
    }, [slot]);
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
      return { violation: broken && this.filled(message, scope) };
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
      only((option) => {
        scope.option = option;
        return this.test(optionFilter, scope);
      }),
    );
  }

  /** A label or hint can quote an answer as `${key}`. */
  private wording(slot: Slot): void {
    for (const setting of ['label', 'hint'] as const) {
      const text = labelIn(slot.field[setting], this.node.model.context.language);
      if (text.includes('${')) this.layer([slot], () => ({ [setting]: this.filled(text, this.scope()) }));
    }
  }

  private filled(text: string, scope: NodeScope): string {
    return fillPattern(text, (key) => scope.text(key) ?? `\${${key}}`);
  }
}
