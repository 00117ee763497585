import { Button, type ButtonProps } from '@mantine/core';
import { IconPrinter } from '@tabler/icons-react';
import { lazy, type ReactNode, Suspense, useState } from 'react';
import type { DocumentDialogProps } from './document-dialog';

const DocumentDialog = lazy(() => import('./document-dialog'));

type Props = Omit<DocumentDialogProps, 'onClose'> & { look: ButtonProps };

/** The PDF code loads when this is first pressed. */
export function DocumentButton({ look, ...props }: Props): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button {...look} leftSection={<IconPrinter size={16} />} onClick={() => setOpen(true)}>
        Print
      </Button>
      <Suspense>{isOpen && <DocumentDialog {...props} onClose={() => setOpen(false)} />}</Suspense>
    </>
  );
}
