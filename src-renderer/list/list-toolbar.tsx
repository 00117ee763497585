import { Button, Center, Loader, SegmentedControl, Text, Tooltip, VisuallyHidden } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconFilter, IconLayoutGrid, IconList, IconMap, IconTable } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { ViewDefinition } from '../../src-shared/operations/records';
import { counted } from '../../src-shared/text/wording';
import type { EntityView } from '../core/entity-view';
import { SearchBox } from '../parts/search-box';
import { ColumnChooser, type Columns } from './columns';
import { FilterDrawer } from './filter-drawer';
import type { ListControl } from './list-state';
import classes from './list.module.css';
import { SaveViewDialog, ViewsMenu } from './views';

const LAYOUTS = (
  [
    ['table', 'Table', IconList],
    ['cards', 'Cards', IconLayoutGrid],
    ['sheet', 'Spreadsheet', IconTable],
  ] as const
).map(([value, name, Picture]) => ({
  value,
  label: (
    <Tooltip label={name}>
      <Center h={22}>
        <Picture size={18} stroke={1.6} />
        <VisuallyHidden>{name}</VisuallyHidden>
      </Center>
    </Tooltip>
  ),
}));

const MAP_LAYOUT = {
  value: 'map' as const,
  label: (
    <Center h={22} style={{ gap: 5 }}>
      <IconMap size={18} stroke={1.6} />
      Map
    </Center>
  ),
};

interface Props {
  view: EntityView;
  list: ListControl;
  /** The list as it is shown now. */
  shown: ViewDefinition;
  columns: Columns;
  total: number | undefined;
  /** The rows that show are still those of an earlier order or filter. */
  isBehind: boolean;
  /** Stands in for the list's own controls while rows are ticked. */
  actions: ReactNode;
  onEnterList(): void;
}

export function ListToolbar({ view, list, shown, columns, total, isBehind, actions, onEnterList }: Props): ReactNode {
  const { state, change } = list;
  const [open, setOpen] = useState<'filters' | 'save' | null>(null);
  // Most answers come at once, and a word that flashes by would only distract.
  const [isSlow] = useDebouncedValue(isBehind, 400);
  const filters = shown.filters?.length ?? 0;
  const close = (): void => setOpen(null);
  return (
    <div className={classes.toolbar}>
      <SearchBox value={state.search ?? ''} onChange={(search) => change({ search })} onLeave={onEnterList} />
      <Text c="dimmed" flex={1} role="status" truncate>
        {isBehind && isSlow ? (
          <>
            <Loader size={12} mr={8} aria-hidden />
            Sorting the records…
          </>
        ) : (
          total !== undefined &&
          (shown.search || filters > 0 ? counted(total, 'match', 'matches') : counted(total, 'record'))
        )}
      </Text>
      {actions || (
        <>
          <ViewsMenu where={view.where} list={list} onSave={() => setOpen('save')} />
          <Button
            variant={filters > 0 ? 'light' : 'default'}
            leftSection={<IconFilter size={16} />}
            onClick={() => setOpen('filters')}
          >
            {filters > 0 ? `Filters (${filters})` : 'Filters'}
          </Button>
          {shown.layout !== 'map' && <ColumnChooser {...columns} />}
          <SegmentedControl
            aria-label="Layout"
            data={view.fields.some(({ type }) => type === 'geometry') ? [...LAYOUTS, MAP_LAYOUT] : LAYOUTS}
            value={shown.layout}
            onChange={(layout) => change({ layout })}
          />
        </>
      )}
      {open === 'filters' && (
        <FilterDrawer
          view={view}
          filters={state.filters ?? []}
          onChange={(next) => change({ filters: next })}
          onSave={() => setOpen('save')}
          onClose={close}
        />
      )}
      {open === 'save' && <SaveViewDialog where={view.where} list={list} definition={shown} onClose={close} />}
    </div>
  );
}
