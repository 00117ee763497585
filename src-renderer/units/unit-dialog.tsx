import { Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { type PlacedUnit, unitCodeSchema, unitText } from '../../src-shared/profile/admin-units';
import { labelIn } from '../../src-shared/profile/label';
import { quoted } from '../../src-shared/text/wording';
import { comparable, proposeCode } from '../../src-shared/units/codes';
import { addUnit, pathIn, relabel, replaceUnit } from '../../src-shared/units/edits';
import { usersOf } from '../../src-shared/units/wording';
import { FormDialog } from '../parts/form-dialog';
import { type Hierarchy, useSaving } from './use-hierarchy';

interface Props {
  hierarchy: Hierarchy;
  parent: string;
  /** The unit to edit. Without it, one is added. */
  placed?: PlacedUnit;
  onSaved(path: string): void;
  onClose(): void;
}

export function UnitDialog({ hierarchy, parent, placed, onSaved, onClose }: Props): ReactNode {
  const { units, index, usage, language } = hierarchy;
  const [name, setName] = useState(labelIn(placed?.unit.label, language));
  const [typedCode, setTypedCode] = useState(placed?.unit.code ?? '');
  const saving = useSaving(hierarchy);

  const siblings = new Map(
    hierarchy
      .within(parent)
      .filter(({ code }) => code !== placed?.unit.code)
      .map((unit) => [comparable(unit.code), unit]),
  );
  const proposed = name.trim() && proposeCode(name, (code) => siblings.has(comparable(code)));
  const code = typedCode.trim() || proposed;
  // While the save is under way, the new unit can already be among its siblings.
  const holder = saving.isPending || code === placed?.unit.code ? undefined : siblings.get(comparable(code));
  const codeError = holder
    ? `${quoted(labelIn(holder.label, language))} already has this code.`
    : code !== '' && !unitCodeSchema.safeParse(code).success && 'A code cannot have a “/”.';
  const use = placed && usage.get(placed.path);
  const above = index.get(parent);

  const submit = (): void => {
    const unit = { ...placed?.unit, code, label: relabel(placed?.unit.label, language, name.trim()) };
    saving.save({
      change: { units: placed ? replaceUnit(units, placed.path, unit) : addUnit(units, parent, unit) },
      onDone: () => onSaved(pathIn(parent, code)),
    });
  };

  return (
    <FormDialog
      title={placed ? 'Edit unit' : 'Add a unit'}
      action={placed ? 'Save' : 'Add'}
      ready={name.trim() !== '' && !codeError}
      work={saving}
      onSubmit={submit}
      onClose={onClose}
    >
      <Text c="dimmed">{above ? `Within ${unitText(above, language)}` : 'At the top level'}</Text>
      <TextInput
        label="Name"
        dir="auto"
        data-autofocus
        maxLength={200}
        value={name}
        onChange={(event) => setName(event.currentTarget.value)}
      />
      <TextInput
        label="Code"
        maxLength={200}
        placeholder={proposed}
        disabled={Boolean(use)}
        description={
          use
            ? `The code is fixed, because the unit is used by ${usersOf(use)}.`
            : 'Records store the code, so it is fixed once one uses it. Leave it blank to make it from the name.'
        }
        error={codeError}
        value={typedCode}
        onChange={(event) => setTypedCode(event.currentTarget.value)}
      />
    </FormDialog>
  );
}
