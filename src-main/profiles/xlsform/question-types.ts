/** Each type that has no list, with the other spellings that pyxform takes. */
const SIMPLE = {
  text: ['string', 'phone number'],
  barcode: [],
  integer: ['int', 'percentage', ...['month', 'six months', 'year'].map((span) => `number of days in last ${span}`)],
  decimal: [],
  range: [],
  date: [],
  time: [],
  datetime: ['date time'],
  note: [],
  calculate: [],
  hidden: [],
  acknowledge: ['trigger'],
  geopoint: ['gps', 'location'],
  geotrace: [],
  geoshape: [],
  image: ['photo', 'picture'],
  file: ['audio', 'video', 'osm'],
  start: ['start time'],
  end: ['end time'],
  today: [],
  deviceid: ['device id', 'imei'],
  username: [],
  'phone-detail': ['phonenumber', 'simserial', 'sim id', 'subscriberid', 'subscriber id', 'email'],
  'background-point': ['start-geopoint', 'background-geopoint'],
  'background-audio': [],
  audit: [],
  external: ['xml-external', 'csv-external'],
} satisfies Record<string, string[]>;

const SELECTS: [kind: 'select_one' | 'select_multiple' | 'rank', words: string][] = [
  ['select_one', 'select[ _]one(?:[ _]from[ _]file|[ _]external| from| using)?|select1|add select one prompt using'],
  [
    'select_multiple',
    'select[ _]multiple(?:[ _]from[ _]file| from| using)?|select all that apply(?: from)?|add select multiple prompt using',
  ],
  ['rank', '(?:odk:)?rank'],
];

export type SimpleKind = keyof typeof SIMPLE;

export type QuestionType =
  | { kind: SimpleKind; /** The spelling that was used, for those that bring a rule of their own. */ word: string }
  | { kind: 'select_one' | 'select_multiple' | 'rank'; list: string; fromFile: boolean; orOther: boolean };

const KINDS = new Map(
  Object.entries(SIMPLE).flatMap(([kind, others]) => [kind, ...others].map((word) => [word, kind as SimpleKind])),
);

export const TYPE_NAMES = [...KINDS.keys(), 'select_one', 'select_multiple', 'begin_group', 'begin_repeat'];

export function readType(written: string): QuestionType | undefined {
  const text = written.replace(/\s+/g, ' ');
  for (const [kind, words] of SELECTS) {
    const [, verb, list, other] = new RegExp(`^(${words}) (\\S+)( or[ _](?:specify )?other)?$`, 'i').exec(text) ?? [];
    if (verb && list) return { kind, list, fromFile: /file$/i.test(verb), orOther: other !== undefined };
  }
  const lower = text.toLowerCase();
  if (lower === 'get phone number') return { kind: 'phone-detail', word: lower };
  const word = lower.replace(/^(?:q |get |uri:)|^add (.*) prompt$/, '$1').replace(/^osm \S+$/, 'osm');
  const kind = KINDS.get(word);
  return kind && { kind, word };
}

export interface Bracket {
  opens: boolean;
  /** Those after the first two are expanded into groups before the form is read. */
  kind: 'group' | 'repeat' | 'loop' | 'score' | 'rank' | 'kobomatrix';
  list?: string;
}

/** Reads `begin group`, `end_repeat` and the like. */
export function readBracket(written: string): Bracket | undefined {
  const [, side, word, list] =
    /^(begin|end)[\s_]+(group|repeat|lgroup|looped group|loop|score|rank|kobomatrix)(?:\s+(?:over\s+)?(\S+))?$/i.exec(
      written,
    ) ?? [];
  if (!side || !word) return undefined;
  const kind = word.toLowerCase().replace(/^l.*group$/, 'repeat') as Bracket['kind'];
  return { opens: side.toLowerCase() === 'begin', kind, list };
}
