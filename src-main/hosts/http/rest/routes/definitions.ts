import { z } from 'zod';
import {
  removalSchema,
  type Revised,
  revisionSchema,
  type ShelfName,
  shelfSchema,
  usageSchema,
} from '../../../../../src-shared/operations/definitions';
import { flag, pageAnswer, pageSchema, pagingQuery, windowOf } from '../paging';
import { type Answer, type Asked, paramsOf, type Route, route, type Section } from '../route';
import { PART_SCHEMAS, settingsOf } from './definition-schemas';

const safeguards = {
  force: flag('Goes ahead despite the warnings that would otherwise be a 409.'),
  dryRun: flag('Says what would happen, and changes nothing.'),
};
const guarded = { query: z.strictObject(safeguards), isConditional: true, meta: revisionSchema };
const anySettings = z.record(z.string(), z.json(), 'Give an object of settings.');

const revisedAnswer = ({ result, revision }: Revised<unknown>): Answer => ({
  data: result,
  meta: revision,
  version: revision.version,
});

/** The same seven routes serve every kind of part. The last parameter of `path` names one part. */
function routesOf(kind: ShelfName['kind'], name: string, noun: string, path: string): Route[] {
  const one = `/api/v1/profiles/{profile}/${path}`;
  const all = one.replace(/\/\{\w+\}$/, '');
  const data = PART_SCHEMAS[kind === 'groupField' ? 'field' : kind];
  const body = { body: anySettings, describedBody: settingsOf(data) };
  const a = `${/^[aeiou]/.test(noun) ? 'an' : 'a'} ${noun}`;
  const onShelf = ({ params }: Pick<Asked, 'params'>): { profile: string; shelf: ShelfName } => {
    const { profile = '', ...owner } = Object.fromEntries(
      paramsOf(all).map((each) => [each, String(Reflect.get(params, each))]),
    );
    return { profile, shelf: shelfSchema.parse({ kind, ...owner }) };
  };
  const ofPart = (asked: Pick<Asked, 'params'>): ReturnType<typeof onShelf> & { part: string } => ({
    ...onShelf(asked),
    part: String(Reflect.get(asked.params, paramsOf(one).at(-1) ?? '')),
  });
  return [
    route({
      id: `list${name}s`,
      method: 'GET',
      path: all,
      summary: `List ${noun}s`,
      operation: 'definitions.list',
      query: z.strictObject({
        search: z.string().max(500).optional().describe('Words of the key, the code or a label.'),
        sort: z
          .string()
          .optional()
          .describe('`position`, `label`, `type`, or the key or code, with `-` in front for descending.'),
        active: flag('Only those in use, or only the retired.'),
        ...(data === PART_SCHEMAS.field && { type: PART_SCHEMAS.field.shape.type.optional() }),
        ...pagingQuery,
      }),
      data: z.array(data),
      meta: pageSchema,
      input: (asked) => {
        const { search, sort, active, type } = asked.query;
        return { ...onShelf(asked), ...windowOf(asked.query), search, sort, active, type: type as string | undefined };
      },
      answer: (page, asked) => ({ ...pageAnswer(page, asked), version: page.version }),
    }),
    route({
      id: `create${name}`,
      method: 'POST',
      path: all,
      summary: kind === 'attachment' ? 'Attach a group' : `Create ${a}`,
      operation: 'definitions.create',
      ...guarded,
      ...body,
      statuses: [201, 200],
      data,
      input: (asked) => ({ ...onShelf(asked), ...asked.query, ifVersion: asked.ifVersion, definition: asked.body }),
      answer: (revised) => ({ ...revisedAnswer(revised), status: revised.revision.published ? 201 : 200 }),
    }),
    route({
      id: `get${name}`,
      method: 'GET',
      path: one,
      summary: `Get ${a}`,
      operation: 'definitions.get',
      data,
      input: ofPart,
      answer: ({ definition, version }) => ({ data: definition, version }),
    }),
    route({
      id: `change${name}`,
      method: 'PATCH',
      path: one,
      summary: `Change ${a}`,
      description: 'Sent settings are set, `null` takes one away, and the rest stay. `"active": true` reactivates it.',
      operation: 'definitions.change',
      ...guarded,
      ...body,
      data,
      input: (asked) => ({ ...ofPart(asked), ...asked.query, ifVersion: asked.ifVersion, definition: asked.body }),
      answer: revisedAnswer,
    }),
    route({
      id: `deactivate${name}`,
      method: 'POST',
      path: `${one}/deactivate`,
      summary: `Deactivate ${a}`,
      description: 'It is retired: stored values stay, and nothing new can be written to it.',
      operation: 'definitions.change',
      ...guarded,
      data,
      input: (asked) => ({
        ...ofPart(asked),
        ...asked.query,
        ifVersion: asked.ifVersion,
        definition: { active: false },
      }),
      answer: revisedAnswer,
    }),
    route({
      id: `delete${name}`,
      method: 'DELETE',
      path: one,
      summary: `Delete ${a}`,
      description:
        'One that has never held data is removed. Any other is retired, or with `data=purge` erased for good.',
      operation: 'definitions.delete',
      ...guarded,
      query: z.strictObject({
        data: z.enum(['keep', 'purge']).optional().describe('What becomes of its data. It is kept unless said.'),
        ...safeguards,
      }),
      data: removalSchema,
      input: ({ query: { data: fate, ...query }, ...asked }) => ({
        ...ofPart(asked),
        ...query,
        ifVersion: asked.ifVersion,
        purge: fate === 'purge',
      }),
      answer: revisedAnswer,
    }),
    route({
      id: `get${name}Usage`,
      method: 'GET',
      path: `${one}/usage`,
      summary: `Count what uses ${a}`,
      description: 'How many records hold data in it, and what depends on it.',
      operation: 'definitions.usage',
      data: usageSchema,
      input: ofPart,
    }),
  ];
}

export const definitionSections: Section[] = [
  {
    name: 'Fields',
    about:
      "An entity's own fields. Each change to a definition is published at once as a version of the profile, and a draft in the designer takes it in. One that has dependants, or would fail, flag or overwrite stored values, is a 409 until it is forced.",
    routes: routesOf('field', 'Field', 'field', 'entities/{entity}/fields/{field}'),
  },
  {
    name: 'Groups',
    about: 'Fields that are defined once, and attached to several entities.',
    routes: [
      ...routesOf('group', 'Group', 'group', 'groups/{group}'),
      ...routesOf('groupField', 'GroupField', 'group field', 'groups/{group}/fields/{field}'),
      ...routesOf('attachment', 'AttachedGroup', 'attached group', 'entities/{entity}/groups/{group}'),
    ],
  },
  {
    name: 'Lookups',
    about: 'The lists that choice fields offer. Deactivating a lookup retires all its options.',
    routes: [
      ...routesOf('lookup', 'Lookup', 'lookup', 'lookups/{lookup}'),
      ...routesOf('option', 'Option', 'option', 'lookups/{lookup}/options/{code}'),
    ],
  },
];
