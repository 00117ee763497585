import { Anchor, Group, Popover, Stack, Text } from '@mantine/core';
import { type KeyboardEvent, type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import { useLocation } from 'wouter';
import { useStore } from 'zustand';
import { messageOf } from '../../src-shared/errors';
import type { Field } from '../../src-shared/fields/catalogue';
import type { EntityView } from '../core/entity-view';
import { paths } from '../core/paths';
import { commitFocusedField, focusField } from '../editor/focus';
import { FormFields } from '../editor/form-fields';
import type { LiveForm } from '../editor/live-form';
import { NoticeLine } from '../editor/notification-bar';
import { releaseTyping } from '../editor/type-ahead';
import { useLiveForm } from '../editor/use-live-form';
import { ErrorNote } from '../parts/states';
import { toast, toastError } from '../parts/toast';

interface Props {
  view: EntityView;
  record: string;
  field: Field;
  /** `step` is where the cursor goes next, as rows and columns. Null leaves it where the user has clicked. */
  onDone(step: [rows: number, columns: number] | null): void;
}

function CellForm({ live, record, field, onDone }: Props & { live: LiveForm }): ReactNode {
  const [, navigate] = useLocation();
  const root = useRef<HTMLDivElement>(null);
  const state = useStore(live.state, ({ fields }) => fields.get(field.key));
  const notices = useStore(live.state, (all) => all.notices);
  const [elsewhere, setElsewhere] = useState<string[]>([]);
  useEffect(() => {
    const enter = (): void => {
      if (document.activeElement !== root.current) return;
      focusField(root.current, 'first');
      if (document.activeElement instanceof HTMLInputElement) document.activeElement.select();
      if (document.activeElement !== root.current) releaseTyping();
    };
    // Some widgets load a moment later.
    const observer = new MutationObserver(enter);
    if (root.current) observer.observe(root.current, { childList: true, subtree: true });
    root.current?.focus();
    enter();
    return () => observer.disconnect();
  }, []);

  const save = async (step: [number, number] | null): Promise<void> => {
    commitFocusedField();
    if (!(await live.isDirty())) return onDone(step);
    const result = await live.save();
    if (result.status === 'saved') {
      result.notices.forEach(toast);
      return onDone(step);
    }
    const { fields } = live.state.getState();
    const others =
      result.status === 'refused'
        ? result.problems.filter((problem) => problem.field !== null && problem.field !== field.key)
        : [];
    const lines = others.map((problem) => `${fields.get(problem.field ?? '')?.label}: ${problem.message}`);
    setElsewhere(
      result.status === 'conflict'
        ? [`${result.author} has changed this value meanwhile. Open the record to choose.`]
        : lines,
    );
  };
  // A click elsewhere in the sheet saves. The focus stays here, in case the rules refuse.
  const onPress = useEffectEvent((event: MouseEvent) => {
    if (!(event.target instanceof Element) || !event.target.closest('[role="grid"] [role="row"]')) return;
    event.preventDefault();
    save(null).catch(toastError);
  });
  useEffect(() => {
    const listener = (event: MouseEvent): void => onPress(event);
    document.addEventListener('mousedown', listener);
    return () => document.removeEventListener('mousedown', listener);
  }, []);
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    const target = event.target as HTMLElement;
    const isSimple =
      target.matches('input') &&
      (target.matches('[type=radio]') || root.current?.querySelectorAll('input:not([type=hidden])').length === 1);
    const isChoosing = target.getAttribute('aria-expanded') === 'true' || !event.currentTarget.contains(target);
    let act: (() => Promise<void>) | undefined;
    if (event.key === 'Escape' && !isChoosing) act = () => live.close(true).then(() => onDone([0, 0]));
    else if (event.key === 'Tab' && isSimple) act = () => save([0, event.shiftKey ? -1 : 1]);
    else if (
      event.key === 'Enter' &&
      !event.defaultPrevented &&
      !isChoosing &&
      (event.ctrlKey || event.metaKey || !target.matches('textarea, button, [contenteditable]'))
    )
      act = () => save([1, 0]);
    if (!act) return;
    event.preventDefault();
    act().catch((error: unknown) => setElsewhere([messageOf(error)]));
  };
  return (
    <Stack ref={root} gap={6} tabIndex={-1} onKeyDown={onKeyDown} style={{ outline: 'none' }}>
      {state?.visible ? (
        <FormFields live={live} only={field} />
      ) : (
        <Text c="dimmed">This field does not apply to this record.</Text>
      )}
      {[...notices, ...elsewhere.map((message) => ({ level: 'error' as const, message }))].map(({ level, message }) => (
        <NoticeLine key={message} level={level}>
          {message}
        </NoticeLine>
      ))}
      <Group gap="sm">
        <Anchor component="button" size="xs" underline="always" onClick={() => void save([0, 0]).catch(toastError)}>
          Save (Enter)
        </Anchor>
        <Anchor
          component="button"
          size="xs"
          underline="always"
          onClick={() => void live.close(true).then(() => onDone([0, 0]), toastError)}
        >
          Cancel (Esc)
        </Anchor>
        <Anchor
          component="button"
          size="xs"
          underline="always"
          onClick={() => navigate(paths.edit(live.view.where, record, live.opened.form))}
        >
          Open the record
        </Anchor>
      </Group>
    </Stack>
  );
}

/** Edits one cell through the record's own form, so every rule applies, and an edit left halfway is a draft. */
export function CellEditor(props: Props): ReactNode {
  const [form] = useState(() => crypto.randomUUID());
  const { live, error } = useLiveForm(props.view, { record: props.record, form });
  return (
    <Popover
      opened={Boolean(live ?? error)}
      position="bottom-start"
      offset={{ mainAxis: -9, crossAxis: -9 }}
      width={360}
      shadow="md"
      withRoles={false}
      hideDetached={false}
      transitionProps={{ duration: 0 }}
    >
      <Popover.Target>
        <span style={{ position: 'absolute', top: 0, left: 0, width: 1, height: 1 }} />
      </Popover.Target>
      <Popover.Dropdown
        p={8}
        role="dialog"
        aria-label="Edit the cell"
        onClick={(event) => event.stopPropagation()}
        onDoubleClick={(event) => event.stopPropagation()}
      >
        {live ? <CellForm {...props} live={live} /> : <ErrorNote error={error} />}
      </Popover.Dropdown>
    </Popover>
  );
}
