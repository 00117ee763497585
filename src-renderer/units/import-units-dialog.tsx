import { Loader } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { UNIT_FILE_LIMIT, type UnitImport, type UnitLayout } from '../../src-shared/operations/units';
import { counted } from '../../src-shared/text/wording';
import { call } from '../core/call';
import { useAct } from '../core/queries';
import { base64Of } from '../core/read-file';
import { FileDrop } from '../parts/file-drop';
import { FormDialog } from '../parts/form-dialog';
import { ErrorNote } from '../parts/states';
import { toast } from '../parts/toast';
import { ImportPreview } from './import-preview';
import { LayoutInputs } from './layout-inputs';

const addedBy = ({ levels }: UnitImport): number => levels.reduce((sum, { added }) => sum + added, 0);

export function ImportUnitsDialog({ profile, onClose }: { profile: string; onClose(): void }): ReactNode {
  const [chosenLayout, setChosenLayout] = useState<UnitLayout>();
  const [latest, setLatest] = useState<UnitImport>();
  const opening = useMutation({
    async mutationFn(chosen: File) {
      const file = { profile, fileName: chosen.name, base64: await base64Of(chosen, UNIT_FILE_LIMIT) };
      return { file, guessed: await call('units.import', { ...file, dryRun: true }) };
    },
  });
  const preview = useAct('units.import', { inline: true });
  const run = useAct('units.import', {
    inline: true,
    onDone(done) {
      // The profile can have changed since the preview.
      if (!done.written) return setLatest(done);
      toast({ level: 'success', message: `Imported ${counted(addedBy(done), 'unit')}.` });
      onClose();
    },
  });
  const { file, guessed } = opening.data ?? {};
  const report = latest ?? guessed;
  const layout = chosenLayout ?? guessed?.layout;
  const isCurrent = !preview.isPending && !preview.isError;

  return (
    <FormDialog
      title="Import administrative units"
      action="Import"
      size="lg"
      ready={report !== undefined && isCurrent && report.problems.length === 0 && addedBy(report) > 0}
      work={run}
      onSubmit={() => file && run.mutate({ ...file, layout, dryRun: false })}
      onClose={onClose}
    >
      <FileDrop
        title={opening.variables?.name ?? 'Choose a file, or drop it here'}
        about="A CSV or TSV table. New units are added, and none is changed or removed."
        accept=".csv,.tsv,.tab,.txt"
        onFile={(chosen) => {
          setChosenLayout(undefined);
          setLatest(undefined);
          preview.reset();
          run.reset();
          opening.mutate(chosen);
        }}
      />
      {opening.isPending && <Loader size="sm" mx="auto" />}
      <ErrorNote error={opening.error ?? preview.error} />
      {file && guessed && report && layout && (
        <>
          <LayoutInputs
            columns={guessed.columns}
            guess={guessed.layout}
            layout={layout}
            hasBlankLevels={report.hasBlankLevels}
            onChange={(next) => {
              setChosenLayout(next);
              // A callback given here runs only for the last call, so a late reply never replaces a newer one.
              preview.mutate({ ...file, layout: next, dryRun: true }, { onSuccess: (result) => setLatest(result) });
            }}
          />
          <ImportPreview report={report} />
        </>
      )}
    </FormDialog>
  );
}
