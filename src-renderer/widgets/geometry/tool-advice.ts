import type { KeyboardEvent } from 'react';
import type { Kind } from '../../../src-shared/geometry/shape';
import type { ShapeHistory } from './use-shape-history';
import type { Sketch, Tool } from './use-tools';

const FINISH = 'Enter or a double click finishes, Backspace takes one back, and Esc stops.';

export function adviceFor(tool: Tool, kind: Kind, hasShape: boolean): string {
  if (tool === 'erase' && kind === 'polygon') return 'Click the part or hole to take away.';
  if (tool === 'erase') return kind === 'line' ? 'Click the line to take away.' : 'Click the point to take away.';
  if (tool === 'hole') return `Click each corner of the hole. ${FINISH}`;
  if (tool === 'draw') return kind === 'point' ? 'Click the place.' : `Click each corner. ${FINISH}`;
  if (tool === 'none' || !hasShape) return '';
  return kind === 'point'
    ? 'Drag the point to move it.'
    : 'Drag a corner to move it, or a side to add one. Right-click a corner to remove it.';
}

/** What the keys that the advice names do on the map. */
export function actionOfKey(event: KeyboardEvent, sketch: Sketch, history: ShapeHistory): (() => void) | undefined {
  // Under a layout with no Latin letters, the key in Z's place stands for it.
  const letter = /^[a-z]$/i.test(event.key) ? event.key : event.code.replace('Key', '');
  const command = event.ctrlKey || event.metaKey ? letter.toLowerCase() : null;
  if (sketch.isStarted) {
    if (event.key === 'Enter' && command === null) return sketch.finish;
    return event.key === 'Backspace' || command === 'z' ? sketch.takeBack : undefined;
  }
  if (command === 'z') return event.shiftKey ? history.redo : history.undo;
  return command === 'y' ? history.redo : undefined;
}
