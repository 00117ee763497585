import { Anchor, Text, Tooltip } from '@mantine/core';
import { IconInfoCircle } from '@tabler/icons-react';
import { memo, type ReactNode, useMemo, useRef } from 'react';
import { useController } from 'react-hook-form';
import { useStore } from 'zustand';
import type { Field } from '../../src-shared/fields/catalogue';
import type { Json } from '../../src-shared/json';
import type { FieldState } from '../../src-shared/operations/forms';
import { labelIn } from '../../src-shared/profile/label';
import type { EntityView } from '../core/entity-view';
import { ConflictMark } from '../sync/record-conflicts';
import { widgetOf } from '../widgets/catalogue';
import { useFormHost } from '../widgets/form-host';
import { formatted } from '../widgets/formatted';
import type { WidgetProps } from '../widgets/widget';
import classes from './editor.module.css';
import { afterClick } from './focus';
import { addressOf, type LiveForm } from './live-form';

interface Props {
  live: LiveForm;
  view: EntityView;
  field: Field;
  /** The row of child records that the field is in. */
  row?: string;
  /** With no label or hint, as in a grid. */
  bare?: boolean;
}

function Reading(props: WidgetProps): ReactNode {
  const { field, state, frame, value } = props;
  const { Reading: Own, Widget } = widgetOf(field);
  if (field.type === 'note') return <Widget {...props} />;
  return (
    <>
      <Text size="xs" c="dimmed">
        {frame.label}
      </Text>
      {Own && value !== null ? (
        <Own {...props} />
      ) : (
        <Text className={classes.reading}>
          <bdi>{state.text ? [state.prefix, state.text, state.suffix].filter(Boolean).join(' ') : '–'}</bdi>
        </Text>
      )}
    </>
  );
}

/** In a questionnaire, a hint tells how to ask, so it comes before the answer. */
const HINT_FIRST: WidgetProps['frame']['inputWrapperOrder'] = ['label', 'description', 'input', 'error'];

/** One field. It listens only to its own value and state, so a change elsewhere does not draw it again. */
export const FormField = memo(function FormField(props: Props): ReactNode {
  const address = addressOf(props.field.key, props.row);
  // Most of a long questionnaire is hidden at any time, and costs no more than this.
  const state = useStore(props.live.state, ({ fields }) =>
    fields.get(address)?.visible ? fields.get(address) : undefined,
  );
  return state ? <ShownField {...props} address={address} state={state} /> : null;
});

function ShownField({
  live,
  view,
  field,
  row,
  bare,
  address,
  state,
}: Props & { address: string; state: FieldState }): ReactNode {
  const refused = useStore(
    live.state,
    ({ attempted, reviewing, fields }) => (attempted || reviewing) && Boolean(fields.get(address)?.error),
  );
  const { field: input, fieldState } = useController({ control: live.inputs.control, name: live.nameOf(address) });
  const value = useMemo(() => JSON.parse(input.value ?? 'null') as Json, [input.value]);
  const offer = useFormHost()?.duplicate;
  // Passing through a field is no mistake, so only one that was typed in complains on leaving.
  const edited = useRef(false);
  if (row && field.type === 'keys' && value === null) return null;

  const { duplicate } = state;
  const { Widget, wide } = widgetOf(field);
  const Shown = state.text === undefined ? Widget : Reading;
  const description = bare || state.text !== undefined ? '' : labelIn(field.description, view.context.language);
  const showsError = state.error !== null && (refused || fieldState.isTouched || state.errorIsUrgent);
  const error = showsError && (
    <>
      {state.error}{' '}
      {duplicate && offer && (
        <Anchor component="button" type="button" size="xs" underline="always" onClick={() => offer.take(duplicate.id)}>
          {offer.label}
        </Anchor>
      )}
    </>
  );
  return (
    <div
      className={classes.field}
      data-field={field.key}
      data-wide={wide}
      data-problem={state.error ? true : undefined}
    >
      <Shown
        field={field}
        view={view}
        record={row ?? live.opened.record?.id}
        state={state}
        value={value}
        frame={{
          label: bare ? undefined : formatted(state.label, state.formatted?.label),
          description: bare || !state.hint ? undefined : formatted(state.hint, state.formatted?.hint),
          error,
          required: state.required,
          ...(view.entity.singleColumn && { inputWrapperOrder: HINT_FIRST }),
        }}
        placeholder={labelIn(field.placeholder, view.context.language) || undefined}
        onBlur={() => edited.current && live.whenJudged(() => afterClick(input.onBlur))}
        onChange={(typed) => {
          edited.current = true;
          input.onChange(JSON.stringify(typed));
          live.edit(address, typed);
        }}
      />
      <ConflictMark address={address} />
      {description && description !== state.hint && description.toLowerCase() !== state.label.toLowerCase() && (
        <Tooltip label={description}>
          <IconInfoCircle size={15} className={classes.about} role="img" aria-label={description} />
        </Tooltip>
      )}
    </div>
  );
}
