import { useLocation } from 'wouter';
import { paths } from '../core/paths';
import type { Errand } from '../editor/errand';

export type OpenRecord = (entity: string, id: string, errand: Omit<Errand, 'back'>) => void;

/** Opens a record at a field. Leaving its form leads back to the review. */
export function useOpenRecord(profile: string): OpenRecord {
  const [, navigate] = useLocation();
  const back = paths.review(profile);
  return (entity, id, errand) =>
    navigate(paths.edit({ profile, entity }, id), { state: { errand: { ...errand, back } } });
}
