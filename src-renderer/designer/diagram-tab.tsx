import { Graph, layout } from '@dagrejs/dagre';
import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { inlineGroups } from '../../src-shared/profile/groups';
import { labelIn } from '../../src-shared/profile/label';
import { activeFields, isActive } from '../../src-shared/profile/profile';
import { counted } from '../../src-shared/text/wording';
import { useDesign } from './design-session';
import classes from './designer.module.css';
import type { TabProps } from './place';

const LETTER_WIDTH = 7.5;
const BOX_HEIGHT = 52;
const LINE_HEIGHT = 15;

interface Placed {
  x: number;
  y: number;
}

interface Box extends Placed {
  width: number;
  height: number;
}

/** An arrow's end, from its box's side to the edge of that box's column, so that it passes behind no other box there. */
function stub(box: Box, boxes: Box[], towards: Placed): Placed[] {
  const side = Math.sign(towards.x - box.x);
  const widest = Math.max(...boxes.filter(({ x }) => x === box.x).map(({ width }) => width));
  const reach = box.height / 2 - 8;
  const y = box.y + Math.max(-reach, Math.min(reach, (towards.y - box.y) / 5));
  return [box.width / 2, widest / 2 + 12].map((out) => ({ x: box.x + side * out, y }));
}

export function DiagramTab({ onGo }: TabProps): ReactNode {
  const { draft, language } = useDesign();
  const entities = inlineGroups(draft).entities.filter(isActive);
  const boxes = entities.map((entity) => {
    const label = labelIn(entity.label, language);
    // The layout cannot route an arrow back to its own box, so such a link is named in the box.
    const loops = activeFields(entity)
      .filter((field) => 'entity' in field && field.entity === entity.key)
      .map((field) => `↺ ${labelIn(field.label, language)}`);
    const width = Math.max(130, ...[label, ...loops].map((text) => text.length * LETTER_WIDTH + 30));
    return { entity, label, loops, width, height: BOX_HEIGHT + loops.length * LINE_HEIGHT, x: 0, y: 0 };
  });
  const arrows = entities.flatMap((entity) =>
    activeFields(entity).flatMap((field) => {
      if (!('entity' in field) || field.entity === entity.key || !entities.some(({ key }) => key === field.entity))
        return [];
      const embeds = field.type === 'children';
      const label = labelIn(field.label, language) + (field.type === 'link' && field.multiple ? ' (several)' : '');
      return [
        {
          from: entity.key,
          to: field.entity,
          embeds,
          label,
          width: label.length * 6.5,
          height: 16,
          labelpos: 'c',
          x: 0,
          y: 0,
          points: [] as Placed[],
        },
      ];
    }),
  );
  // The layout writes its positions into the boxes and arrows.
  const size = { rankdir: 'LR', nodesep: 30, ranksep: 70, marginx: 10, marginy: 10, width: 0, height: 0 };
  const graph = new Graph({ multigraph: true }).setGraph(size);
  for (const box of boxes) graph.setNode(box.entity.key, box);
  arrows.forEach((arrow, index) => graph.setEdge(arrow.from, arrow.to, arrow, String(index)));
  if (boxes.length > 0) layout(graph);
  const routeOf = ({ from, to, points }: (typeof arrows)[number]): Placed[] => {
    const bends = points.slice(1, -1);
    const end = (key: string, towards: Placed | undefined): Placed[] => {
      const box = boxes.find(({ entity }) => entity.key === key);
      return box && towards ? stub(box, boxes, towards) : [];
    };
    return [...end(from, bends[0]), ...bends, ...end(to, bends.at(-1)).toReversed()];
  };

  return (
    <section className={classes.panel} data-full aria-label="Diagram">
      <Text size="xs" c="dimmed">
        A solid arrow is a link, and a dashed one leads to child records. Choose an entity to edit it.
      </Text>
      <svg className={classes.diagram} width={size.width} height={size.height}>
        <marker id="arrowhead" viewBox="0 0 10 10" refX={10} refY={5} markerWidth={7} markerHeight={7} orient="auto">
          <polygon points="0,0 10,5 0,10" />
        </marker>
        {arrows.map((arrow, index) => (
          <g key={index}>
            <polyline
              points={routeOf(arrow)
                .map((point) => `${point.x},${point.y}`)
                .join(' ')}
              strokeDasharray={arrow.embeds ? '5 4' : undefined}
              markerEnd="url(#arrowhead)"
            />
            <text x={arrow.x} y={arrow.y - 5} data-small data-on-line>
              {arrow.label}
            </text>
          </g>
        ))}
        {boxes.map(({ entity, label, loops, x, y, width, height }) => {
          const top = y - height / 2;
          const open = (): void => onGo(['entities', entity.key]);
          return (
            <g
              key={entity.key}
              role="button"
              aria-label={label}
              tabIndex={0}
              onClick={open}
              onKeyDown={(event) => ['Enter', ' '].includes(event.key) && open()}
            >
              <rect x={x - width / 2} y={top} width={width} height={height} rx={6} />
              <text x={x} y={top + 24} fontWeight={600}>
                {label}
              </text>
              {[counted(activeFields(entity).length, 'field'), ...loops].map((text, line) => (
                <text key={line} x={x} y={top + 41 + line * LINE_HEIGHT} data-small>
                  {text}
                </text>
              ))}
            </g>
          );
        })}
      </svg>
    </section>
  );
}
