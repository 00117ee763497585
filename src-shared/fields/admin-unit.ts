import { z } from 'zod';
import { pathsUpFrom, unitText } from '../profile/admin-units';
import { textsOf } from '../profile/label';
import { naturalKey } from '../text/fold';
import { quoted } from '../text/wording';
import { type FieldContext, fieldSchemaOf, type FieldType, Unreadable } from './field-type';

export const adminUnitSchema = fieldSchemaOf('admin_unit', {
  level: z.int().min(1).optional().describe('Only units at this depth can be chosen. The top is 1.'),
});

function format(path: string, _field: unknown, context: FieldContext): string {
  const placed = context.units().get(path);
  return placed ? unitText(placed, context.language) : path;
}

export const adminUnit: FieldType<z.infer<typeof adminUnitSchema>, string> = {
  name: 'Administrative unit',
  parse(input, { level }, context) {
    if (typeof input === 'object') return new Unreadable('Choose an administrative unit.');
    const text = String(input).trim();
    const matches = context.units().match(text);
    const [placed, ...others] =
      matches.length > 1 && level ? matches.filter(({ line }) => line.length === level) : matches;
    if (!placed) return new Unreadable(`${quoted(text)} is not an administrative unit of this profile.`);
    return others.length > 0
      ? new Unreadable(`${quoted(text)} fits several units. Give its path, such as ${placed.path}.`)
      : placed.path;
  },
  validate(path, field, context, stored) {
    const placed = context.units().get(path);
    if (!placed || path === stored) return null;
    if (!placed.active) return `${quoted(format(path, field, context))} is no longer in use.`;
    return field.level && placed.line.length !== field.level ? `Choose a unit at level ${field.level}.` : null;
  },
  format,
  sortKey: (path, field, context) => naturalKey(format(path, field, context).split(', ').toReversed().join('\0')),
  searchText: (path, _field, context) =>
    (context.units().get(path)?.line ?? []).flatMap(({ code, label }) => [code, ...textsOf(label)]).join(' '),
  filter: { operators: ['within'], operand: () => ({ level: undefined }), members: pathsUpFrom },
  typescript: () => 'string',
};
