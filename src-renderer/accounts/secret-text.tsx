import { Button, Group } from '@mantine/core';
import { IconCheck, IconCopy } from '@tabler/icons-react';
import { type ReactNode, useRef, useState } from 'react';
import classes from './accounts.module.css';

/** A code or token that is shown this once. */
export function SecretText({ text, label }: { text: string; label: string }): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const [isCopied, setCopied] = useState(false);
  // The window grants the page no clipboard, and copying a selection needs no grant.
  const copy = (): void => {
    if (box.current) getSelection()?.selectAllChildren(box.current);
    setCopied(document.execCommand('copy'));
  };
  return (
    <Group gap="xs" wrap="nowrap">
      <div ref={box} className={classes.code} style={{ flex: 1 }} role="group" aria-label={label}>
        {text}
      </div>
      <Button
        variant="default"
        flex="none"
        leftSection={isCopied ? <IconCheck size={16} /> : <IconCopy size={16} />}
        aria-label={`Copy: ${label}`}
        onClick={copy}
      >
        Copy
      </Button>
    </Group>
  );
}
