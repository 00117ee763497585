import { decodeHTML, escapeText } from 'entities';
import xss from 'xss';
import type { z } from 'zod';
import type { Json } from '../json';
import { labelSchema } from '../profile/label';
import { fieldSchemaOf, type FieldType, Unreadable } from './field-type';
import { readText } from './text';

export const richTextSchema = fieldSchemaOf('rich_text', {
  template: labelSchema.optional().describe('HTML that the officer can start an empty field from.'),
});

const TAGS = ['p', 'br', 'strong', 'b', 'em', 'i', 'u', 's', 'h2', 'h3', 'ul', 'ol', 'li', 'blockquote'];
const OPENS_BLOCK = /<(?:p|h[1-6]|ul|ol|div|blockquote|strong|b|em|i|u|br|script|img)(?=[\s/>])/i;

/** Keeps only the plain formatting tags, with no attribute at all. */
export function sanitise(html: string): string {
  const whiteList = Object.fromEntries(TAGS.map((tag) => [tag, []]));
  return xss(html, {
    whiteList,
    stripIgnoreTag: true,
    stripIgnoreTagBody: ['script', 'style'],
    allowCommentTag: false,
  });
}

/** Text with no markup becomes paragraphs, so that `a < b` stays text. */
export function toHtml(text: string): string {
  if (OPENS_BLOCK.test(text))
    return sanitise(text)
      .trim()
      .replace(/^(?!<(?:p|h2|h3|ul|ol|blockquote)>)[^]+/, '<p>$&</p>');
  return text
    .split('\n')
    .map((line) => `<p>${escapeText(line)}</p>`)
    .join('');
}

function plainText(html: string): string {
  return decodeHTML(html.replace(/<(?:br|\/(?:p|h2|h3|li))[^>]*>/g, '\n').replace(/<[^>]*>/g, ''))
    .replace(/\n+/g, '\n')
    .trim();
}

function parse(input: Json): string | null | Unreadable {
  const text = readText(input);
  if (text instanceof Unreadable) return text;
  const html = toHtml(text);
  return plainText(html) === '' ? null : html;
}

export const richText: FieldType<z.infer<typeof richTextSchema>, string> = {
  name: 'Rich text',
  spelling: 'text',
  bulky: true,
  parse,
  format: plainText,
  answer: plainText,
  typescript: () => 'string',
};
