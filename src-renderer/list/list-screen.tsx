import { Button, CloseButton, Text, TextInput, Tooltip } from '@mantine/core';
import { useDebouncedValue, useHotkeys } from '@mantine/hooks';
import { IconArrowLeft, IconForms, IconPlus, IconSearch, IconTrash } from '@tabler/icons-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { useLocation } from 'wouter';
import { counted, quoted } from '../../src-shared/text/wording';
import { useLabel } from '../core/app-state';
import { call } from '../core/call';
import type { EntityView } from '../core/entity-view';
import { paths } from '../core/paths';
import { useRead } from '../core/queries';
import { ScreenHeader } from '../parts/screen';
import { Empty, Pending } from '../parts/states';
import { ColumnChooser, useColumns } from './columns';
import { DraftsBanner } from './drafts-banner';
import { useListState } from './list-state';
import classes from './list.module.css';
import { RecordTable } from './record-table';
import { SelectionActions } from './selection-actions';
import { useRows } from './use-rows';
import { useSelection } from './use-selection';

const SEARCH_PAUSE_MS = 80;

function NoRows({ search, bin, label }: { search: string; bin: boolean; label: string }): ReactNode {
  if (search)
    return (
      <Empty
        icon={IconSearch}
        title={`Nothing matches ${quoted(search)}`}
        text="Try fewer words, or only the start of a word."
      />
    );
  if (bin)
    return <Empty icon={IconTrash} title="The bin is empty" text="Deleted records wait here, and can be restored." />;
  return (
    <Empty
      icon={IconForms}
      title={`No ${label} records yet`}
      text="Choose New record, or press Alt+N, to enter the first one."
    />
  );
}

export function ListScreen({ view, bin }: { view: EntityView; bin: boolean }): ReactNode {
  const { where } = view;
  const [, navigate] = useLocation();
  const label = useLabel();
  const [state, change] = useListState(bin ? paths.bin(where) : paths.list(where));
  const [search] = useDebouncedValue(state.search?.trim() ?? '', SEARCH_PAUSE_MS);
  const sort =
    state.sort && (state.sort.field.startsWith('@') || view.fields.some(({ key }) => key === state.sort?.field))
      ? state.sort
      : undefined;
  const query = { ...where, search, sort, bin };
  const rows = useRows(query);
  const columns = useColumns(view);
  const selection = useSelection(search, () => call('records.ids', query));
  const inBin = useRead('records.counts', { profile: where.profile }).data?.find(
    ({ entity }) => entity === where.entity,
  )?.inBin;
  const searchBox = useRef<HTMLInputElement>(null);
  const scroller = useRef<HTMLDivElement>(null);
  const create = (): void => navigate(paths.edit(where, null));

  useEffect(() => void scroller.current?.scrollTo({ top: 0 }), [search, sort]);
  useHotkeys(
    [
      ['alt+KeyN', create, { usePhysicalKeys: true }],
      ['mod+F', () => searchBox.current?.select()],
    ],
    [],
  );

  return (
    <>
      {bin ? (
        <ScreenHeader title={`Bin: ${view.label}`} about="Tick records to restore them, with their history.">
          <Button
            variant="default"
            leftSection={<IconArrowLeft size={16} />}
            onClick={() => navigate(paths.list(where))}
          >
            Back to {view.label}
          </Button>
        </ScreenHeader>
      ) : (
        <ScreenHeader title={view.label} about={label(view.entity.description)}>
          <Button
            variant="subtle"
            color="gray"
            leftSection={<IconTrash size={16} />}
            onClick={() => navigate(paths.bin(where))}
          >
            {inBin ? `Bin (${inBin.toLocaleString()})` : 'Bin'}
          </Button>
          <Tooltip label="Alt+N">
            <Button leftSection={<IconPlus size={16} />} onClick={create}>
              New record
            </Button>
          </Tooltip>
        </ScreenHeader>
      )}
      {!bin && <DraftsBanner where={where} />}
      <div className={classes.toolbar}>
        <TextInput
          ref={searchBox}
          role="searchbox"
          aria-label="Search"
          placeholder="Search"
          w={300}
          maxLength={500}
          autoFocus
          leftSection={<IconSearch size={16} />}
          rightSection={
            state.search && (
              <CloseButton size="sm" aria-label="Clear the search" onClick={() => change({ search: '' })} />
            )
          }
          value={state.search ?? ''}
          onChange={(event) => change({ search: event.currentTarget.value })}
          onKeyDown={(event) => ['ArrowDown', 'Enter'].includes(event.key) && scroller.current?.focus()}
        />
        <Text c="dimmed" flex={1} role="status">
          {rows.total !== undefined && counted(rows.total, search ? 'match' : 'record', search ? 'matches' : 'records')}
        </Text>
        {selection.ids.size > 0 && <SelectionActions where={where} bin={bin} selection={selection} />}
        <ColumnChooser {...columns} />
      </div>
      {rows.total === undefined && <Pending query={rows.query} />}
      {rows.total === 0 && <NoRows search={search} bin={bin} label={view.label} />}
      {Boolean(rows.total) && (
        <RecordTable
          view={view}
          columns={columns.shown}
          rows={rows}
          selection={selection}
          sort={sort}
          scroller={scroller}
          onSort={(next) => change({ sort: next })}
          onOpen={(row) => navigate(paths.edit(where, row.id))}
        />
      )}
    </>
  );
}
