import { compileExpression, type Expression, ExpressionError } from '../expressions/compile';
import type { Field } from '../fields/catalogue';
import { partSources } from '../fields/code';
import { quoted } from '../text/wording';
import type { Path, ProfileIssue } from './issue';
import { type Entity, holderOf, isActive, type Profile, sectionsAround } from './profile';
import { resolveName } from './resolve-name';

/** One field's value depends on another's. */
interface Edge {
  to: Field;
  path: Path;
  position?: number;
}

const at = (position: number | undefined): string => (position === undefined ? '' : `At character ${position + 1}: `);

/** Syntax errors, unknown fields and cycles, each with its position. */
export function checkExpressions(profile: Profile): ProfileIssue[] {
  const checker = new Checker(profile);
  profile.entities.forEach((entity, index) => isActive(entity) && checker.checkEntity(entity, ['entities', index]));
  return checker.issues.length > 0 ? checker.issues : findCycle(checker.edges);
}

class Checker {
  readonly issues: ProfileIssue[] = [];
  readonly edges = new Map<Field, Edge[]>();

  constructor(private readonly profile: Profile) {}

  checkEntity(entity: Entity, path: Path): void {
    const named = (key: string | undefined, where: Path): Edge[] =>
      entity.fields.flatMap((to) => (to.key === key ? [{ to, path: where }] : []));
    const gates = (item: { visibleIf?: string; subtypes?: string[] }, where: Path): Edge[] => [
      ...this.read(entity, item.visibleIf, [...where, 'visibleIf']),
      ...(item.subtypes ? named(entity.subtypeField, [...where, 'subtypes']) : []),
    ];
    const sections = new Map(
      entity.sections?.map((section, index) => [section, gates(section, [...path, 'sections', index])]),
    );
    const holder = holderOf(this.profile, entity.key)?.field;

    entity.fields.forEach((field, index) => {
      if (!isActive(field)) return;
      const here = [...path, 'fields', index];
      // These do not hold a value to others, so they can read any field, also their own.
      for (const setting of ['requiredIf', 'readOnlyIf', 'defaultFrom'] as const)
        this.read(entity, field[setting], [...here, setting]);
      for (const key of field.trigger?.fields ?? []) this.read(entity, `\${${key}}`, [...here, 'trigger']);
      this.read(entity, field.trigger?.compute, [...here, 'trigger']);
      if (field.type === 'children') this.read(entity, field.rowCount, [...here, 'rowCount']);
      if (field.type === 'combobox') this.read(entity, field.optionsFrom, [...here, 'optionsFrom']);
      field.constraints?.forEach(({ test }, number) => this.read(entity, test, [...here, 'constraints', number]));
      const { optionFilter, parentField } =
        field.type === 'choice' || field.type === 'multi_choice'
          ? field
          : { optionFilter: undefined, parentField: undefined };
      // A filter only ever clears, so two choices can exclude each other.
      this.read(entity, optionFilter, [...here, 'optionFilter'], { columns: true });
      this.edges.set(field, [
        ...gates(field, here),
        ...sectionsAround(entity, field.section).flatMap((section) => sections.get(section) ?? []),
        ...this.read(entity, field.compute, [...here, 'compute'], { self: field }),
        ...named(parentField, [...here, 'parentField']),
        ...(field.type === 'code' ? partSources(field.parts).flatMap((key) => named(key, [...here, 'parts'])) : []),
        ...(holder ? [{ to: holder, path: here }] : []),
      ]);
    });
  }

  private read(
    entity: Entity,
    source: string | undefined,
    path: Path,
    may: { columns?: boolean; self?: Field } = {},
  ): Edge[] {
    const refuse = (position: number, message: string): [] => {
      this.issues.push({ path, message: at(position) + message });
      return [];
    };
    if (source === undefined) return [];
    let expression: Expression;
    try {
      expression = compileExpression(source);
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      return refuse(error.position, error.message);
    }
    if (may.self && expression.usesSelf)
      refuse(
        Math.max(0, source.search(/(?<![\d.])\.(?![\d.])|current\(/)),
        'A computed field cannot read its own value, but through once().',
      );
    for (const { name, position } of may.columns ? [] : expression.columns)
      refuse(position, `Write a field as \${${name}}, and text in quotes.`);
    for (const { name, position } of expression.lookups) {
      if (!this.profile.lookups.some(({ key }) => key === name))
        refuse(position, `There is no lookup ${quoted(name)}.`);
    }
    return [...expression.references, ...expression.rowFields].flatMap((mention) => {
      const { name, position } = mention;
      const found = resolveName(this.profile, entity, name);
      if (!found) return refuse(position, `There is no field ${quoted(name)}.`);
      // A row may build on the row before it, as a running total does.
      const isInChosenRow =
        expression.rowFields.includes(mention) || /indexed-repeat\s*\(\s*$/.test(source.slice(0, position));
      const isAmongOwnRows = found.down.length === 0 && holderOf(this.profile, found.entity.key);
      return isInChosenRow && isAmongOwnRows ? [] : [{ to: found.field, path, position }];
    });
  }
}

/** A depth-first walk with a stack of its own, since a chain can be as long as a form. */
function findCycle(edges: Map<Field, Edge[]>): ProfileIssue[] {
  const done = new Set<Field>();
  for (const start of edges.keys()) {
    const trail = [{ field: start, rest: [...(edges.get(start) ?? [])] }];
    const onTrail = new Set([start]);
    for (let top = trail.at(-1); top; top = trail.at(-1)) {
      const edge = top.rest.shift();
      if (!edge) {
        done.add(top.field);
        onTrail.delete(top.field);
        trail.pop();
      } else if (onTrail.has(edge.to)) {
        const loop = trail.slice(trail.findIndex(({ field }) => field === edge.to)).map(({ field }) => field.key);
        return [
          {
            path: edge.path,
            message: `${at(edge.position)}These fields depend on each other in a circle: ${[...loop, edge.to.key].join(' → ')}.`,
          },
        ];
      } else if (!done.has(edge.to)) {
        onTrail.add(edge.to);
        trail.push({ field: edge.to, rest: [...(edges.get(edge.to) ?? [])] });
      }
    }
  }
  return [];
}
