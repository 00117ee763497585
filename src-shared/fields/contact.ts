import { z } from 'zod';
import { asciiDigits, PLAIN_ASCII } from '../text/fold';
import { fieldSchemaOf, type FieldType, Unreadable } from './field-type';
import { readText } from './text';

export const emailSchema = fieldSchemaOf('email', {});
export const phoneSchema = fieldSchemaOf('phone', {});
export const urlSchema = fieldSchemaOf('url', {});

/** Text that must have a certain form. */
function shapedText(name: string, fits: (text: string) => boolean, advice: string): FieldType<unknown, string> {
  return {
    name,
    parse: readText,
    validate: (value) => (fits(value) ? null : advice),
    format: (value) => value,
    typescript: () => 'string',
  };
}

const address = z.email({ pattern: /^[^\s@",;<>]{1,64}@(?:[\p{L}\p{M}\p{N}-]{1,63}\.){1,8}[\p{L}\p{M}]{2,63}$/u });
const webAddress = z.url({ protocol: /^https?$/ });

export const email = shapedText(
  'Email',
  (text) => address.safeParse(text).success,
  'Enter an email address, such as name@example.org.',
);

export const url = shapedText(
  'Web address',
  (text) => !/\s/.test(text) && webAddress.safeParse(text).success,
  'Enter a web address that starts with https:// or http://.',
);

/** Kept as written. Numbering plans differ too much to check more than the count of digits. */
export const phone: FieldType<unknown, string> = {
  ...shapedText(
    'Phone',
    (text) => /^\+?\d{5,15}$/.test(text.replace(/[ ().-]/g, '')),
    'Enter 5 to 15 digits, such as +254 700 000 000.',
  ),
  parse(input) {
    const text = readText(input);
    return text instanceof Unreadable || PLAIN_ASCII.test(text)
      ? text
      : asciiDigits(text)
          .replace(/\p{Cf}/gu, '')
          .replace(/\s/g, ' ')
          .trim() || null;
  },
};
