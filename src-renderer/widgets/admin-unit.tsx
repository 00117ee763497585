import { type ReactNode, useMemo } from 'react';
import { rawText } from '../../src-shared/fields/values';
import { type PlacedUnit, unitText } from '../../src-shared/profile/admin-units';
import { Dropdown } from './choice';
import type { Item } from './picker';
import type { PropsOf } from './widget';

export function AdminUnitWidget(props: PropsOf<'admin_unit'>): ReactNode {
  const { field, view, value, frame, onChange } = props;
  const { language } = view.context;
  const units = view.context.units();
  const offered = useMemo(() => {
    const isOffered = ({ active, line }: PlacedUnit): boolean => active && line.length === (field.level ?? line.length);
    return units.all
      .filter(isOffered)
      .map((placed): Item => ({ value: placed.path, label: unitText(placed, language), detail: placed.unit.code }));
  }, [units, field.level, language]);
  const path = rawText(value);
  const placed = units.get(path);
  const chosen = path ? [{ value: path, label: placed ? unitText(placed, language) : path }] : [];
  const description =
    units.all.length === 0 ? 'There are no units yet. Add them under Administrative units.' : frame.description;
  return (
    <Dropdown
      widget={{ ...props, frame: { ...frame, description } }}
      offered={offered}
      chosen={chosen}
      onChoose={([picked]) => onChange(picked ?? null)}
    />
  );
}
