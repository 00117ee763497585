import { ActionIcon, Button } from '@mantine/core';
import {
  type Icon,
  IconArrowBackUp,
  IconArrowForwardUp,
  IconCheck,
  IconEraser,
  IconGps,
  IconKeyboard,
  IconMagnet,
  IconPencil,
  IconRoute,
  IconSquareDot,
  IconTrash,
} from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { type GeometryType, isMulti, kindOf, partsOf, type Shape } from '../../../src-shared/geometry/shape';
import { MapButton } from '../../map/map-button';
import classes from './geometry.module.css';
import type { ShapeHistory } from './use-shape-history';
import type { Sketch, Tool } from './use-tools';

export interface Aids {
  snaps: boolean;
  traces: boolean;
}

interface Props {
  type: GeometryType;
  shape: Shape | null;
  isEmpty: boolean;
  tool: Tool;
  sketch: Sketch;
  history: ShapeHistory;
  aids: Aids;
  onTool(tool: Tool): void;
  onAids(aids: Aids): void;
  onDialog(dialog: 'coordinates' | 'gpx'): void;
}

export function ShapeToolbar({
  type,
  shape,
  isEmpty,
  tool,
  sketch,
  history,
  aids,
  onTool,
  onAids,
  onDialog,
}: Props): ReactNode {
  const kind = kindOf(type);
  const button = (label: string, Picture: Icon, onClick: () => void, pressed?: boolean): ReactNode => (
    <Button
      size="xs"
      variant={pressed ? 'filled' : 'default'}
      aria-pressed={pressed}
      leftSection={<Picture size={15} />}
      onClick={onClick}
    >
      {label}
    </Button>
  );
  const toolButton = (own: Tool, label: string, icon: Icon): ReactNode =>
    button(label, icon, () => onTool(tool === own ? 'move' : own), tool === own);
  const addLabel = kind === 'point' ? 'Add a point' : 'Add a part';
  const undo = sketch.isStarted ? sketch.takeBack : history.undo;
  return (
    <div className={classes.toolbar}>
      {toolButton('draw', shape ? (isMulti(type) ? addLabel : 'Draw again') : 'Draw', IconPencil)}
      {shape && kind === 'polygon' && toolButton('hole', 'Cut a hole', IconSquareDot)}
      {shape && partsOf(shape).flat().length > 1 && toolButton('erase', 'Erase', IconEraser)}
      {button('Coordinates', IconKeyboard, () => onDialog('coordinates'))}
      {button('GPX file', IconGps, () => onDialog('gpx'))}
      {sketch.isStarted && button('Finish', IconCheck, sketch.finish)}
      <ActionIcon.Group ml="auto">
        <MapButton
          tip="bottom"
          label="Snap to neighbours"
          icon={IconMagnet}
          pressed={aids.snaps}
          onClick={() => onAids({ ...aids, snaps: !aids.snaps })}
        />
        {kind !== 'point' && (
          <MapButton
            tip="bottom"
            label="Follow a neighbour’s boundary"
            icon={IconRoute}
            pressed={aids.traces && aids.snaps}
            onClick={() => onAids({ snaps: true, traces: !(aids.traces && aids.snaps) })}
          />
        )}
      </ActionIcon.Group>
      <ActionIcon.Group>
        <MapButton tip="bottom" label="Undo" icon={IconArrowBackUp} disabled={!undo} onClick={() => undo?.()} />
        <MapButton
          tip="bottom"
          label="Redo"
          icon={IconArrowForwardUp}
          disabled={!history.redo || sketch.isStarted}
          onClick={() => history.redo?.()}
        />
      </ActionIcon.Group>
      <MapButton
        tip="bottom"
        label="Clear the shape"
        icon={IconTrash}
        disabled={isEmpty}
        onClick={() => history.change(null)}
      />
    </div>
  );
}
