import type { ReactNode } from 'react';
import type { Values } from '../../src-shared/json';
import classes from './additions.module.css';
import type { Answers } from './use-answers';

interface Props {
  label: string;
  answers: Answers;
  isBusy: boolean;
  onSend(inputs: Values): void;
  children: ReactNode;
}

/** An extension's fields as a form in the page, which is sent once they meet the rules. */
export function AnswerForm({ label, answers, isBusy, onSend, children }: Props): ReactNode {
  return (
    <form
      className={classes.form}
      noValidate
      aria-label={label}
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        if (!isBusy) answers.submit(event.currentTarget, onSend);
      }}
    >
      {children}
    </form>
  );
}
