import { Button, Modal, Stack, Text } from '@mantine/core';
import { type ReactNode, useRef, useState } from 'react';
import type { Block, Launch, RunResult } from '../../src-shared/operations/additions';
import { counted } from '../../src-shared/text/wording';
import { type Job, useJob } from '../core/use-job';
import { FormDialog } from '../parts/form-dialog';
import { JobProgress } from '../parts/job-progress';
import { Actions } from '../parts/screen';
import { ErrorNote } from '../parts/states';
import { toast } from '../parts/toast';
import { useReturnFocus } from '../parts/use-return-focus';
import classes from './additions.module.css';
import { AnswerFields } from './answer-fields';
import { AnswerForm } from './answer-form';
import { Blocks, type Control } from './blocks';
import { useAnswers } from './use-answers';

function tallyOf({ created, changed }: RunResult): string {
  const parts = [
    created > 0 && `${counted(created, 'record')} created.`,
    changed > 0 && `${counted(changed, 'record')} changed.`,
  ];
  return parts.filter(Boolean).join(' ') || 'No record was changed.';
}

/** A result of one sentence is a toast. `onDone` hears whether there is more to show. */
function useRun(onDone: (result: RunResult, hasMore: boolean) => void): Job<'additions.run'> {
  return useJob('additions.run', (result) => {
    if (result.blocks.length === 0) toast({ level: 'success', message: result.message ?? tallyOf(result) });
    onDone(result, result.blocks.length > 0);
  });
}

interface Hooks {
  /** Records have been written. */
  onWritten?(): void;
}

function Result({
  launch,
  result,
  onLeave,
  onWritten,
}: Hooks & { launch: Launch; result: RunResult; onLeave?(): void }): ReactNode {
  return (
    <>
      {result.created + result.changed > 0 && <Text c="dimmed">{tallyOf(result)}</Text>}
      <LiveBlocks
        blocks={result.blocks}
        profile={launch.addition.address.profile}
        onWritten={onWritten}
        onLeave={onLeave}
      />
    </>
  );
}

/** Asks for a command's fields, or just for a yes, runs it, and shows what came of it. */
export function RunDialog({ launch, onWritten, onClose }: Hooks & { launch: Launch; onClose(): void }): ReactNode {
  const { addition, ids } = launch;
  const { address, label, description } = addition;
  const root = useRef<HTMLDivElement>(null);
  const answers = useAnswers(addition, launch.values);
  const wrote = useRef(false);
  const isClosed = useRef(false);
  // Told last, since the screen behind may be drawn anew, and this dialog with it.
  const close = (): void => {
    isClosed.current = true;
    onClose();
    if (wrote.current) onWritten?.();
  };
  const run = useRun((result, hasMore) => {
    wrote.current = result.created + result.changed > 0;
    // Cancel came too late, and the user must not think that it worked.
    if (isClosed.current)
      toast({ level: 'warning', message: `It had finished before it could be cancelled. ${tallyOf(result)}` });
    if (!hasMore || isClosed.current) close();
  });
  useReturnFocus();
  if (run.data?.blocks.length) {
    return (
      <Modal opened title={label} size={720} onClose={close}>
        <Stack gap="sm">
          <Result launch={launch} result={run.data} onLeave={close} onWritten={() => (wrote.current = true)} />
          <Actions>
            <Button data-autofocus onClick={close}>
              Done
            </Button>
          </Actions>
        </Stack>
      </Modal>
    );
  }
  return (
    <FormDialog
      title={label}
      action={ids.length > 1 ? `Run on ${counted(ids.length, 'record')}` : 'Run'}
      work={run}
      onSubmit={() => answers.submit(root.current, (inputs) => run.mutate({ address, ids, inputs }))}
      onClose={close}
    >
      <Text c="dimmed">{description || `This comes from the extension ${address.file}.`}</Text>
      {addition.hasFields && (
        <div ref={root}>
          <AnswerFields answers={answers} focused />
        </div>
      )}
      {run.isPending && <JobProgress progress={run.progress} />}
    </FormDialog>
  );
}

function RunInPlace({ block: { label, launch }, onWritten }: Hooks & { block: Control }): ReactNode {
  const { addition, ids } = launch;
  const answers = useAnswers(addition, launch.values);
  const [round, setRound] = useState(0);
  const run = useRun(({ created, changed }) => {
    answers.reset();
    setRound((last) => last + 1);
    if (created + changed > 0) onWritten?.();
  });
  return (
    <>
      <AnswerForm
        label={label}
        answers={answers}
        isBusy={run.isPending}
        onSend={(inputs) => run.mutate({ address: addition.address, ids, inputs })}
      >
        <AnswerFields key={round} answers={answers} focused={round > 0} />
        <ErrorNote error={run.error} />
        {run.isPending && <JobProgress progress={run.progress} onCancel={run.cancel} />}
        <Button type="submit" variant="default" className={classes.button} loading={run.isPending}>
          {label}
        </Button>
      </AnswerForm>
      {run.data && run.data.blocks.length > 0 && <Result launch={launch} result={run.data} onWritten={onWritten} />}
    </>
  );
}

/** Blocks whose buttons work. The dialog is kept here, since a run may take away the button that began it. */
export function LiveBlocks({
  onWritten,
  ...props
}: Hooks & { blocks: Block[]; profile: string; onLeave?(): void }): ReactNode {
  const [launch, setLaunch] = useState<Launch | null>(null);
  const control = (block: Control): ReactNode =>
    block.type === 'fields' ? (
      <RunInPlace block={block} onWritten={onWritten} />
    ) : (
      <Button variant="default" className={classes.button} onClick={() => setLaunch(block.launch)}>
        {block.label}
      </Button>
    );
  return (
    <>
      {props.blocks.length === 0 ? <Text c="dimmed">Nothing to show.</Text> : <Blocks {...props} control={control} />}
      {launch && <RunDialog launch={launch} onWritten={onWritten} onClose={() => setLaunch(null)} />}
    </>
  );
}
