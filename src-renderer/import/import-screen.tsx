import { Stepper } from '@mantine/core';
import { type ReactNode, useEffect, useState } from 'react';
import type { ImportOptions } from '../../src-shared/operations/imports';
import type { Transfer } from '../../src-shared/operations/jobs';
import type { Profile } from '../../src-shared/profile/profile';
import { call } from '../core/call';
import { useEntityView } from '../core/entity-view';
import { ScreenHeader } from '../parts/screen';
import { Loading } from '../parts/states';
import { DraftStep } from './draft-step';
import { FileStep, NEW_ENTITY } from './file-step';
import classes from './import.module.css';
import { TableSteps } from './table-steps';
import { STEP_NAMES, type Step } from './wizard';

/** The wizard: a file, its columns, a trial of its rows, and the import. */
export default function ImportScreen({ profile, entity: given }: { profile: Profile; entity?: string }): ReactNode {
  const [entity, setEntity] = useState(given || null);
  const [file, setFile] = useState<Transfer | null>(null);
  const [step, setStep] = useState<Step>('file');
  const [options, setOptions] = useState<ImportOptions>({});
  const view = useEntityView(profile, entity ?? '');
  useEffect(() => () => void (file && call('transfers.discard', { id: file.id }).catch(() => {})), [file]);

  const restart = (): void => {
    setFile(null);
    setStep('file');
  };
  const begin = (chosen: Transfer | null, into: string | null): void => {
    setFile(chosen);
    setEntity(into);
    setOptions({});
    if (chosen && into !== null) setStep('columns');
  };
  const wizard = file && {
    file,
    options,
    change: (change: ImportOptions) => setOptions((now) => ({ ...now, ...change })),
    step,
    goTo: setStep,
    restart,
  };
  const body = (): ReactNode => {
    if (!wizard || step === 'file') return <FileStep profile={profile} entity={entity} file={file} onChange={begin} />;
    if (entity === NEW_ENTITY) return <DraftStep profile={profile.key} wizard={wizard} onCreated={setEntity} />;
    return view ? <TableSteps view={view} wizard={wizard} /> : <Loading />;
  };
  return (
    <>
      <ScreenHeader
        title="Import records"
        about={
          file && step !== 'file'
            ? `${file.name} into ${view?.label ?? 'a new entity'}`
            : 'Every row meets the same rules as a form.'
        }
      />
      <div className={classes.steps}>
        <Stepper active={Object.keys(STEP_NAMES).indexOf(step)} size="xs" iconSize={24} maw={620}>
          {Object.entries(STEP_NAMES).map(([name, label]) => (
            <Stepper.Step key={name} label={label} aria-current={name === step ? 'step' : undefined} />
          ))}
        </Stepper>
      </div>
      {body()}
    </>
  );
}
