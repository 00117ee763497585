import { Alert, Button, Group, Select, Stack } from '@mantine/core';
import { IconDownload } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { FieldstoneError } from '../../src-shared/errors';
import { repeatFilesOf } from '../../src-shared/imports/repeat-files';
import type { Progress, Transfer } from '../../src-shared/operations/jobs';
import { holderOf, isActive, type Profile } from '../../src-shared/profile/profile';
import { useLabel } from '../core/app-state';
import { useMay } from '../core/rights';
import { saveFile, sendFile } from '../core/transfer';
import { useJob, wasCancelled } from '../core/use-job';
import { FileDrop } from '../parts/file-drop';
import { JobProgress } from '../parts/job-progress';
import { ScreenBody } from '../parts/screen';
import { ErrorNote } from '../parts/states';
import { EarlierImports } from './earlier-imports';

/** No entity's key can start with a tilde. */
export const NEW_ENTITY = '~new';

interface Props {
  profile: Profile;
  entity: string | null;
  file: Transfer | null;
  onChange(file: Transfer | null, entity: string | null): void;
}

export function FileStep({ profile, entity, file, onChange }: Props): ReactNode {
  const label = useLabel();
  const may = useMay();
  const [progress, setProgress] = useState<Progress | null>(null);
  const isWanted = useRef(true);
  useEffect(() => () => void (isWanted.current = false), []);
  const template = useJob('exports.template', (made) => saveFile(made.file));
  const sending = useMutation({
    async mutationFn(files: File[]): Promise<Transfer> {
      const main =
        files.length === 1
          ? files[0]
          : files.find(
              ({ name }) =>
                /\.shp$/i.test(name) ||
                repeatFilesOf(
                  name,
                  files.map((each) => each.name),
                ).length ===
                  files.length - 1,
            );
      if (!main)
        throw new FieldstoneError(
          'bad_input',
          'Choose one file, the files of one Shapefile, or the CSV files of one export from ODK Central.',
        );
      const id = crypto.randomUUID();
      isWanted.current = true;
      for (const each of files) {
        const onProgress = (done: number): boolean => (
          setProgress({ label: `Opening ${each.name}`, done, total: each.size }),
          isWanted.current
        );
        await sendFile(each, { id, onProgress });
      }
      return { id, name: main.name };
    },
    onSuccess: (sent) => onChange(sent, entity),
  });
  // An entity that only defines a tenure's attributes has no records.
  const entities = profile.entities.filter(
    (each) =>
      isActive(each) &&
      may('create', { profile, entity: each.key }) &&
      !profile.tenure?.attributes?.some(({ entity: key }) => key === each.key),
  );
  const choices = entities.map((each) => {
    const holder = holderOf(profile, each.key)?.entity;
    return {
      value: each.key,
      label: holder ? `${label(each.label)} (within ${label(holder.label)})` : label(each.label),
    };
  });
  const isExisting = entities.some(({ key }) => key === entity);

  return (
    <ScreenBody>
      <Stack maw={860} gap="md">
        <Group align="flex-end">
          <Select
            label="Import into"
            placeholder="Choose an entity"
            w={360}
            data={[
              ...choices,
              ...(may('changeDefinitions')
                ? [{ value: NEW_ENTITY, label: "A new entity, from the file's columns" }]
                : []),
            ]}
            value={entity}
            onChange={(key) => onChange(file, key)}
          />
          {isExisting && entity !== null && (
            <Button
              variant="subtle"
              leftSection={<IconDownload size={16} />}
              loading={template.isPending}
              onClick={() => template.mutate({ profile: profile.key, entity, labels: true })}
            >
              Blank template
            </Button>
          )}
        </Group>
        {sending.isPending ? (
          <JobProgress progress={progress} onCancel={() => (isWanted.current = false)} />
        ) : (
          <FileDrop
            title={file ? `${file.name} (choose or drop another)` : 'Choose a file, or drop it here'}
            about="CSV, TSV, XLSX, XLS, ODS, JSON or JSON Lines. With shapes: GeoJSON, GeoPackage, KML, GPX, or a Shapefile's files together or zipped. From phones: an export of ODK Central or KoboToolbox."
            onFiles={sending.mutate}
          />
        )}
        {file && entity === null && <Alert color="blue">Now choose what to import {file.name} into.</Alert>}
        {file && entity !== null && (
          <Button w="fit-content" onClick={() => onChange(file, entity)}>
            Continue
          </Button>
        )}
        <ErrorNote error={template.error ?? (wasCancelled(sending.error) ? null : sending.error)} />
        <EarlierImports profile={profile} />
      </Stack>
    </ScreenBody>
  );
}
