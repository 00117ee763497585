import { createHash } from 'node:crypto';
import { escapeUTF8 as escape } from 'entities';
import type { DescribedRoute, OpenApiDocument, Schema } from './openapi';
import style from './reference-page.css?raw';

/** The page has no script, and its one style is known by its hash. */
export const REFERENCE_POLICY = [
  "default-src 'none'",
  `style-src 'sha256-${createHash('sha256').update(style).digest('base64')}'`,
  "img-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const SPELLED_OUT = 8;

const each = <T>(items: T[], render: (item: T) => string): string => items.map(render).join('');
const prose = (text = ''): string => escape(text).replace(/`([^`]+)`/g, '<code>$1</code>');
const anchor = (name: string): string => name.toLowerCase().replace(/\W+/g, '-');
const lastStep = (reference: string): string => reference.slice(reference.lastIndexOf('/') + 1);

function typeText(schema: Schema): string {
  const { $ref, anyOf, items, type, enum: choices } = schema;
  if ($ref) return `<a href="#shape-${anchor(lastStep($ref))}">${escape(lastStep($ref))}</a>`;
  if (anyOf) return anyOf.map(typeText).join(' or ');
  if (choices && choices.length <= SPELLED_OUT) return choices.map((one) => prose(`\`${one}\``)).join(', ');
  return items ? `list of ${typeText(items as Schema)}` : [type ?? 'any'].flat().join(' or ');
}

function table(headings: string[], rows: string[][]): string {
  if (rows.length === 0) return '';
  const row = (cells: string[]): string => `<tr>${each(cells, (cell) => `<td>${cell}</td>`)}</tr>`;
  return `<table><thead><tr>${each(headings, (text) => `<th>${text}</th>`)}</tr></thead><tbody>${each(rows, row)}</tbody></table>`;
}

const nameText = (name: string, isRequired: boolean): string =>
  `<code>${escape(name)}</code>${isRequired ? '' : ' <small>optional</small>'}`;

function propertyRows({ properties = {}, required = [] }: Schema, within = ''): string[][] {
  return (Object.entries(properties) as [string, Schema][]).flatMap(([name, schema]) => {
    const { description, enum: choices = [] } = schema.anyOf?.[0] ? { ...schema.anyOf[0], ...schema } : schema;
    const listed = choices.length > SPELLED_OUT ? choices.map((one) => `\`${one}\``).join(', ') : '';
    return [
      [nameText(within + name, required.includes(name)), typeText(schema), prose(description ?? listed)],
      ...propertyRows(schema, `${within}${name}.`),
      ...propertyRows((schema.items ?? {}) as Schema, `${within}${name}[].`),
    ];
  });
}

const shapeText = (heading: string, schema: Schema): string =>
  table([heading, 'Type', 'Meaning'], propertyRows(schema));

function routeText(path: string, method: string, route: DescribedRoute, { components }: OpenApiDocument): string {
  const { operationId, summary, description, parameters, requestBody, responses } = route;
  const sent = requestBody?.content['application/json']?.schema;
  const body = sent?.$ref ? components.schemas[lastStep(sent.$ref)] : sent;
  const [success] = Object.values(responses).flatMap((response) => ('$ref' in response ? [] : response));
  const reply = success?.content?.['application/json']?.schema;
  const status = ([code, response]: [string, object]): string =>
    '$ref' in response ? `<a href="#errors">${code}</a>` : `<b>${code}</b>`;
  return `<details id="${operationId}"><summary><span class="method ${method}">${method.toUpperCase()}</span>
<span class="what">${escape(summary)}</span>
<code>${escape(path.replace('/api/v1/profiles/{profile}/', '…/')).replace(/\{\w+\}/g, '<var>$&</var>')}</code></summary><div>
<pre>${method.toUpperCase()} ${escape(path)}</pre><p>${prose(description)}</p>
${table(
  ['Query or header', 'Type', 'Meaning'],
  parameters
    .filter((parameter) => parameter.in !== 'path')
    .map((one) => [nameText(one.name, one.required), typeText(one.schema), prose(one.description)]),
)}${body ? shapeText('Body', body) : ''}${reply ? shapeText('Reply', reply) : ''}
<p class="statuses">Statuses ${Object.entries(responses).map(status).join(' ')}</p></div></details>`;
}

/** The OpenAPI document as a page that needs no network and no script. */
export function referencePage(document: OpenApiDocument): string {
  const { info, tags, paths, components } = document;
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, route]) => ({ path, method, route })),
  );
  const sections = [
    ...tags.map(({ name, description }) => ({
      name,
      text: `<p>${prose(description)}</p><div class="routes">${each(
        routes.filter(({ route }) => route.tags.includes(name)),
        ({ path, method, route }) => routeText(path, method, route, document),
      )}</div>`,
    })),
    {
      name: 'Errors',
      text: table(
        ['Status', 'Meaning'],
        Object.entries(components.responses).map(([status, { description }]) => [status, prose(description)]),
      ),
    },
    {
      name: 'Shapes',
      text: each(
        Object.entries(components.schemas).toSorted(([a], [b]) => a.localeCompare(b)),
        ([name, schema]) =>
          `<h3 id="shape-${anchor(name)}">${escape(name)}</h3>${schema.description ? `<p>${prose(schema.description)}</p>` : ''}${shapeText('Property', schema)}`,
      ),
    },
  ];
  return `<!doctype html><html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>${escape(info.title)}</title>
<link rel="icon" href="/icon.svg"><style>${style}</style></head><body>
<nav aria-label="Sections"><p><img src="/icon.svg" alt="" width="28" height="28">Fieldstone</p>
<a href="#top">Overview</a>${each(sections, ({ name }) => `<a href="#${anchor(name)}">${escape(name)}</a>`)}
<hr><a href="/api/openapi.json">OpenAPI document</a><a href="/">Open the app</a></nav>
<main id="top"><h1>REST API <small>${escape(info.version)}</small></h1>
${each(info.description.split('\n\n'), (text) => `<p>${prose(text)}</p>`)}
<p>In the addresses below, <code>…</code> stands for <code>/api/v1/profiles/{profile}</code>.</p>
${each(sections, ({ name, text }) => `<section id="${anchor(name)}"><h2>${escape(name)}</h2>${text}</section>`)}
</main></body></html>`;
}
