import { toYesNo } from '../../../src-shared/expressions/convert';
import { parse } from '../../../src-shared/expressions/parse';
import type { Call, Syntax } from '../../../src-shared/expressions/syntax';
import { type Field, typeOf } from '../../../src-shared/fields/catalogue';
import { labelIn } from '../../../src-shared/profile/label';
import { type Resolved, resolveName } from '../../../src-shared/profile/resolve-name';
import { quoted } from '../../../src-shared/text/wording';
import type { EntityModel } from '../../profiles/entity-model';
import type { FormLayout } from '../layout';
import { type ChoiceNames, optionNames, unitNames } from '../names';
import { Inexpressible } from './gaps';
import type { Lists } from './lists';
import { translateCall } from './translate-calls';
import { type Tested, translatePath } from './translate-paths';
import { atom, call, joined, literal, operation, type XPath } from './xpath';

/** A phone holds something else for these than Fieldstone does, so it can tell only whether they are filled in. */
const OPAQUE = ['link', 'user', 'tags', 'json', 'rich_text', 'comments', 'documents', 'signature'];

/** What all expressions of one export share. */
export interface Exported {
  layout: FormLayout;
  lists: Lists;
  /** The fields that the phone's form lacks. */
  unsent: ReadonlySet<Field>;
  isTranslated: boolean;
}

/** Where an expression stands. */
export interface Site {
  model: EntityModel;
  own?: Field;
  /** How many groups lie between it and its record. */
  depth: number;
  /** The lookup that it filters, or the rows that a predicate is testing. */
  tested?: Tested;
}

const isBlank = (syntax: Syntax): boolean => syntax.kind === 'literal' && syntax.value === '';

/** Rewrites one of a profile's expressions so that a phone gets the same result from it. */
export class Translator {
  constructor(
    readonly form: Exported,
    readonly site: Site,
  ) {}

  condition(source: string): XPath {
    return this.test(parse(source));
  }

  /** As a value of the field that the expression belongs to. */
  result(source: string): XPath {
    return this.valueFor(parse(source), this.site.own);
  }

  testing(tested: Tested): Translator {
    return new Translator(this.form, { ...this.site, tested });
  }

  resolve(name: string): Resolved {
    const { profile, entity, context } = this.site.model;
    const found = resolveName(profile, entity, name);
    if (found && !this.form.unsent.has(found.field) && this.form.layout.wholeName(found.entity.key, name)) return found;
    throw new Inexpressible(
      `It reads ${quoted(labelIn(found?.field.label ?? name, context.language))}, which the phone does not have as one answer.`,
    );
  }

  reference(name: string): XPath {
    return atom(`\${${this.form.layout.wholeName(this.resolve(name).entity.key, name)}}`);
  }

  /** The field whose value a piece of syntax is. */
  fieldOf(syntax: Syntax): Field | undefined {
    const { own, tested } = this.site;
    if (syntax.kind === 'self') return syntax.inRow ? (tested?.kind === 'rows' ? tested.field : undefined) : own;
    const isName = syntax.kind === 'field' || (syntax.kind === 'name' && tested?.kind === 'rows');
    return isName ? this.resolve(syntax.name).field : undefined;
  }

  namesOf(field: Field | undefined): ChoiceNames | undefined {
    const { context } = this.site.model;
    const lookup = field && typeOf(field).choices?.lookup(field);
    return field?.type === 'admin_unit'
      ? unitNames(context.units())
      : lookup
        ? optionNames(context.options(lookup))
        : undefined;
  }

  /** For a place that wants true or false. */
  test(syntax: Syntax): XPath {
    const field = this.fieldOf(syntax);
    if (field?.type === 'yes_no') return operation(this.raw(syntax), '=', literal('yes'));
    // To Enketo, an answer that is empty or zero is still there, and so true.
    if (!field || field.type === 'children' || (syntax.kind === 'field' && this.resolve(syntax.name).down.length > 0))
      return this.raw(syntax);
    return typeOf(field).numeric
      ? call('boolean', call('number', this.raw(syntax)))
      : operation(this.raw(syntax), '!=', literal(''));
  }

