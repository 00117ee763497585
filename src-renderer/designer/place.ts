export const TABS = {
  entities: 'Entities',
  fieldGroups: 'Field groups',
  lookups: 'Lookups',
  translations: 'Translations',
  diagram: 'Diagram',
  profile: 'Profile',
} as const;

/** Where in the designer the user is. It has the shape of a mistake's place, so that a mistake can be gone to. */
export type Place = [tab: keyof typeof TABS, owner?: string, list?: string, part?: string];

export interface TabProps {
  place: Place;
  onGo(place: Place): void;
}

export function placeOfMistake([tab, owner, list, part]: string[]): Place {
  return tab === 'entities' || tab === 'fieldGroups' || tab === 'lookups' ? [tab, owner, list, part] : ['profile'];
}
