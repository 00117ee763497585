import { ColorSwatch } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Cell } from '../../src-shared/operations/records';
import { paths } from '../core/paths';
import classes from './list.module.css';

export function CellContent({ cell: { text, colour, image } }: { cell: Cell }): ReactNode {
  return (
    <>
      {colour && <ColorSwatch color={colour} size={14} flex="none" />}
      {image && <img src={paths.file(image)} alt="" className={classes.thumbnail} />}
      <bdi>{text}</bdi>
    </>
  );
}
