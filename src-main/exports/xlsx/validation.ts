import { type Field, typeOf } from '../../../src-shared/fields/catalogue';
import { serialOf, sheetText } from './cells';

const TITLE_LIMIT = 32;
const MESSAGE_LIMIT = 255;
const BOUNDLESS = 1e15;

/** What a spreadsheet lets be typed in a column. */
export interface Restriction {
  type: 'list' | 'whole' | 'decimal' | 'date';
  formulas: (string | number)[];
  /** Without it, other input is let through. */
  refusal?: string;
}

/** The bounds that a spreadsheet can hold a field to. The import applies every rule. */
export function boundsOf(field: Field): Restriction | undefined {
  if (field.type === 'date') {
    const [min = 1, max = serialOf('9999-12-31') ?? 0] = [field.min, field.max].map((day) =>
      day === undefined || day === 'today' ? undefined : serialOf(day),
    );
    const limits = [field.min && `from ${field.min}`, field.max && `up to ${field.max}`].filter(Boolean).join(' ');
    return {
      type: 'date',
      formulas: [min, max],
      refusal: `Enter a date${limits ? ` ${limits}` : ', such as 2024-03-27'}.`,
    };
  }
  if (!typeOf(field).numeric || field.type === 'duration') return undefined;
  const usual = field.type === 'percent' ? { min: 0, max: 100 } : {};
  const { min = usual.min, max = usual.max } = field as { min?: number; max?: number };
  const limits = [min !== undefined && ` from ${min}`, max !== undefined && ` up to ${max}`].filter(Boolean).join('');
  const isWhole = field.type === 'integer';
  return {
    type: isWhole ? 'whole' : 'decimal',
    formulas: [min ?? -BOUNDLESS, max ?? BOUNDLESS],
    refusal: `Enter a ${isWhole ? 'whole ' : ''}number${limits}.`,
  };
}

const attribute = (name: string, text: string, limit: number): string =>
  ` ${name}="${sheetText(text.length > limit ? `${text.slice(0, limit - 1).replace(/\p{Cs}/u, '')}…` : text)}"`;

/** `prompt` shows while one of the cells is selected. */
export function validationXml(cells: string, title: string, prompt: string, restriction?: Restriction): string {
  const { type, formulas = [], refusal } = restriction ?? {};
  const attributes = [
    type ? ` type="${type}"` : '',
    // A date before 1900 or a very long number is text, and the user must be able to insist on it.
    type && type !== 'list' ? ' errorStyle="warning"' : '',
    refusal ? ` showErrorMessage="1"${attribute('error', refusal, MESSAGE_LIMIT)}` : '',
    prompt
      ? ` showInputMessage="1"${attribute('promptTitle', title, TITLE_LIMIT)}${attribute('prompt', prompt, MESSAGE_LIMIT)}`
      : '',
  ];
  const inner = formulas.map((formula, index) => `<formula${index + 1}>${formula}</formula${index + 1}>`);
  return `<dataValidation${attributes.join('')} allowBlank="1" sqref="${cells}">${inner.join('')}</dataValidation>`;
}
