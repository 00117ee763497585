// A value that was entered before its field got another type can be anything. So each of these gives null for what
// does not fit, and none can fail. None calls another, which would need the reader to have rights in their schema.

const TEXT = "(value #>> '{}')";

/** Only a number that JSON would round is stored as its digits. */
const IS_NUMBER = String.raw`(jsonb_typeof(value) = 'number'
  OR length(${TEXT}) BETWEEN 16 AND 2000 AND ${TEXT} ~ '^-?(0|[1-9][0-9]*)(\.[0-9]*[1-9])?$')`;

const CASTS: Record<string, [takes: string, gives: string, body: string]> = {
  as_text: ['jsonb', 'text', `CASE WHEN jsonb_typeof(value) = 'string' THEN ${TEXT} END`],
  as_boolean: ['jsonb', 'boolean', "CASE WHEN jsonb_typeof(value) = 'boolean' THEN value::boolean END"],
  as_numeric: ['jsonb', 'numeric', `CASE WHEN ${IS_NUMBER} THEN ${TEXT}::numeric END`],
  as_bigint: ['jsonb', 'bigint', `CASE WHEN ${IS_NUMBER} AND ${TEXT} ~ '^-?[0-9]{1,18}$' THEN ${TEXT}::bigint END`],
  as_date: [
    'text',
    'date',
    `CASE WHEN value ~ '^[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])$' AND left(value, 4) <> '0000' THEN
      CASE WHEN extract(day FROM (left(value, 8) || '01')::date + (right(value, 2)::integer - 1)) = right(value, 2)::integer
      THEN value::date END END`,
  ],
  as_time: [
    'text',
    'time',
    String.raw`CASE WHEN value ~ '^([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]{1,9})?$' THEN value::time END`,
  ],
  as_texts: [
    'jsonb',
    'text[]',
    `CASE WHEN jsonb_typeof(value) = 'array' THEN
      CASE WHEN NOT value @? 'strict $[*] ? (@.type() != "string")' THEN ARRAY(SELECT jsonb_array_elements_text(value)) END END`,
  ],
};

export const CAST_FUNCTIONS = Object.entries(CASTS)
  .map(
    ([name, [takes, gives, body]]) =>
      `CREATE OR REPLACE FUNCTION ${name}(value ${takes}) RETURNS ${gives}
      LANGUAGE sql STABLE PARALLEL SAFE AS $function$ SELECT ${body} $function$`,
  )
  .join(';');
