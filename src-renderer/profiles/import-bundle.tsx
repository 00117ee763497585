import { Alert, Checkbox, Code, List, Paper, Stack, Text } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { BundleImport } from '../../src-shared/operations/profiles';
import { counted } from '../../src-shared/text/wording';

/** Marks that reorder text could make code read otherwise than it runs. */
const plainly = (text: string): string => text.replace(/[\u202A-\u202E\u2066-\u2069]/g, '\uFFFD');

export function BundleHeading({ bundle: { name, version, author, comment } }: { bundle: BundleImport }): ReactNode {
  return (
    <div>
      <Text fw={600}>
        {name}{' '}
        <Text span c="dimmed" fw={400}>
          version {version}
          {author && `, by ${author}`}
        </Text>
      </Text>
      {comment && <Text style={{ whiteSpace: 'pre-wrap' }}>{comment}</Text>}
    </div>
  );
}

export function UnmetRequirements({ bundle: { unmet } }: { bundle: BundleImport }): ReactNode {
  if (unmet.length === 0) return null;
  return (
    <Alert color="red" icon={<IconAlertTriangle size={18} />}>
      This workspace does not meet the bundle’s requirements.
      <List size="sm" mt={4}>
        {unmet.map((message, index) => (
          <List.Item key={index}>{message}</List.Item>
        ))}
      </List>
    </Alert>
  );
}

interface CodeProps {
  bundle: BundleImport;
  trusted: boolean;
  onTrust(trusted: boolean): void;
}

export function BundleCode({ bundle: { code }, trusted, onTrust }: CodeProps): ReactNode {
  if (code.length === 0) return null;
  return (
    <Paper withBorder p="sm" component="section" aria-label="Code">
      <Stack gap={4}>
        <Text fw={600}>This bundle holds {counted(code.length, 'file')} of code</Text>
        {code.map(({ path, text }) => (
          <details key={path}>
            <Text component="summary" style={{ cursor: 'pointer' }}>
              {path}
            </Text>
            <Code
              block
              mah={220}
              mt={4}
              tabIndex={0}
              style={{ overflow: 'auto', whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}
            >
              {plainly(text)}
            </Code>
          </details>
        ))}
        <Checkbox
          mt={6}
          label="I trust this code, and let it run"
          description="It can read and change records, and cannot reach your files or the network."
          checked={trusted}
          onChange={(event) => onTrust(event.currentTarget.checked)}
        />
      </Stack>
    </Paper>
  );
}
