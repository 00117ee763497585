import { Modal } from '@mantine/core';
import { type ReactNode, useCallback, useState } from 'react';
import type { Values } from '../../src-shared/json';
import type { EntityView } from '../core/entity-view';
import { ScreenHeader } from '../parts/screen';
import { Failure, Loading } from '../parts/states';
import type { FormHost } from '../widgets/form-host';
import { useReturnFocus } from '../parts/use-return-focus';
import classes from './editor.module.css';
import { RecordForm } from './record-form';
import { useLiveForm } from './use-live-form';

/** A form in front of another screen. Only the form's own Cancel closes it, since that asks about unsaved work. */
export function EditorDialog({ label, children }: { label: string; children: ReactNode }): ReactNode {
  useReturnFocus();
  return (
    <Modal.Root opened centered size={940} onClose={() => {}} closeOnEscape={false}>
      <Modal.Overlay />
      <Modal.Content aria-label={label} classNames={{ content: classes.dialog }}>
        {children}
      </Modal.Content>
    </Modal.Root>
  );
}

interface Request {
  view: EntityView;
  preset: Values;
  form: string;
  finish(record: string | null): void;
}

function NewLinkedRecord({ view, preset, form, finish }: Request): ReactNode {
  const { live, error } = useLiveForm(view, { preset, form });
  const [nested, create] = useCreateInPlace();
  const title = `New ${view.label}`;
  return (
    <>
      <EditorDialog label={title}>
        <ScreenHeader title={title} />
        {!live && (error ? <Failure error={error} onRetry={() => finish(null)} /> : <Loading />)}
        {live && (
          <RecordForm
            live={live}
            create={create}
            single
            onSaved={({ record }) => finish(record.id)}
            onOpenInstead={finish}
            onCancelled={() => finish(null)}
          />
        )}
      </EditorDialog>
      {nested}
    </>
  );
}

/** Lets a link create its target on top of the open form: the dialog to draw, and the function that opens it. */
export function useCreateInPlace(): [dialog: ReactNode, create: FormHost['create']] {
  const [request, setRequest] = useState<Request | null>(null);
  const create = useCallback(async (view: EntityView, preset: Values) => {
    const focused = document.activeElement;
    const record = await new Promise<string | null>((finish) =>
      setRequest({ view, preset, form: crypto.randomUUID(), finish }),
    );
    setRequest(null);
    requestAnimationFrame(() => focused instanceof HTMLElement && focused.focus());
    return record;
  }, []);
  return [request && <NewLinkedRecord {...request} />, create];
}
