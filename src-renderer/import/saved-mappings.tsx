import { Button, Group, Select, TextInput } from '@mantine/core';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { mappingToSave } from '../../src-shared/imports/saved-mapping';
import { sameJson } from '../../src-shared/json';
import type { PreviewColumn, SavedMapping } from '../../src-shared/operations/imports';
import type { InEntity } from '../core/paths';
import { useAct, useRead } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';
import { toast } from '../parts/toast';
import type { Wizard } from './wizard';

export function SavedMappings({
  where,
  columns,
  wizard,
}: {
  where: InEntity;
  columns: PreviewColumn[];
  wizard: Wizard;
}): ReactNode {
  const { options, change } = wizard;
  const saved = useRead('mappings.list', where).data;
  const [naming, setNaming] = useState<string | null>(null);
  const used = saved?.find(({ mapping }) => options.savedMap && sameJson(mapping.map ?? null, options.savedMap));
  const apply = ({ mapping }: Partial<SavedMapping> = {}): void =>
    change({
      match: undefined,
      dateOrder: undefined,
      decimalMark: undefined,
      ...mapping,
      map: undefined,
      savedMap: mapping?.map ?? {},
    });
  const save = useAct('mappings.save', {
    inline: true,
    onDone(_result, { name, mapping }) {
      setNaming(null);
      apply({ mapping });
      toast({ level: 'success', message: `Saved the mapping “${name}”.` });
    },
  });
  const remove = useAct('mappings.delete');

  // One that was saved for just these columns is what the user wants, unless they have begun to choose.
  const offer = useEffectEvent(() => {
    const fitting = saved?.find((each) =>
      sameJson(
        each.columns,
        columns.map(({ name }) => name),
      ),
    );
    if (fitting && !options.savedMap && !options.map) apply(fitting);
  });
  useEffect(() => offer(), [saved]);

  return (
    <div>
      {Boolean(saved?.length) && (
        <Select
          label="Saved mapping"
          placeholder="None"
          mb={4}
          clearable
          clearButtonProps={{ 'aria-label': 'Use no saved mapping' }}
          data={saved?.map(({ name }) => name)}
          value={used?.name ?? null}
          onChange={(name) => apply(saved?.find((each) => each.name === name))}
        />
      )}
      <Group gap="xs">
        <Button variant="default" size="xs" onClick={() => setNaming(used?.name ?? '')}>
          Save this mapping
        </Button>
        {used && (
          <Button variant="subtle" color="gray" size="xs" onClick={() => remove.mutate({ ...where, name: used.name })}>
            Forget it
          </Button>
        )}
      </Group>
      {naming !== null && (
        <FormDialog
          title="Save this mapping"
          action="Save"
          ready={naming.trim() !== ''}
          work={save}
          onSubmit={() => save.mutate({ ...where, name: naming, ...mappingToSave(options, columns) })}
          onClose={() => setNaming(null)}
        >
          <TextInput
            label="Name"
            description="It is used by itself for the next file with these columns."
            data-autofocus
            maxLength={100}
            value={naming}
            onChange={(event) => setNaming(event.currentTarget.value)}
          />
        </FormDialog>
      )}
    </div>
  );
}
