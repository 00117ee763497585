import { Anchor, CloseButton, Modal, Text, UnstyledButton } from '@mantine/core';
import { IconFile } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { Attachment } from '../../src-shared/fields/attachments';
import { sizeText } from '../../src-shared/text/size';
import { paths } from '../core/paths';
import classes from './widgets.module.css';

interface Props {
  file: Attachment;
  onRemove?(): void;
  children?: ReactNode;
}

/** A picture is shown in the app. Any file can be saved as a copy, and none is ever opened in another program. */
export function AttachmentTile({ file: { hash, name, size, thumbnail }, onRemove, children }: Props): ReactNode {
  const [enlarged, setEnlarged] = useState(false);
  const [missing, setMissing] = useState(false);
  return (
    <div className={classes.tile}>
      {thumbnail && !missing ? (
        <UnstyledButton className={classes.thumbnail} aria-label={`Enlarge ${name}`} onClick={() => setEnlarged(true)}>
          <img src={paths.file(thumbnail)} alt="" onError={() => setMissing(true)} />
        </UnstyledButton>
      ) : (
        <div className={classes.thumbnail}>
          <IconFile size={26} stroke={1.3} />
        </div>
      )}
      <div className={classes.tileText}>
        <Anchor
          href={paths.file(hash)}
          download={name}
          size="sm"
          truncate
          display="block"
          title={`Save a copy of ${name}`}
        >
          {name}
        </Anchor>
        <Text size="xs" c="dimmed">
          {missing ? 'The picture is missing' : sizeText(size)}
        </Text>
        {children}
      </div>
      {onRemove && <CloseButton size="sm" aria-label={`Remove ${name}`} onClick={onRemove} />}
      {enlarged && (
        <Modal opened size="auto" title={name} onClose={() => setEnlarged(false)}>
          <img src={paths.file(hash)} alt={name} className={classes.enlarged} />
        </Modal>
      )}
    </div>
  );
}
