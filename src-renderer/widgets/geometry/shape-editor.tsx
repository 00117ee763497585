import '../../../src-shared/geometry/load-geodesy';
import { Button, Modal, Text } from '@mantine/core';
import { IconArrowsMaximize, IconArrowsMinimize, IconMap } from '@tabler/icons-react';
import { type KeyboardEvent, type ReactNode, useMemo, useState } from 'react';
import { flushSync } from 'react-dom';
import { readShape, shapeText } from '../../../src-shared/geometry/field-value';
import { GEOMETRY_TYPES, kindOf, type Shape } from '../../../src-shared/geometry/shape';
import { systemOf } from '../../../src-shared/geometry/systems';
import { MapButton } from '../../map/map-button';
import { MapFrame } from '../../map/map-frame';
import { useMap } from '../../map/use-map';
import type { PropsOf } from '../widget';
import { CoordinatesDialog } from './coordinates-dialog';
import classes from './geometry.module.css';
import { GpxDialog } from './gpx-dialog';
import { ShapeStatus } from './shape-status';
import { type Aids, ShapeToolbar } from './shape-toolbar';
import { actionOfKey, adviceFor } from './tool-advice';
import { attempt } from './trial';
import { useFindings } from './use-findings';
import { useShapeHistory } from './use-shape-history';
import { useShapeLayers } from './use-shape-layers';
import { showShape, useShapeView } from './use-shape-view';
import { type Tool, useTools } from './use-tools';

function ShapeEditor({ field, view, state, record, value, frame, onChange }: PropsOf<'geometry'>): ReactNode {
  const { srid } = field;
  const type = GEOMETRY_TYPES[field.shape];
  const of = { ...view.where, field: field.key, except: record };
  const { shape = null, error } = useMemo(
    () => attempt(() => (value === null ? null : readShape(value, type, srid))),
    [value, type, srid],
  );
  const [chosenTool, setTool] = useState<Tool>('move');
  const tool = state.enabled ? chosenTool : 'none';
  const [aids, setAids] = useState<Aids>({ snaps: true, traces: false });
  const [dialog, setDialog] = useState<'coordinates' | 'gpx' | null>(null);
  const [isLarge, setLarge] = useState(false);
  const history = useShapeHistory(value, onChange);
  const findings = useFindings(shape, field, of);

  const map = useMap('form');
  const layers = useShapeLayers(map, of, { shape, withHandles: state.enabled, ...findings });
  const { isBlank } = useShapeView(map, shape, srid, of);
  const edit = (next: Shape | null): void => {
    history.change(next);
    setTool('move');
  };
  const replace = (next: Shape | null): void => {
    edit(next);
    showShape(map, next);
  };
  const sketch = useTools(map, layers, { tool, type, srid, shape, ...aids, onEdit: edit });
  const resize = (large: boolean): void => {
    flushSync(() => setLarge(large));
    map.getTargetElement()?.focus();
    if (!large) showShape(map, shape);
  };
  const isBusy = tool !== 'move' && tool !== 'none';

  const onKeyDown = (event: KeyboardEvent): void => {
    const action = event.key === 'Escape' && isBusy ? () => setTool('move') : actionOfKey(event, sketch, history);
    if (!action || !state.enabled) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };

  const message = findings.message ?? error;
  const advice =
    isBusy && layers.tooMany
      ? 'Zoom in to see the neighbours and snap to them.'
      : adviceFor(tool, kindOf(type), shape !== null);
  const editor = (
    <div
      className={classes.editor}
      data-large={isLarge || undefined}
      data-tool={tool}
      // What has been drawn is not lost by going on to Save.
      onBlur={({ currentTarget, relatedTarget }) =>
        document.hasFocus() && !currentTarget.contains(relatedTarget) && sketch.finish()
      }
      data-wrong={Boolean(frame.error) || undefined}
    >
      {state.enabled && (
        <ShapeToolbar
          {...{ type, shape, tool, sketch, history, aids }}
          isEmpty={value === null}
          onTool={(next) => {
            setTool(next);
            map.getTargetElement()?.focus({ preventScroll: true });
          }}
          onAids={setAids}
          onDialog={setDialog}
        />
      )}
      <MapFrame
        map={map}
        // While a tool is in hand, Esc puts it down, and must not close the form.
        surface={{
          'aria-label': `Map of ${state.label}`,
          onKeyDown,
          'data-autofocus': isLarge || undefined,
          ...(isBusy && { 'data-expanded': true }),
        }}
        onFit={shape ? () => showShape(map, shape) : undefined}
        buttons={
          <MapButton
            label={isLarge ? 'Back to the form' : 'Fill the window'}
            icon={isLarge ? IconArrowsMinimize : IconArrowsMaximize}
            onClick={() => resize(!isLarge)}
          />
        }
      >
        {isBlank && tool === 'move' && (
          <Text className={classes.blank} c="dimmed">
            There is nothing here to draw by yet. Type the coordinates, take them from a GPX file, or add a basemap.
          </Text>
        )}
        {advice && <div className={classes.advice}>{advice}</div>}
      </MapFrame>
      <ShapeStatus
        {...{ shape, srid, findings }}
        message={isLarge || !frame.error || message !== state.error ? message : undefined}
        onRepair={state.enabled ? edit : undefined}
        onCoordinates={state.enabled ? undefined : () => setDialog('coordinates')}
      />
    </div>
  );
  const close = (): void => setDialog(null);
  return (
    <>
      {frame.label === undefined ? (
        <Button variant="default" fullWidth fw={400} leftSection={<IconMap size={16} />} onClick={() => setLarge(true)}>
          {shape ? shapeText(shape) : 'Open the map'}
        </Button>
      ) : (
        !isLarge && editor
      )}
      <Modal
        opened={isLarge}
        fullScreen
        title={state.label}
        onClose={() => resize(false)}
        // Mantine would close it together with any dialog in front of it.
        closeOnEscape={false}
        onKeyDown={({ key, target, currentTarget }) =>
          key === 'Escape' && currentTarget.contains(target as Node) && resize(false)
        }
        transitionProps={{ duration: 0 }}
      >
        {isLarge && editor}
      </Modal>
      {dialog === 'coordinates' && (
        <CoordinatesDialog {...{ shape, type, srid }} onDone={state.enabled ? replace : undefined} onClose={close} />
      )}
      {dialog === 'gpx' && <GpxDialog {...{ type, srid }} onDone={replace} onClose={close} />}
    </>
  );
}

/** A draft in the designer can name a system that does not exist. */
export default function GeometryInput(props: PropsOf<'geometry'>): ReactNode {
  const { srid } = props.field;
  return systemOf(srid) ? (
    <ShapeEditor {...props} />
  ) : (
    <Text c="dimmed">Fieldstone does not know the coordinate system EPSG:{srid}.</Text>
  );
}
