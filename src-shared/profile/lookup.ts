import { z } from 'zod';
import { fold } from '../text/fold';
import { labelSchema, textsOf } from './label';
import { keySchema } from './names';

const attributesSchema = z.record(z.string(), z.union([z.string(), z.number()]));

const optionSchema = z.strictObject({
  code: z.string().min(1).optional().describe('What records store. Without one, the first label is the code.'),
  label: labelSchema,
  parent: z.string().optional().describe('The code of the option that this one comes under, in a cascade.'),
  attributes: attributesSchema.optional().describe('Further columns, for option filters.'),
  otherAttributes: z
    .array(attributesSchema)
    .optional()
    .describe('A filter offers the option if any of these passes too.'),
  value: z.string().min(1).optional().describe('What expressions read, where several options must read alike.'),
  active: z.boolean().optional().describe('False retires the option: old records keep it, new ones cannot take it.'),
});

export const lookupSchema = z.strictObject({
  key: keySchema,
  label: labelSchema,
  options: z.array(
    optionSchema.transform(({ code, ...option }) => ({ code: code ?? textsOf(option.label)[0] ?? '', ...option })),
  ),
});

export type Lookup = z.output<typeof lookupSchema>;
export type Option = Lookup['options'][number];

/** A lookup's options, found in constant time. */
export class OptionIndex {
  private readonly byCode: Map<string, Option>;
  private byValue: Map<string, Option[]> | undefined;
  private byText: Map<string, Option[]> | undefined;

  constructor(readonly options: readonly Option[]) {
    this.byCode = new Map(options.map((option) => [option.code, option]));
  }

  get(code: string): Option | undefined {
    return this.byCode.get(code);
  }

  /** The options that expressions read as this, though it is not their code. */
  sharing(value: string): Option[] {
    if (!this.byValue) {
      this.byValue = new Map();
      for (const option of this.options) {
        if (option.value === undefined) continue;
        const alike = this.byValue.get(option.value);
        if (alike) alike.push(option);
        else this.byValue.set(option.value, [option]);
      }
    }
    return this.byValue.get(value) ?? [];
  }

  /** The option with exactly this code, or else all whose code or label reads the same. */
  match(text: string): Option[] {
    const exact = this.byCode.get(text);
    if (exact) return [exact];
    this.byText ??= this.indexTexts();
    return this.byText.get(fold(text.trim())) ?? [];
  }

  private indexTexts(): Map<string, Option[]> {
    const byText = new Map<string, Option[]>();
    for (const option of this.options) {
      for (const text of new Set([option.code, ...textsOf(option.label)].map((each) => fold(each.trim())))) {
        const alike = byText.get(text);
        if (alike) alike.push(option);
        else byText.set(text, [option]);
      }
    }
    return byText;
  }
}
