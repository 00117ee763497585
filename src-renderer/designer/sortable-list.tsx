import { closestCenter, DndContext, KeyboardSensor, PointerSensor, useSensor, useSensors } from '@dnd-kit/core';
import {
  arrayMove,
  SortableContext,
  sortableKeyboardCoordinates,
  useSortable,
  verticalListSortingStrategy,
} from '@dnd-kit/sortable';
import { CSS } from '@dnd-kit/utilities';
import { UnstyledButton } from '@mantine/core';
import { IconGripVertical } from '@tabler/icons-react';
import type { KeyboardEvent, ReactNode } from 'react';
import classes from './designer.module.css';

interface RowProps {
  id: string;
  name: string;
  children: ReactNode;
  onStep(step: number): void;
}

function Row({ id, name, children, onStep }: RowProps): ReactNode {
  const { attributes, listeners, setNodeRef, setActivatorNodeRef, transform, transition } = useSortable({ id });
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = event.altKey ? { ArrowUp: -1, ArrowDown: 1 }[event.key] : undefined;
    if (!step) return;
    event.preventDefault();
    onStep(step);
    // Moving an element takes the focus from it.
    const { target } = event;
    requestAnimationFrame(() => target instanceof HTMLElement && target.focus());
  };
  return (
    <li
      ref={setNodeRef}
      className={classes.sortable}
      style={{ transform: CSS.Translate.toString(transform), transition }}
      onKeyDown={onKeyDown}
    >
      <UnstyledButton
        ref={setActivatorNodeRef}
        className={classes.grip}
        {...attributes}
        {...listeners}
        aria-roledescription={undefined}
        aria-label={`Move ${name}`}
        title="Drag, or press Alt+↑ or Alt+↓"
      >
        <IconGripVertical size={14} />
      </UnstyledButton>
      {children}
    </li>
  );
}

/** The library's own are English, and speak of ids. */
const SPOKEN = {
  screenReaderInstructions: { draggable: 'Drag, or press Alt+↑ or Alt+↓' },
  announcements: {
    onDragStart: () => 'Picked up.',
    onDragOver: () => undefined,
    onDragEnd: () => 'Put down.',
    onDragCancel: () => 'Put back.',
  },
};

interface Props<T> {
  label: string;
  /** All of them. Those that `shows` leaves out keep their places. */
  items: T[];
  shows?(item: T): boolean;
  idOf(item: T): string;
  nameOf(item: T): string;
  children(item: T): ReactNode;
  onReorder(items: T[]): void;
}

/** A list that is reordered by dragging, with Alt and the arrow keys, or from its grips with Space and the arrows. */
export function SortableList<T>({
  label,
  items,
  shows = () => true,
  idOf,
  nameOf,
  children,
  onReorder,
}: Props<T>): ReactNode {
  const sensors = useSensors(
    useSensor(PointerSensor),
    useSensor(KeyboardSensor, { coordinateGetter: sortableKeyboardCoordinates }),
  );
  const shown = items.filter(shows);
  const ids = shown.map(idOf);
  const move = (from: unknown, to: unknown): void => {
    const [start = -1, end = -1] = [from, to].map((id) => items.findIndex((item) => idOf(item) === id));
    if (start >= 0 && end >= 0 && start !== end) onReorder(arrayMove(items, start, end));
  };
  return (
    <DndContext
      sensors={sensors}
      accessibility={SPOKEN}
      collisionDetection={closestCenter}
      onDragEnd={({ active, over }) => move(active.id, over?.id)}
    >
      <SortableContext items={ids} strategy={verticalListSortingStrategy}>
        <ul className={classes.list} aria-label={label}>
          {shown.map((item, index) => (
            <Row
              key={ids[index]}
              id={idOf(item)}
              name={nameOf(item)}
              onStep={(step) => move(ids[index], ids[index + step])}
            >
              {children(item)}
            </Row>
          ))}
        </ul>
      </SortableContext>
    </DndContext>
  );
}
