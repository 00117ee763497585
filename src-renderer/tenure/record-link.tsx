import { Anchor } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { NamedRecord } from '../../src-shared/tenure/holding';
import type { EntityView } from '../core/entity-view';
import { paths } from '../core/paths';

/** A party or a unit by its name, which leads to its record unless its entity is retired. */
export function RecordLink({ view, record }: { view: EntityView; record: NamedRecord }): ReactNode {
  const target = view.related(record.entity);
  const name = <bdi>{record.title}</bdi>;
  if (!target) return name;
  return (
    <Anchor component={Link} href={paths.read(target.where, record.id)} inherit underline="always">
      {name}
    </Anchor>
  );
}
