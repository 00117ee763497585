import {
  type Icon,
  IconBox,
  IconBuilding,
  IconCalendar,
  IconCash,
  IconChecklist,
  IconDroplet,
  IconFileText,
  IconHome,
  IconMap2,
  IconPlant2,
  IconScale,
  IconTable,
  IconTruck,
  IconUser,
  IconUsers,
} from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { Entity } from '../../src-shared/profile/profile';

const ICONS: Record<NonNullable<Entity['icon']>, Icon> = {
  table: IconTable,
  person: IconUser,
  people: IconUsers,
  house: IconHome,
  building: IconBuilding,
  land: IconMap2,
  plant: IconPlant2,
  vehicle: IconTruck,
  checklist: IconChecklist,
  document: IconFileText,
  money: IconCash,
  water: IconDroplet,
  box: IconBox,
  calendar: IconCalendar,
  scales: IconScale,
};

export function EntityIcon({ entity, size = 17 }: { entity: Entity; size?: number }): ReactNode {
  const Picture = ICONS[entity.icon ?? 'table'];
  return <Picture size={size} stroke={1.6} />;
}
