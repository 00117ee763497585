import { Alert, Button, FileButton, Group, Pill, Text } from '@mantine/core';
import { IconPaperclip } from '@tabler/icons-react';
import type { ReactNode } from 'react';

export const BESIDE_TYPES = '.csv,.geojson,.xml';

interface Props {
  given: File[];
  missing: string[];
  onChange(files: File[]): void;
}

/** The files that an XLSForm takes its choices and look-ups from. */
export function FormFiles({ given, missing, onChange }: Props): ReactNode {
  const add = (added: File[]): void =>
    onChange([...given.filter(({ name }) => !added.some((file) => file.name === name)), ...added]);
  return (
    <>
      {given.length > 0 && (
        <Group gap={6} role="group" aria-label="Files that go with the form">
          <IconPaperclip size={14} aria-hidden />
          {given.map((file) => (
            <Pill
              key={file.name}
              withRemoveButton
              removeButtonProps={{ 'aria-label': `Remove ${file.name}`, 'aria-hidden': false, tabIndex: 0 }}
              onRemove={() => onChange(given.filter((each) => each !== file))}
            >
              {file.name}
            </Pill>
          ))}
        </Group>
      )}
      {missing.length > 0 && (
        <Alert color="yellow" title="The form reads files that are not here yet">
          <Group justify="space-between" wrap="nowrap" align="flex-start">
            <div>
              <Text fw={600}>{missing.join(', ')}</Text>
              <Text>Without them, their choices are typed in and their look-ups find nothing.</Text>
            </div>
            <FileButton multiple accept={BESIDE_TYPES} onChange={add}>
              {(props) => (
                <Button {...props} variant="default" size="xs" flex="none">
                  Add files
                </Button>
              )}
            </FileButton>
          </Group>
        </Alert>
      )}
    </>
  );
}
