import { Button, Group, Table, Text, VisuallyHidden } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import type { Holding } from '../../src-shared/tenure/holding';
import { relationshipOf, type Side } from '../../src-shared/tenure/roles';
import { showDate } from '../../src-shared/text/typed-date';
import { counted, figures } from '../../src-shared/text/wording';
import type { EntityView } from '../core/entity-view';
import { paths } from '../core/paths';
import { linksOf } from './links';
import { RecordLink } from './record-link';
import { tenurePaths } from './tenure-paths';
import classes from './tenure.module.css';

interface Props {
  view: EntityView;
  /** The side that each row names. */
  shows: Side;
  holdings: Holding[];
  /** Those among which a later transfer would be. Without them, no transfer is offered. */
  all?: Holding[];
}

export function HoldingsTable({ view, shows, holdings, all }: Props): ReactNode {
  const { profile } = view.where;
  const [, navigate] = useLocation();
  const relationships = view.related(relationshipOf(view.profile)?.key ?? '');
  if (!relationships) return null;
  const passedOn = new Set(all?.map(({ previous }) => previous));
  const hasKinds = linksOf(relationships, shows).length > 1;
  const quiet = (text: string | undefined): ReactNode => (
    <Text span inherit c="dimmed">
      {text}
    </Text>
  );
  const day = (iso: string | null, open: string): ReactNode =>
    iso === null ? quiet(open) : showDate(iso, view.context.dateFormat);
  return (
    <Table className={classes.table} verticalSpacing={5}>
      <Table.Thead>
        <Table.Tr>
          <Table.Th>{shows === 'party' ? 'Holder' : 'Spatial unit'}</Table.Th>
          <Table.Th>Tenure type</Table.Th>
          <Table.Th ta="right">Share</Table.Th>
          <Table.Th>From</Table.Th>
          <Table.Th>Until</Table.Th>
          <Table.Th>Evidence</Table.Th>
          <Table.Th>
            <VisuallyHidden>Actions</VisuallyHidden>
          </Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {holdings.map(({ id, type, share, start, end, documents, [shows]: other }) => (
          <Table.Tr key={id}>
            <Table.Td>
              <RecordLink view={view} record={other} />
              {hasKinds && <Text size="xs">{quiet(view.related(other.entity)?.label)}</Text>}
            </Table.Td>
            <Table.Td>{type.label}</Table.Td>
            <Table.Td ta="right">{figures(`${share}%`)}</Table.Td>
            <Table.Td data-whole>{day(start, 'Not known')}</Table.Td>
            <Table.Td data-whole>{day(end, 'No end')}</Table.Td>
            <Table.Td data-whole>{documents > 0 ? counted(documents, 'file') : quiet('None')}</Table.Td>
            <Table.Td>
              <Group gap={2} justify="flex-end" wrap="nowrap">
                {all && (end === null || !passedOn.has(id)) && (
                  <Button
                    variant="subtle"
                    size="compact-sm"
                    aria-label={`Transfer: ${other.title}, ${type.label}`}
                    onClick={() => navigate(tenurePaths.transfer(profile, id))}
                  >
                    Transfer
                  </Button>
                )}
                <Button
                  component={Link}
                  href={paths.read(relationships.where, id)}
                  variant="subtle"
                  size="compact-sm"
                  aria-label={`Details: ${other.title}, ${type.label}`}
                >
                  Details
                </Button>
              </Group>
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
