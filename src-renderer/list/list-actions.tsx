import { Button } from '@mantine/core';
import { type Icon, IconChartBar, IconFileExport, IconFileImport } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import type { ListQuery } from '../../src-shared/operations/records';
import { ChartDialog, chartedFields } from '../charts/chart-dialog';
import type { EntityView } from '../core/entity-view';
import { paths } from '../core/paths';
import { useMay } from '../core/rights';
import { ExportDialog } from '../export/export-dialog';

/** The list as it is shown now. */
export interface ShownList {
  query: ListQuery;
  columns: string[];
}

const action = (label: string, Picture: Icon, onClick: () => void): ReactNode => (
  <Button variant="subtle" color="gray" px={10} leftSection={<Picture size={16} />} onClick={onClick}>
    {label}
  </Button>
);

/** What can be done with a list's records as a whole. */
export function ListActions({ view, shown: { query, columns } }: { view: EntityView; shown: ShownList }): ReactNode {
  const may = useMay();
  const [, navigate] = useLocation();
  const [open, setOpen] = useState<'chart' | 'export' | null>(null);
  const narrowed = Boolean(query.search) || Boolean(query.filters?.length);
  const dialog = { view, query, narrowed, onClose: () => setOpen(null) };
  return (
    <>
      {chartedFields(view).length > 0 && action('Chart', IconChartBar, () => setOpen('chart'))}
      {!view.embedded &&
        may('import') &&
        may('create', view.where) &&
        action('Import', IconFileImport, () => navigate(paths.import(view.where.profile, view.where.entity)))}
      {may('export') && action('Export', IconFileExport, () => setOpen('export'))}
      {open === 'chart' && <ChartDialog {...dialog} />}
      {open === 'export' && <ExportDialog {...dialog} columns={columns} />}
    </>
  );
}
