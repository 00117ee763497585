import { useDebouncedValue } from '@mantine/hooks';
import { IconForms, IconSearch, IconTrash } from '@tabler/icons-react';
import { lazy, type ReactNode, Suspense, useEffect, useRef } from 'react';
import { useLocation } from 'wouter';
import type { Filter } from '../../src-shared/filters/filter';
import { BY_CREATION, type ListRow } from '../../src-shared/operations/records';
import { fieldsInPattern } from '../../src-shared/profile/title';
import { quoted } from '../../src-shared/text/wording';
import { call } from '../core/call';
import type { EntityView } from '../core/entity-view';
import { paths } from '../core/paths';
import { useMay } from '../core/rights';
import type { Subtype } from '../core/subtypes';
import { Empty, Loading, Pending } from '../parts/states';
import { useColumns } from './columns';
import { DraftsBanner } from './drafts-banner';
import { usableFilters } from './filter-drawer';
import { ListHeader } from './list-header';
import { rememberList, useListState } from './list-state';
import { ListToolbar } from './list-toolbar';
import { RecordCards } from './record-cards';
import { RecordTable } from './record-table';
import { SelectionActions } from './selection-actions';
import { useRows } from './use-rows';
import { useSelection } from './use-selection';

const SEARCH_PAUSE_MS = 80;

const RecordMap = lazy(() => import('../map/record-map'));

interface Props {
  view: EntityView;
  bin?: boolean;
  subtype?: Subtype;
}

function NoRows({
  search,
  filtered,
  bin,
  label,
}: {
  search: string;
  filtered: boolean;
  bin: boolean;
  label: string;
}): ReactNode {
  if (filtered)
    return <Empty icon={IconSearch} title="No record passes the filters" text="Loosen a filter, or clear them." />;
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

export function ListScreen({ view, bin = false, subtype }: Props): ReactNode {
  const { where } = view;
  const [, navigate] = useLocation();
  const path = bin ? paths.bin(where) : paths.list(where, subtype?.index);
  const list = useListState(path);
  const { state } = list;
  const [search] = useDebouncedValue(state.search?.trim() ?? '', SEARCH_PAUSE_MS);
  const chosenLayout = state.layout ?? view.entity.list ?? 'table';
  const [layer, ...otherLayers] = view.fields.filter((field) => field.type === 'geometry');
  const mayEdit = useMay()('edit', where);
  const isUnfit = chosenLayout === 'sheet' ? bin || view.embedded || !mayEdit : chosenLayout === 'map' && !layer;
  const layout = isUnfit ? 'table' : chosenLayout;
  const sort =
    state.sort?.field.startsWith('@') || view.fields.some(({ key }) => key === state.sort?.field)
      ? state.sort
      : undefined;
  const filters = usableFilters(view, state.filters);
  const ofSubtype: Filter[] = subtype ? [{ field: subtype.field, operator: 'any_of', value: [subtype.code] }] : [];
  // In a spreadsheet, a row must not jump to the top when one of its cells is saved.
  const order = sort ?? (layout === 'sheet' ? { field: BY_CREATION, descending: true } : undefined);
  const query = { ...where, search, sort: order, filters: [...ofSubtype, ...filters], bin };
  const columns = useColumns(view, list, subtype);
  const keys = columns.shown.map(({ key }) => key);
  // A card shows its title besides its columns.
  const titled = fieldsInPattern((layout === 'cards' && view.entity.title) || '').filter((key) =>
    columns.offered.some((field) => field.key === key),
  );
  const pictures = layout === 'cards' ? view.fields.flatMap(({ key, type }) => (type === 'photo' ? [key] : [])) : [];
  const rows = useRows(
    layout === 'map' ? { ...query, sort: undefined } : query,
    layout === 'map' ? [] : [...keys, ...pictures],
  );
  const scope = JSON.stringify([search, filters]);
  const selection = useSelection(scope, () => call('records.ids', query));
  const scroller = useRef<HTMLDivElement>(null);

  useEffect(() => void scroller.current?.scrollTo({ top: 0 }), [scope, sort]);
  useEffect(() => {
    if (!bin)
      rememberList(where, { path, subtype: subtype?.index, preset: subtype ? { [subtype.field]: subtype.code } : {} });
  }, [where, path, bin, subtype]);

  const open = ({ opens: { entity, id } }: Pick<ListRow, 'opens'>): void =>
    navigate((bin ? paths.read : paths.edit)({ ...where, entity }, id));
  const Layout = layout === 'cards' ? RecordCards : RecordTable;
  return (
    <>
      <ListHeader
        view={view}
        bin={bin}
        subtype={subtype}
        shown={{ query: { search, sort, filters: query.filters }, columns: [...new Set([...titled, ...keys])] }}
      />
      {!bin && <DraftsBanner where={where} />}
      <ListToolbar
        view={view}
        list={list}
        shown={{ search, sort, filters, columns: keys, layout, map: state.map }}
        columns={columns}
        total={rows.total}
        isBehind={rows.query.isPlaceholderData}
        actions={
          selection.ids.size > 0 && !view.embedded && <SelectionActions where={where} bin={bin} selection={selection} />
        }
        onEnterList={() => scroller.current?.focus()}
      />
      {rows.total === undefined && <Pending query={rows.query} />}
      {rows.total === 0 && <NoRows search={search} filtered={filters.length > 0} bin={bin} label={view.label} />}
      {layout === 'map' && layer && Boolean(rows.total) && (
        <Suspense fallback={<Loading />}>
          <RecordMap
            view={view}
            path={path}
            layers={[layer, ...otherLayers]}
            query={query}
            total={rows.total ?? 0}
            settings={state.map}
            onSettings={(map) => list.change({ map })}
            onOpen={open}
          />
        </Suspense>
      )}
      {layout !== 'map' && Boolean(rows.total) && (
        <Layout
          view={view}
          columns={columns.shown}
          rows={rows}
          selection={selection}
          sort={sort}
          sheet={layout === 'sheet'}
          scroller={scroller}
          onSort={(next) => list.change({ sort: next })}
          onOpen={open}
        />
      )}
    </>
  );
}
