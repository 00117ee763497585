import { Group, Text } from '@mantine/core';
import { IconFileCertificate, IconPrinter } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { IssuedDocument } from '../../src-shared/documents/issued';
import { counted } from '../../src-shared/text/wording';
import { useMoment } from '../core/app-state';
import classes from './issued.module.css';

/** In a record's history: the documents that were made from one version. */
export function IssuedDocuments({ issued = [] }: { issued?: IssuedDocument[] }): ReactNode {
  const moment = useMoment();
  return issued.map(({ way, template, author, at, onThisDevice, deviceName, recordsInFile, sha256 }, index) => {
    const Picture = way === 'printed' ? IconPrinter : IconFileCertificate;
    return (
      <Group key={index} className={classes.issued} gap="xs" wrap="nowrap" align="flex-start">
        <Picture size={16} />
        <div>
          <Text size="xs" fw={600}>
            <bdi>{template.label}</bdi> {way === 'printed' ? 'printed' : 'saved as a PDF'} by {author}
          </Text>
          <Text size="xs" c="dimmed">
            {moment(at)}, from this version, on {onThisDevice ? 'this device' : (deviceName ?? 'another device')}
            {recordsInFile > 1 && `, with ${counted(recordsInFile - 1, 'other record')}`}
          </Text>
          <Text c="dimmed" className={classes.hash}>
            SHA-256 {sha256}
          </Text>
        </div>
      </Group>
    );
  });
}
