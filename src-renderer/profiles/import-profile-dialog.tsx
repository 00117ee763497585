import { Loader, Radio, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useEffect, useState } from 'react';
import { useLocation } from 'wouter';
import { PROFILE_FILE_LIMIT } from '../../src-shared/operations/profiles';
import { counted } from '../../src-shared/text/wording';
import { call } from '../core/call';
import { paths } from '../core/paths';
import { useAct } from '../core/queries';
import { base64Of } from '../core/read-file';
import { FileDrop } from '../parts/file-drop';
import { FormDialog } from '../parts/form-dialog';
import { ErrorNote } from '../parts/states';
import { toast } from '../parts/toast';
import { BESIDE_TYPES, FormFiles } from './form-files';
import { BundleCode, BundleHeading, UnmetRequirements } from './import-bundle';
import { ImportReport } from './import-report';

/** `file` is one that has been chosen already. */
interface Chosen {
  main: File;
  /** The files that go with an XLSForm. */
  beside: File[];
}

const isTable = ({ name }: File): boolean => /\.(csv|geojson)$/i.test(name);
const isWorkbook = ({ name }: File): boolean => /\.(xls[xm]?|ods)$/i.test(name);

const encoded = async (file: File): Promise<{ fileName: string; base64: string }> => ({
  fileName: file.name,
  base64: await base64Of(file, PROFILE_FILE_LIMIT),
});

/** Tables that are chosen on their own join the form that was chosen before them. */
function withFiles(before: Chosen | undefined, files: File[]): Chosen | undefined {
  const kept = before && isWorkbook(before.main) && files.every(isTable) ? before.main : undefined;
  const main = kept ?? files.find(isWorkbook) ?? files.find((file) => !isTable(file)) ?? files[0];
  if (!main) return before;
  // A form that has been mended and is chosen again keeps its files.
  const earlier = main.name === before?.main.name ? before.beside : [];
  const others = earlier.filter(({ name }) => !files.some((file) => file.name === name));
  return { main, beside: [...others, ...files.filter((file) => file !== main)] };
}

export function ImportProfileDialog({ file: given, onClose }: { file?: File; onClose(): void }): ReactNode {
  const [, navigate] = useLocation();
  const [existing, setExisting] = useState<'copy' | 'update'>('copy');
  const [trust, setTrust] = useState(false);
  const preview = useMutation({
    async mutationFn({ main, beside }: Chosen) {
      const file = { ...(await encoded(main)), beside: await Promise.all(beside.map(encoded)) };
      const update = await call('profiles.import', { ...file, existing: 'update', dryRun: true });
      const clashes = update.some(({ outcome }) => outcome === 'updated');
      const copy = clashes ? await call('profiles.import', { ...file, existing: 'copy', dryRun: true }) : update;
      return { file, clashes, update, copy };
    },
  });
  const run = useAct('profiles.import', {
    inline: true,
    onDone(reports) {
      const written = reports.filter(({ outcome }) => outcome !== 'unchanged');
      toast({ level: 'success', message: `Imported ${counted(written.length, 'profile')}.` });
      if (written[0]) navigate(paths.profile(written[0].key));
      onClose();
    },
  });
  const { mutate: startPreview } = preview;
  useEffect(() => given && startPreview({ main: given, beside: [] }), [given, startPreview]);
  const plan = preview.data;
  const reports = plan?.[existing] ?? [];
  const bundle = reports[0]?.bundle;
  const writes = reports.some(({ outcome }) => outcome !== 'unchanged');
  const isAllowed = !bundle || (bundle.unmet.length === 0 && (trust || bundle.code.length === 0));
  const chosen = preview.variables;
  const choose = (files: Chosen | undefined): void => {
    // Trust is given to one file, and never passes to the next.
    setTrust(false);
    run.reset();
    if (files) preview.mutate(files);
  };

  return (
    <FormDialog
      title="Import a profile"
      action="Import"
      size="lg"
      ready={writes && isAllowed}
      work={run}
      onSubmit={() =>
        plan && run.mutate({ ...plan.file, existing: plan.clashes ? existing : 'update', dryRun: false, trust })
      }
      onClose={onClose}
    >
      <FileDrop
        title={chosen?.main.name ?? 'Choose a file, or drop it here'}
        about="An XLSForm with its CSV files, an STDM configuration, a bundle or a profile"
        accept={`.xlsx,.xlsm,.xls,.ods,.fieldstone,.zip,.stc,.json,${BESIDE_TYPES}`}
        onFiles={(files) => choose(withFiles(chosen, files))}
      />
      {chosen && (
        <FormFiles
          given={chosen.beside}
          missing={reports[0]?.missingFiles ?? []}
          onChange={(beside) => choose({ ...chosen, beside })}
        />
      )}
      {preview.isPending && <Loader size="sm" mx="auto" />}
      <ErrorNote error={preview.error} places />
      {bundle && <BundleHeading bundle={bundle} />}
      {plan?.clashes && (
        <Radio.Group
          label="This workspace already has a profile of the same name"
          value={existing}
          onChange={setExisting}
        >
          <Stack gap={6} mt={6}>
            <Radio value="copy" label="Keep both" />
            <Radio value="update" label="Update it, and keep its records" />
          </Stack>
        </Radio.Group>
      )}
      {reports.map((report) => (
        <ImportReport key={report.key} report={report} />
      ))}
      {bundle && <UnmetRequirements bundle={bundle} />}
      {bundle && writes && <BundleCode bundle={bundle} trusted={trust} onTrust={setTrust} />}
    </FormDialog>
  );
}
