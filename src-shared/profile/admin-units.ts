import { z } from 'zod';
import { fold } from '../text/fold';
import { type Label, labelIn, labelSchema, textsOf } from './label';

/** A record stores a unit as the codes from the top down, joined by this: `NRB/ROY/KAS`. */
export const PATH_SEPARATOR = '/';

export interface AdminUnit {
  code: string;
  label: Label;
  active?: boolean;
  units?: AdminUnit[];
}

export const unitCodeSchema = z
  .string()
  .regex(/^[^/\s](?:[^/]*[^/\s])?$/, 'A code has no "/", and no space at either end');

const unitSchema: z.ZodType<AdminUnit, AdminUnit> = z
  .strictObject({
    code: unitCodeSchema.describe('Unique among the units under the same parent.'),
    label: labelSchema,
    active: z.boolean().optional().describe('False retires the unit, and all within it.'),
    get units() {
      return z.array(unitSchema).optional();
    },
  })
  .meta({ id: 'adminUnit' });

export const adminUnitsSchema = z.strictObject({
  levels: z.array(labelSchema).optional().describe('What each level is called, from the top: Region, District, Ward.'),
  units: z.array(unitSchema),
});

export type AdminUnits = z.infer<typeof adminUnitsSchema>;

export interface PlacedUnit {
  unit: AdminUnit;
  path: string;
  /** From the top down to the unit itself. */
  line: AdminUnit[];
  /** Neither it nor a unit above it is retired. */
  active: boolean;
}

/** A path and each path above it. */
export function pathsUpFrom(path: string): string[] {
  const codes = path.split(PATH_SEPARATOR);
  return codes.map((_code, index) => codes.slice(0, index + 1).join(PATH_SEPARATOR));
}

/** `Kasarani, Roysambu, Nairobi`. */
export function unitText({ line }: PlacedUnit, language: string): string {
  return line
    .map(({ label }) => labelIn(label, language))
    .toReversed()
    .join(', ');
}

const isCalled = (unit: AdminUnit, name: string): boolean =>
  [unit.code, ...textsOf(unit.label)].some((text) => fold(text) === name);

/** The hierarchy, flattened with parents before their units. */
export class UnitIndex {
  readonly all: PlacedUnit[] = [];
  private readonly byPath = new Map<string, PlacedUnit>();
  private byName: Map<string, PlacedUnit[]> | undefined;

  constructor(units: readonly AdminUnit[]) {
    this.add(units, undefined);
  }

  get(path: string): PlacedUnit | undefined {
    return this.byPath.get(path);
  }

  /** The unit with this path, or else all that fit a code, a name, or several of them such as `Nairobi / Roysambu`. */
  match(text: string): PlacedUnit[] {
    const exact = this.byPath.get(text);
    if (exact) return [exact];
    const names = (separator: RegExp): string[] => text.split(separator).map((name) => fold(name.trim()));
    for (const upwards of [[fold(text.trim())], names(/[/>›]/).toReversed(), names(/,/)]) {
      const fits = this.called(upwards[0] ?? '').filter(
        ({ line }) =>
          upwards.length <= line.length &&
          upwards.every((name, step) => isCalled(line.at(-1 - step) as AdminUnit, name)),
      );
      const whole = fits.filter(({ line }) => upwards.length > 1 && line.length === upwards.length);
      if (fits.length > 0) return whole.length > 0 ? whole : fits;
    }
    return [];
  }

  private called(name: string): PlacedUnit[] {
    if (!this.byName) {
      this.byName = new Map();
      for (const placed of this.all) {
        for (const text of new Set([placed.unit.code, ...textsOf(placed.unit.label)].map(fold))) {
          const alike = this.byName.get(text);
          if (alike) alike.push(placed);
          else this.byName.set(text, [placed]);
        }
      }
    }
    return this.byName.get(name) ?? [];
  }

  private add(units: readonly AdminUnit[], parent: PlacedUnit | undefined): void {
    for (const unit of units) {
      const path = parent ? parent.path + PATH_SEPARATOR + unit.code : unit.code;
      const placed = {
        unit,
        path,
        line: [...(parent?.line ?? []), unit],
        active: unit.active !== false && parent?.active !== false,
      };
      this.all.push(placed);
      this.byPath.set(path, placed);
      this.add(unit.units ?? [], placed);
    }
  }
}