  /** For a place that wants a number or a text. */
  value(syntax: Syntax, wanted: 'number' | 'text' = 'text'): XPath {
    const field = this.fieldOf(syntax);
    const isOpaque = field && (OPAQUE.includes(field.type) || (field.type === 'geometry' && field.notation !== 'odk'));
    if (isOpaque) {
      const label = quoted(labelIn(field.label, this.site.model.context.language));
      throw new Inexpressible(`It reads ${label}, which a phone holds in another form.`);
    }
    const raw = this.raw(syntax);
    if (field?.type !== 'yes_no') return raw;
    const [yes, no] = wanted === 'number' ? [1, 0] : ['true', 'false'];
    const is = (name: string): XPath => operation(raw, '=', literal(name));
    return call('if', is('yes'), literal(yes), call('if', is('no'), literal(no), literal('')));
  }

  /** For a place that is compared with the field, or stored in it. */
  valueFor(syntax: Syntax, field: Field | undefined): XPath {
    const names = this.namesOf(field);
    if (!names && field?.type !== 'yes_no')
      return this.value(syntax, field && typeOf(field).numeric ? 'number' : 'text');
    if (syntax.kind === 'call' && syntax.name === 'if' && syntax.args[0])
      return call('if', this.test(syntax.args[0]), ...syntax.args.slice(1).map((each) => this.valueFor(each, field)));
    const { tested } = this.site;
    if (names && syntax.kind === 'name' && tested?.kind === 'list')
      this.form.lists.noteCodes(tested.lookup, syntax.name, names);
    if (names)
      return syntax.kind === 'literal' && typeof syntax.value === 'string'
        ? literal(names.nameOf(syntax.value))
        : this.value(syntax);
    if (isBlank(syntax) || this.fieldOf(syntax)?.type === 'yes_no') return this.raw(syntax);
    const fixed =
      syntax.kind === 'literal'
        ? toYesNo(syntax.value)
        : syntax.kind === 'call' && /^(?:true|false)$/.test(syntax.name)
          ? syntax.name === 'true'
          : null;
    if (fixed !== null) return literal(fixed ? 'yes' : 'no');
    return syntax.kind === 'literal' ? this.raw(syntax) : call('if', this.test(syntax), literal('yes'), literal('no'));
  }

  /** As the phone holds it. */
  raw(syntax: Syntax): XPath {
    switch (syntax.kind) {
      case 'literal':
        return literal(syntax.value);
      case 'self':
        return atom(this.site.tested && !syntax.inRow ? 'current()' : '.');
      case 'negate':
        // Enketo cannot read a sign before a question.
        return syntax.operand.kind === 'literal' && typeof syntax.operand.value === 'number'
          ? literal(-syntax.operand.value)
          : operation(literal(0), '-', this.value(syntax.operand, 'number'));
      case 'and':
      case 'or':
        return (
          joined(
            syntax.kind,
            syntax.operands.map((each) => this.test(each)),
          ) ?? literal('')
        );
      case 'union':
        throw new Inexpressible('ODK Collect cannot join sets of rows with “|”.');
      case 'chain':
        return this.chain(syntax);
      case 'call':
        return translateCall(syntax as Call, this);
      default:
        return translatePath(syntax, this);
    }
  }

  private chain({ first, rest }: Extract<Syntax, { kind: 'chain' }>): XPath {
    const [link, more] = rest;
    if (!link || more || !['=', '!='].includes(link.operator))
      return rest.reduce(
        (left, { operator, operand }) => operation(left, operator, this.value(operand, 'number')),
        this.value(first, 'number'),
      );
    const side = (own: Syntax, other: Syntax): XPath => {
      const { tested } = this.site;
      const field = this.fieldOf(own);
      const otherField = this.fieldOf(other);
      if (field && (isBlank(other) || field.type === 'yes_no')) return this.raw(own);
      if (
        tested?.kind === 'list' &&
        other.kind === 'name' &&
        other.name === 'name' &&
        own.kind === 'literal' &&
        typeof own.value === 'string'
      )
        return literal(optionNames(this.site.model.context.options(tested.lookup)).nameOf(own.value));
      return otherField ? this.valueFor(own, otherField) : this.value(own);
    };
    return operation(side(first, link.operand), link.operator, side(link.operand, first));
  }
}
