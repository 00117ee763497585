import { Button, FileButton, Group, NativeSelect, Text } from '@mantine/core';
import { IconCamera, IconPaperclip } from '@tabler/icons-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { type Attachment, attachmentsIn } from '../../src-shared/fields/attachments';
import { labelIn } from '../../src-shared/profile/label';
import { isActive } from '../../src-shared/profile/profile';
import { toastError } from '../parts/toast';
import { AttachmentTile } from './attachment-tile';
import { CameraDialog } from './camera-dialog';
import { useFormHost } from './form-host';
import { Frame } from './frame';
import { upload } from './upload';
import type { PropsOf } from './widget';
import classes from './widgets.module.css';

type Props = PropsOf<'photo' | 'file' | 'documents'>;

export function AttachmentList({ field, view: { context }, state, value, onChange }: Props): ReactNode {
  const files = attachmentsIn(value);
  const types = field.type === 'documents' ? context.options(field.lookup).options : [];
  const typeOf = (file: Attachment, index: number): ReactNode => {
    const offered = types.filter((option) => isActive(option) || option.code === file.type);
    const data = offered.map(({ code, label }) => ({ value: code, label: labelIn(label, context.language) }));
    if (!state.enabled) return <Text size="xs">{data.find((option) => option.value === file.type)?.label}</Text>;
    return (
      <NativeSelect
        size="xs"
        mt={4}
        aria-label={`Type of ${file.name}`}
        data={[{ value: '', label: 'Choose its type', disabled: true }, ...data]}
        value={file.type ?? ''}
        onChange={(event) => onChange(files.with(index, { ...file, type: event.currentTarget.value }))}
      />
    );
  };
  const remove = (index: number): void => onChange(files.length > 1 ? files.toSpliced(index, 1) : null);
  return (
    <div className={classes.tiles}>
      {files.map((file, index) => (
        <AttachmentTile
          key={`${file.hash} ${index}`}
          file={file}
          onRemove={state.enabled ? () => remove(index) : undefined}
        >
          {types.length > 0 && typeOf(file, index)}
        </AttachmentTile>
      ))}
    </div>
  );
}

export function AttachmentsWidget(props: Props): ReactNode {
  const { field, view, state, value, onChange } = props;
  const host = useFormHost();
  const [camera, setCamera] = useState(false);
  const [uploads, setUploads] = useState(0);
  const reset = useRef<() => void>(null);
  // A copy takes time, and other files can be added or removed meanwhile.
  const latest = useRef(attachmentsIn(value));
  useEffect(() => void (latest.current = attachmentsIn(value)), [value]);

  const types = field.type === 'documents' ? view.context.options(field.lookup).options.filter(isActive) : [];
  const attach = (chosen: (File | Promise<File>)[]): void => {
    const copyAll = async (): Promise<void> => {
      for (const file of chosen) {
        try {
          const added = {
            ...(await upload(await file, field.type === 'photo')),
            ...(types.length === 1 && { type: types[0]?.code }),
          };
          const isThere = latest.current.some(({ hash, type }) => hash === added.hash && type === added.type);
          if (!isThere) latest.current = [...latest.current, added];
          onChange(latest.current);
        } catch (error) {
          toastError(error);
        }
      }
      setUploads((count) => count - 1);
    };
    setUploads((count) => count + 1);
    const copying = copyAll();
    host?.waitFor(copying);
    reset.current?.();
  };
  const hasRoom = state.enabled && attachmentsIn(value).length < (field.maxCount ?? Infinity);
  return (
    <Frame {...props}>
      <div
        onDragOver={(event) => hasRoom && event.preventDefault()}
        onDrop={(event) => {
          event.preventDefault();
          attach([...event.dataTransfer.files]);
        }}
      >
        <AttachmentList {...props} />
        {hasRoom && (
          <Group gap="xs" mt={4}>
            <FileButton
              multiple
              accept={field.type === 'photo' ? 'image/*' : undefined}
              resetRef={reset}
              onChange={attach}
            >
              {(button) => (
                <Button
                  {...button}
                  variant="default"
                  size="xs"
                  loading={uploads > 0}
                  leftSection={<IconPaperclip size={14} />}
                >
                  {field.type === 'photo' ? 'Choose a photo' : 'Attach a file'}
                </Button>
              )}
            </FileButton>
            {field.type !== 'file' && (
              <Button
                variant="default"
                size="xs"
                leftSection={<IconCamera size={14} />}
                onClick={() => setCamera(true)}
              >
                Take a photo
              </Button>
            )}
          </Group>
        )}
      </div>
      {camera && <CameraDialog onPhoto={(photo) => attach([photo])} onClose={() => setCamera(false)} />}
    </Frame>
  );
}
