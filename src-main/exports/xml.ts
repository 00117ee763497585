export const XML_START = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** What XML cannot hold, or would change as it is read. */
export const NOT_IN_XML = /(?![\t\n\x7f-\x9f])\p{Cc}|[\p{Cs}\uFFFE\uFFFF]/gu;

export function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (mark) => ENTITIES[mark] ?? mark);
}
