import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import classes from './import.module.css';

interface Props {
  onBack(): void;
  /** Between the buttons: what is going on, or what stands in the way. */
  status?: ReactNode;
  children: ReactNode;
}

export function StepFooter({ onBack, status, children }: Props): ReactNode {
  return (
    <footer className={classes.footer}>
      <Button variant="default" onClick={onBack}>
        Back
      </Button>
      <div style={{ flex: 1, minWidth: 0 }}>{status}</div>
      {children}
    </footer>
  );
}
