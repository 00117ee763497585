import { FileButton, Text, UnstyledButton } from '@mantine/core';
import { IconUpload } from '@tabler/icons-react';
import { type ReactNode, useRef, useState } from 'react';
import classes from './file-drop.module.css';

interface Props {
  title: string;
  about: string;
  accept?: string;
  onFile?(file: File): void;
  /** In place of `onFile`, where several may be chosen together. */
  onFiles?(files: File[]): void;
}

export function FileDrop({ title, about, accept, onFile, onFiles }: Props): ReactNode {
  const [over, setOver] = useState(false);
  const reset = useRef<() => void>(null);
  const take = (chosen: File | File[] | null): void => {
    const files = [chosen ?? []].flat();
    if (files[0]) {
      onFile?.(files[0]);
      onFiles?.(files);
    }
    // The same file can then be chosen again after it has been mended.
    reset.current?.();
  };
  return (
    <FileButton onChange={take} accept={accept} multiple={onFiles !== undefined} resetRef={reset}>
      {(props) => (
        <UnstyledButton
          {...props}
          className={classes.zone}
          data-over={over || undefined}
          data-autofocus
          onDragOver={(event) => {
            event.preventDefault();
            setOver(true);
          }}
          onDragLeave={() => setOver(false)}
          onDrop={(event) => {
            event.preventDefault();
            setOver(false);
            take([...event.dataTransfer.files]);
          }}
        >
          <IconUpload size={22} stroke={1.5} />
          <div>
            <Text fw={600}>{title}</Text>
            <Text size="xs" c="dimmed">
              {about}
            </Text>
          </div>
        </UnstyledButton>
      )}
    </FileButton>
  );
}
