export const TRANSLATED = ['label', 'hint', 'guidance_hint', 'constraint_message', 'required_message', 'form_title'];
export const MEDIA = ['image', 'big-image', 'audio', 'video'];

/** The other spellings that pyxform takes, in lower case and with underscores for spaces. */
const SURVEY_ALIASES = {
  type: ['command'],
  name: ['tag', 'value'],
  label: ['caption'],
  relevant: ['relevance'],
  read_only: ['readonly'],
  calculation: ['calculate'],
  constraint_message: ['constraining_message', 'jr:constraintmsg', 'constraintmsg'],
  required_message: ['requiredmsg', 'jr:requiredmsg'],
  repeat_count: ['count', 'jr:count'],
  save_to: ['entities:saveto'],
};
const SURVEY_COLUMNS = ['required', 'constraint', 'default', 'trigger', 'choice_filter', 'appearance', 'parameters'];

function spellings(aliases: Record<string, string[]>, others: string[]): Map<string, string> {
  return new Map([
    ...others.map((name): [string, string] => [name, name]),
    ...Object.entries(aliases).flatMap(([name, also]) => [name, ...also].map((each): [string, string] => [each, name])),
  ]);
}

const SPELLINGS = {
  survey: spellings(SURVEY_ALIASES, [...SURVEY_COLUMNS, ...TRANSLATED, ...MEDIA, 'rows', 'disabled']),
  choices: spellings({ list_name: ['listname'], name: ['value'], label: ['caption'] }, MEDIA),
  settings: spellings({ form_title: ['title', 'set_form_title', 'label'], form_id: ['id_string', 'set_form_id'] }, []),
};

export type SheetKind = keyof typeof SPELLINGS;

export interface Header {
  /** As it is written. */
  text: string;
  /** The column's usual name. One that XLSForm does not define keeps its case in a list, where filters name it. */
  column: string;
  /** As the header names it, or '' for none. */
  language: string;
  isKnown: boolean;
}

export const plainName = (text: string): string => text.trim().toLowerCase().replace(/\s+/g, '_');

/** Reads `label::English (en)`, `media::image`, `bind::jr:constraintMsg::fr` and the older `label:English`. */
export function readHeader(text: string, kind: SheetKind): Header {
  const known = SPELLINGS[kind];
  const parts = text.includes('::') ? text.split('::') : text.split(/(?<!jr|entities):/i);
  if (parts.length > 1 && /^(bind|media|control|body)$/.test(plainName(parts[0] ?? ''))) parts.shift();
  const [head = '', ...rest] = parts;
  const column = known.get(plainName(head));
  const language = rest.join(':').trim();
  if (column && (language === '' || TRANSLATED.includes(column) || MEDIA.includes(column)))
    return { text, column, language: /^default$/i.test(language) ? '' : language, isKnown: true };
  return { text, column: kind === 'choices' ? text : plainName(text), language: '', isKnown: false };
}
