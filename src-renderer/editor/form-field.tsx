import { Anchor, Tooltip } from '@mantine/core';
import { IconInfoCircle } from '@tabler/icons-react';
import { memo, type ReactNode, useRef } from 'react';
import { useController } from 'react-hook-form';
import { useStore } from 'zustand';
import type { Field } from '../../src-shared/fields/catalogue';
import type { Json } from '../../src-shared/json';
import { labelIn } from '../../src-shared/profile/label';
import { widgetOf } from '../widgets/catalogue';
import classes from './editor.module.css';
import { afterClick } from './focus';
import type { LiveForm } from './live-form';

interface Props {
  live: LiveForm;
  field: Field;
  onOpenDuplicate(record: string): void;
}

/** One field. It listens only to its own value and state, so a change elsewhere does not draw it again. */
export const FormField = memo(function FormField({ live, field, onOpenDuplicate }: Props): ReactNode {
  const { key } = field;
  const state = useStore(live.state, ({ fields }) => fields.get(key));
  const refused = useStore(live.state, ({ attempted, fields }) => attempted && Boolean(fields.get(key)?.error));
  const { field: input, fieldState } = useController({ control: live.inputs.control, name: live.nameOf(key) });
  // Passing through a field is no mistake, so only one that was typed in complains on leaving.
  const edited = useRef(false);
  if (!state?.visible) return null;

  const { view } = live;
  const { duplicate } = state;
  const { Widget, wide } = widgetOf(field);
  const description = labelIn(field.description, view.context.language);
  const showsError = state.error !== null && (refused || fieldState.isTouched || state.errorIsUrgent);
  const error = showsError && (
    <>
      {state.error}{' '}
      {duplicate && (
        <Anchor
          component="button"
          type="button"
          size="xs"
          underline="always"
          onClick={() => onOpenDuplicate(duplicate.id)}
        >
          Open that record instead
        </Anchor>
      )}
    </>
  );
  return (
    <div className={classes.field} data-field={key} data-wide={wide} data-problem={state.error ? true : undefined}>
      <Widget
        field={field}
        view={view}
        state={state}
        value={(input.value ?? null) as Json}
        frame={{ label: state.label, description: state.hint || undefined, error, required: state.required }}
        placeholder={labelIn(field.placeholder, view.context.language) || undefined}
        onBlur={() => edited.current && afterClick(input.onBlur)}
        onChange={(value) => {
          edited.current = true;
          // Wrapped as an event, so that a value with a `target` of its own is not taken for one.
          input.onChange({ target: { value } });
          live.edit(key, value);
        }}
      />
      {description && description !== state.hint && description.toLowerCase() !== state.label.toLowerCase() && (
        <Tooltip label={description}>
          <IconInfoCircle size={15} className={classes.about} role="img" aria-label={description} />
        </Tooltip>
      )}
    </div>
  );
});
