import { Button } from '@mantine/core';
import { IconFileImport } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import type { ListQuery } from '../../src-shared/operations/records';
import type { EntityView } from '../core/entity-view';
import { paths } from '../core/paths';

/** The list as it is shown now. */
export interface ShownList {
  query: ListQuery;
  columns: string[];
}

/** What can be done with a list's records as a whole. */
export function ListActions({ view }: { view: EntityView; shown: ShownList }): ReactNode {
  const [, navigate] = useLocation();
  return (
    <Button
      variant="subtle"
      color="gray"
      leftSection={<IconFileImport size={16} />}
      onClick={() => navigate(paths.import(view.where.profile, view.where.entity))}
    >
      Import
    </Button>
  );
}
