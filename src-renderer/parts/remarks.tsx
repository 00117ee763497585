import { Alert } from '@mantine/core';
import type { ReactNode } from 'react';
import type { RowRemark } from '../../src-shared/operations/units';
import classes from './remarks.module.css';

const SHOWN = 200;

interface Props {
  title: string;
  colour: string;
  remarks: RowRemark[];
  /** How many others there are. */
  more?: number;
}

/** Problems or notes on a file, each with its row. */
export function Remarks({ title, colour, remarks, more = 0 }: Props): ReactNode {
  if (remarks.length === 0) return null;
  const hidden = Math.max(0, remarks.length - SHOWN) + more;
  return (
    <Alert color={colour} title={title}>
      <ul className={classes.remarks} tabIndex={0} aria-label={title}>
        {remarks.slice(0, SHOWN).map(({ row, message }, index) => (
          <li key={index}>
            {row !== null && <b>Row {row}: </b>}
            {message}
          </li>
        ))}
        {hidden > 0 && <li>And {hidden.toLocaleString()} more.</li>}
      </ul>
    </Alert>
  );
}
