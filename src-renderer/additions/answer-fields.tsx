import { Stack } from '@mantine/core';
import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { FORM_ENTITY, withForm } from '../../src-shared/extensions/form-profile';
import type { Field } from '../../src-shared/fields/catalogue';
import { valueAt } from '../../src-shared/json';
import type { AdditionForm } from '../../src-shared/operations/additions';
import { labelIn } from '../../src-shared/profile/label';
import type { Profile } from '../../src-shared/profile/profile';
import { type EntityView, useEntityView } from '../core/entity-view';
import { useRead } from '../core/queries';
import { afterClick, focusField } from '../editor/focus';
import { ErrorNote, Loading } from '../parts/states';
import { widgetOf } from '../widgets/catalogue';
import { LinkInput } from './link-input';
import type { Answers } from './use-answers';

interface Props {
  answers: Answers;
  /** The cursor goes to the first field. */
  focused?: boolean;
}

function Answer({
  answers,
  form,
  view,
  field,
}: Props & { form: AdditionForm; view: EntityView; field: Field }): ReactNode {
  const { key } = field;
  const [wasLeft, setLeft] = useState(false);
  const state = Object.hasOwn(form.states, key) ? form.states[key] : undefined;
  if (!state?.visible) return null;
  const isTyped = state.enabled && Object.hasOwn(answers.inputs, key);
  const error = (answers.showsErrors || (isTyped && wasLeft)) && state.error;
  const props = {
    view,
    state,
    value: valueAt(isTyped ? answers.inputs : form.values, key),
    frame: { label: state.label, description: state.hint || undefined, error, required: state.required },
    placeholder: labelIn(field.placeholder, view.context.language) || undefined,
    onBlur: () => afterClick(() => setLeft(isTyped)),
    onChange: answers.set.bind(null, key),
  };
  const { Widget } = widgetOf(field);
  return (
    <div data-field={key} data-problem={state.error ? true : undefined}>
      {field.type === 'link' ? (
        <LinkInput {...props} field={field} answers={answers} />
      ) : (
        <Widget {...props} field={field} />
      )}
    </div>
  );
}

function Fields({ answers, focused, form, profile }: Props & { form: AdditionForm; profile: Profile }): ReactNode {
  const root = useRef<HTMLDivElement>(null);
  const whole = useMemo(() => withForm(profile, form.entity, form.lookups), [profile, form.entity, form.lookups]);
  const view = useEntityView(whole, FORM_ENTITY);
  useEffect(() => {
    if (focused) focusField(root.current, 'first');
  }, [focused]);
  return (
    <Stack ref={root} gap="sm">
      {view && form.entity.fields.map((field) => <Answer key={field.key} {...{ answers, form, view, field }} />)}
    </Stack>
  );
}

/** The fields that an extension asks for, in the widgets that a record's form has. */
export function AnswerFields({ answers, focused }: Props): ReactNode {
  const { addition, form } = answers;
  const stored = useRead('profiles.get', { profile: addition.address.profile });
  if (!addition.hasFields) return null;
  const error = answers.error ?? stored.error;
  if (error) return <ErrorNote error={error} />;
  return form && stored.data ? <Fields {...{ answers, focused, form }} profile={stored.data.profile} /> : <Loading />;
}
