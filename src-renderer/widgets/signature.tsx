import { Button, Group, Text } from '@mantine/core';
import { IconSignature } from '@tabler/icons-react';
import { type PointerEvent, type ReactNode, useState } from 'react';
import { attachmentsIn } from '../../src-shared/fields/attachments';
import { SIGNATURE_BOX } from '../../src-shared/fields/signature';
import { rawText, textOf } from '../../src-shared/fields/values';
import { isJsonObject, valueAt } from '../../src-shared/json';
import { useAppState } from '../core/app-state';
import { AttachmentTile } from './attachment-tile';
import { Frame } from './frame';
import type { PropsOf } from './widget';
import classes from './widgets.module.css';

const { width, height } = SIGNATURE_BOX;

function pointOf({ currentTarget, clientX, clientY }: PointerEvent): string {
  const box = currentTarget.getBoundingClientRect();
  return `${Math.round(((clientX - box.left) / box.width) * width)} ${Math.round(((clientY - box.top) / box.height) * height)}`;
}

function Pad({ drawing, onDraw }: { drawing: string; onDraw?(drawing: string): void }): ReactNode {
  const [stroke, setStroke] = useState('');
  const finish = (): void => {
    if (stroke) onDraw?.(drawing + stroke);
    setStroke('');
  };
  return (
    <svg
      className={classes.pad}
      viewBox={`0 0 ${width} ${height}`}
      role="img"
      aria-label={drawing ? 'The signature' : 'Sign here'}
      data-open={onDraw ? true : undefined}
      onPointerDown={(event) => {
        if (!onDraw || event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        setStroke(`M${pointOf(event)}L${pointOf(event)}`);
      }}
      onPointerMove={(event) => {
        const point = pointOf(event);
        setStroke((drawn) => drawn && `${drawn}L${point}`);
      }}
      onPointerUp={finish}
      onPointerCancel={finish}
    >
      <line x1={40} x2={width - 40} y1={height - 50} y2={height - 50} />
      <path d={drawing + stroke} />
    </svg>
  );
}

export function SignatureBox({ field, view, state, value, onChange }: PropsOf<'signature'>): ReactNode {
  const { author } = useAppState().settings;
  const signature = isJsonObject(value) ? value : {};
  const isSaved = valueAt(signature, 'at') !== null;
  const isDrawn = field.appearance !== 'sign_off';
  const [image] = attachmentsIn(value);
  const status = isSaved
    ? textOf(value, field, view.context)
    : `${isDrawn ? 'Signed before' : 'Signed off by'} ${author}, once you save`;
  return (
    <>
      {image && <AttachmentTile file={image} />}
      {isDrawn && !image && (
        <Pad
          drawing={rawText(valueAt(signature, 'drawing'))}
          onDraw={state.enabled && !isSaved ? (drawing) => onChange({ drawing }) : undefined}
        />
      )}
      <Group gap="xs" mih={isDrawn ? 26 : 36}>
        {value === null && isDrawn && state.enabled && (
          <Text size="xs" c="dimmed">
            Sign in the box with a finger, a pen or the mouse.
          </Text>
        )}
        {value !== null && <Text size={isDrawn ? 'xs' : 'sm'}>{status}</Text>}
        {value !== null && state.enabled && (
          <Button variant="subtle" color="gray" size="compact-xs" onClick={() => onChange(null)}>
            {isDrawn ? 'Clear' : 'Withdraw'}
          </Button>
        )}
        {value === null && !isDrawn && (
          <Button
            variant="default"
            size="xs"
            disabled={!state.enabled}
            leftSection={<IconSignature size={14} />}
            onClick={() => onChange({})}
          >
            Sign off as {author}
          </Button>
        )}
      </Group>
    </>
  );
}

export function SignatureWidget(props: PropsOf<'signature'>): ReactNode {
  return (
    <Frame {...props}>
      <SignatureBox {...props} />
    </Frame>
  );
}
