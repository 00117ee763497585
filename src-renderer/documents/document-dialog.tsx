import { Button, Center, Group, Modal, Select, Stack, Text } from '@mantine/core';
import { IconDownload, IconFileOff, IconPrinter } from '@tabler/icons-react';
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import type { Way } from '../../src-shared/documents/issued';
import { RECORD_SHEET, RECORD_SHEET_LABEL } from '../../src-shared/documents/template';
import { counted, term } from '../../src-shared/text/wording';
import { call } from '../core/call';
import type { InEntity } from '../core/paths';
import { useRead } from '../core/queries';
import { useJob } from '../core/use-job';
import { JobProgress } from '../parts/job-progress';
import { Empty, ErrorNote, Failure, Pending } from '../parts/states';
import { toast } from '../parts/toast';
import { useReturnFocus } from '../parts/use-return-focus';
import classes from './documents.module.css';
import { Flaws } from './flaws';
import { PdfView } from './pdf-view';
import { PRINTED_PAGES } from './print-pdf';
import { useIssuing } from './use-issuing';

export interface DocumentDialogProps {
  where: InEntity;
  ids: string[];
  /** The form holds changes that the document will not show. */
  dirty?: boolean;
  onClose(): void;
}

type Choice = { value: string; label: string };

/** The template that each entity was last printed with, while the window is open. */
const lastUsed = new Map<string, string>();

function Maker({ where, ids, dirty, onClose, choices }: DocumentDialogProps & { choices: Choice[] }): ReactNode {
  const place = `${where.profile}/${where.entity}`;
  const [chosen, setChosen] = useState(lastUsed.get(place));
  const template = (choices.find(({ value }) => value === chosen) ?? choices[0])?.value ?? RECORD_SHEET;
  const making = useJob('documents.make');
  const make = (): void => making.mutate({ ...where, template, ids });
  const makeAnew = useEffectEvent(make);
  useEffect(() => makeAnew(), [template]);

  const made = making.data;
  const issued = useRef(new Set<string>());
  useEffect(() => {
    const [id, kept] = [made?.file.id, issued.current];
    // A file that is being saved must stay until the download has read it.
    return () => void (id && !kept.has(id) && call('transfers.discard', { id }).catch(() => {}));
  }, [made]);
  const issuing = useIssuing(() => {
    toast({ level: 'success', message: `Noted in the history of ${counted(ids.length, 'record')}.` });
    onClose();
  });
  const issue = (way: Way): void => {
    if (!made) return;
    lastUsed.set(place, template);
    issued.current.add(made.file.id);
    issuing.issue(made.file, way);
  };
  const isFlawed = made !== undefined && made.flawCount > 0;
  const isLong = made !== undefined && made.pages > PRINTED_PAGES;
  const isReady = made !== undefined && !issuing.progress;

  return (
    <>
      <Group wrap="nowrap">
        <Select
          aria-label="Template"
          w={320}
          data={choices}
          value={template}
          disabled={Boolean(issuing.progress)}
          onChange={(key) => setChosen(key ?? undefined)}
        />
        <Text c="dimmed" role="status">
          {made && `${counted(made.records, 'record')}, ${counted(made.pages, 'page')}.`}
          {dirty && ' It shows the record as it was saved, without your changes.'}
          {isLong && ` To print more than ${PRINTED_PAGES} pages, save the PDF and print that.`}
        </Text>
      </Group>
      {made && <Flaws {...made} />}
      <div className={classes.stage}>
        {made ? (
          <PdfView file={made.file} />
        ) : making.error ? (
          <Failure error={making.error} onRetry={make} />
        ) : making.isPending ? (
          <Center flex={1} px="20%">
            <JobProgress progress={making.progress} onCancel={making.cancel} />
          </Center>
        ) : (
          <Empty icon={IconFileOff} title="No document was made">
            <Button variant="default" onClick={make}>
              Make it again
            </Button>
          </Empty>
        )}
      </div>
      <ErrorNote error={issuing.error} />
      {issuing.progress ? (
        <JobProgress progress={issuing.progress} onCancel={issuing.cancel} />
      ) : (
        <Group gap="xs" wrap="nowrap">
          <Text c="dimmed" size="xs" flex={1}>
            Printing or saving is noted in the history of {ids.length === 1 ? 'the record' : 'each record'}.
          </Text>
          <Button variant="default" onClick={onClose}>
            Close
          </Button>
          <Button
            variant="default"
            leftSection={<IconDownload size={16} />}
            disabled={!isReady}
            onClick={() => issue('saved')}
          >
            {isFlawed ? 'Save PDF anyway' : 'Save PDF'}
          </Button>
          <Button
            leftSection={<IconPrinter size={16} />}
            disabled={!isReady || isLong}
            onClick={() => issue('printed')}
          >
            {isFlawed ? 'Print anyway' : 'Print'}
          </Button>
        </Group>
      )}
    </>
  );
}

/** Previews, prints or saves the document of one record or several. */
export default function DocumentDialog(props: DocumentDialogProps): ReactNode {
  useReturnFocus();
  const { where, onClose } = props;
  const templates = useRead('documents.templates', { profile: where.profile });
  const own = templates.data?.filter(({ entity }) => entity === where.entity);
  const choices =
    own &&
    [...own, { key: RECORD_SHEET, label: term(RECORD_SHEET_LABEL) }].map(({ key, label }) => ({ value: key, label }));
  return (
    <Modal opened title="Document" size={940} yOffset={16} onClose={onClose} closeOnClickOutside={false}>
      <Stack gap="sm" className={classes.dialog}>
        {choices ? <Maker {...props} choices={choices} /> : <Pending query={templates} />}
      </Stack>
    </Modal>
  );
}
