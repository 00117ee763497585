import { Badge } from '@mantine/core';
import { IconChevronRight } from '@tabler/icons-react';
import { useVirtualizer } from '@tanstack/react-virtual';
import { type KeyboardEvent, type ReactNode, type RefObject, useEffect, useId } from 'react';
import { labelIn } from '../../src-shared/profile/label';
import { counted } from '../../src-shared/text/wording';
import { parentOf } from '../../src-shared/units/edits';
import { levelName } from '../../src-shared/units/wording';
import classes from './units.module.css';
import type { Hierarchy } from './use-hierarchy';
import type { TreeView } from './use-tree-view';

const ROW_HEIGHT = 32;
const INDENT = 20;
const PAGE_ROWS = 15;

export type UnitAction = 'add' | 'edit' | 'move' | 'delete';

interface Props {
  hierarchy: Hierarchy;
  view: TreeView;
  scroller: RefObject<HTMLDivElement | null>;
  onAction(action: UnitAction, path: string): void;
}

export function UnitTree({ hierarchy: { levels, usage, language }, view, scroller, onAction }: Props): ReactNode {
  const { rows, current, found } = view;
  const id = useId();
  const at = current ? rows.indexOf(current) : 0;
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 12,
  });
  useEffect(() => virtualizer.scrollToIndex(at), [virtualizer, at, current?.path]);
  const items = virtualizer.getVirtualItems();

  const onKeyDown = (event: KeyboardEvent): void => {
    if (!current || event.altKey || event.ctrlKey || event.metaKey) return;
    const { path, open, depth } = current;
    const goTo = (index: number): void =>
      view.choose(rows[Math.max(0, Math.min(rows.length - 1, index))]?.path ?? path);
    const keys: Record<string, () => unknown> = {
      ArrowDown: () => goTo(at + 1),
      ArrowUp: () => goTo(at - 1),
      PageDown: () => goTo(at + PAGE_ROWS),
      PageUp: () => goTo(at - PAGE_ROWS),
      Home: () => goTo(0),
      End: () => goTo(rows.length),
      ArrowRight: () => (open ? goTo(at + 1) : open === false && view.toggle(path)),
      ArrowLeft: () => (open ? view.toggle(path) : depth > 0 && view.choose(parentOf(path))),
      Enter: () => onAction('edit', path),
      F2: () => onAction('edit', path),
      Insert: () => onAction('add', path),
      Delete: () => onAction('delete', path),
    };
    if (!Object.hasOwn(keys, event.key)) return;
    event.preventDefault();
    keys[event.key]?.();
  };

  return (
    <>
      <div className={classes.head} aria-hidden>
        <span>Name</span>
        <span>Code</span>
        <span>Level</span>
        <span className={classes.number}>Units within</span>
        <span className={classes.number}>Records</span>
      </div>
      <div
        ref={scroller}
        role="tree"
        aria-label="Administrative units"
        aria-activedescendant={items.some(({ index }) => index === at) ? `${id}-${at}` : undefined}
        tabIndex={0}
        className={classes.tree}
        onKeyDown={onKeyDown}
      >
        <div role="none" className={classes.rows} style={{ height: virtualizer.getTotalSize() }}>
          {items.map(({ index, start }) => {
            const row = rows[index];
            if (!row) return null;
            const { unit, path, depth, open } = row;
            const name = labelIn(unit.label, language);
            const records = usage.get(path)?.records ?? 0;
            const spoken = [name, unit.code, !row.active && 'retired', records > 0 && counted(records, 'record')];
            return (
              <div
                key={path}
                id={`${id}-${index}`}
                role="treeitem"
                aria-label={spoken.filter(Boolean).join(', ')}
                aria-level={depth + 1}
                aria-posinset={row.position}
                aria-setsize={row.siblings}
                aria-expanded={open}
                aria-selected={index === at}
                className={classes.row}
                data-retired={!row.active || undefined}
                data-match={found?.matches.has(path) || undefined}
                style={{ top: start, height: ROW_HEIGHT }}
                onClick={() => view.choose(path)}
                onDoubleClick={() => onAction('edit', path)}
              >
                <span className={classes.name} style={{ paddingLeft: depth * INDENT }}>
                  <span
                    className={classes.toggle}
                    onClick={() => open !== undefined && view.toggle(path)}
                    onDoubleClick={(event) => event.stopPropagation()}
                  >
                    {open !== undefined && <IconChevronRight size={15} />}
                  </span>
                  <bdi>{name}</bdi>
                  {unit.active === false && (
                    <Badge color="gray" size="sm" flex="none" ml={6}>
                      Retired
                    </Badge>
                  )}
                </span>
                <span className={classes.quiet}>{unit.code}</span>
                <span className={classes.quiet}>{levelName(levels, depth, language)}</span>
                <span className={classes.number}>{unit.units?.length ? unit.units.length.toLocaleString() : ''}</span>
                <span className={classes.number}>{records > 0 ? records.toLocaleString() : ''}</span>
              </div>
            );
          })}
        </div>
      </div>
    </>
  );
}
