import { Button, Tooltip } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { IconArrowLeft, IconPlus, IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { useLabel } from '../core/app-state';
import type { EntityView } from '../core/entity-view';
import { paths } from '../core/paths';
import { useRead } from '../core/queries';
import { useMay } from '../core/rights';
import type { Subtype } from '../core/subtypes';
import { holdTyping } from '../editor/type-ahead';
import { ScreenHeader } from '../parts/screen';
import { ListActions, type ShownList } from './list-actions';

interface Props {
  view: EntityView;
  bin: boolean;
  subtype: Subtype | undefined;
  shown: ShownList;
}

export function ListHeader({ view, bin, subtype, shown }: Props): ReactNode {
  const { where } = view;
  const [, navigate] = useLocation();
  const label = useLabel();
  const inBin = useRead('records.counts', { profile: where.profile }).data?.find(
    ({ entity }) => entity === where.entity,
  )?.inBin;
  const mayCreate = useMay()('create', where);
  const create = (): void => {
    holdTyping();
    navigate(paths.edit(where, null, crypto.randomUUID()));
  };
  useHotkeys(
    [
      [
        'alt+KeyN',
        () => mayCreate && !view.embedded && !document.querySelector('[role="dialog"]') && create(),
        { usePhysicalKeys: true },
      ],
    ],
    [],
  );
  if (view.embedded)
    return (
      <ScreenHeader title={view.label} about="These records are entered inside another. Open one to go there.">
        <ListActions view={view} shown={shown} />
      </ScreenHeader>
    );
  if (bin) {
    return (
      <ScreenHeader title={`Bin: ${view.label}`} about="Tick records to restore them, with their history.">
        <Button variant="default" leftSection={<IconArrowLeft size={16} />} onClick={() => navigate(paths.list(where))}>
          Back to {view.label}
        </Button>
      </ScreenHeader>
    );
  }
  return (
    <ScreenHeader
      title={subtype ? label(subtype.label) : view.label}
      about={subtype ? view.label : label(view.entity.description)}
    >
      <ListActions view={view} shown={shown} />
      <Button
        variant="subtle"
        color="gray"
        leftSection={<IconTrash size={16} />}
        onClick={() => navigate(paths.bin(where))}
      >
        {inBin ? `Bin (${inBin.toLocaleString()})` : 'Bin'}
      </Button>
      {mayCreate && (
        <Tooltip label="Alt+N">
          <Button leftSection={<IconPlus size={16} />} onClick={create}>
            New record
          </Button>
        </Tooltip>
      )}
    </ScreenHeader>
  );
}
