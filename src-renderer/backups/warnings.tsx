import { Alert } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import type { ReactNode } from 'react';

export function Warnings({ warnings }: { warnings: string[] }): ReactNode {
  return warnings.map((warning) => (
    <Alert key={warning} color="yellow" icon={<IconAlertTriangle size={18} />} style={{ overflowWrap: 'anywhere' }}>
      {warning}
    </Alert>
  ));
}
