import { Alert, List, Text } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { DocumentReport } from '../../src-shared/operations/documents';
import { counted } from '../../src-shared/text/wording';
import classes from './documents.module.css';

/** What a document does not show as it should. */
export function Flaws({ flaws, flawCount }: Pick<DocumentReport, 'flaws' | 'flawCount'>): ReactNode {
  if (flawCount === 0) return null;
  return (
    <Alert
      color="yellow"
      flex="none"
      icon={<IconAlertTriangle size={18} />}
      title={`${counted(flawCount, 'thing')} will not print properly`}
    >
      <div className={classes.flaws} tabIndex={0} role="group" aria-label="Flaws">
        <List size="sm" listStyleType="none" p={0}>
          {flaws.map(({ place, message }, index) => (
            <List.Item key={index}>
              <bdi>{place}</bdi>: {message}
            </List.Item>
          ))}
        </List>
        {flawCount > flaws.length && <Text>And {(flawCount - flaws.length).toLocaleString()} more.</Text>}
      </div>
    </Alert>
  );
}
