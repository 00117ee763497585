import { Select } from '@mantine/core';
import { type ReactNode, useMemo, useState } from 'react';
import { PATH_SEPARATOR, type PlacedUnit, unitText } from '../../src-shared/profile/admin-units';
import { labelIn } from '../../src-shared/profile/label';
import { fold } from '../../src-shared/text/fold';
import { quoted } from '../../src-shared/text/wording';
import { comparable } from '../../src-shared/units/codes';
import { addUnit, isAtOrWithin, parentOf, pathIn, replaceUnit, TOP } from '../../src-shared/units/edits';
import { FormDialog } from '../parts/form-dialog';
import { type Hierarchy, useSaving } from './use-hierarchy';

const OPTIONS_SHOWN = 50;

/** A select reads an empty value as no choice, and no path is a lone separator. */
const TOP_OPTION = { value: PATH_SEPARATOR, label: 'The top level' };

interface Props {
  hierarchy: Hierarchy;
  placed: PlacedUnit;
  onSaved(path: string): void;
  onClose(): void;
}

export function MoveDialog({ hierarchy, placed: { unit, path, line }, onSaved, onClose }: Props): ReactNode {
  const { units, index, language } = hierarchy;
  const [chosen, setChosen] = useState<string | null>(null);
  const saving = useSaving(hierarchy);
  const name = quoted(labelIn(unit.label, language));

  const options = useMemo(() => {
    // A unit mostly stays at its level, so the parents that keep it there come first.
    const distance = (other: PlacedUnit): number => Math.abs(other.line.length + 1 - line.length);
    const parents = index.all
      .filter((other) => !isAtOrWithin(other.path, path) && other.path !== parentOf(path))
      .toSorted((a, b) => distance(a) - distance(b))
      .map((other) => ({ value: other.path, label: `${unitText(other, language)} (${other.unit.code})` }));
    return [...(line.length > 1 ? [TOP_OPTION] : []), ...parents].map((each) => ({ ...each, text: fold(each.label) }));
  }, [index, path, line.length, language]);

  const parent = chosen === TOP_OPTION.value ? TOP : chosen;
  const holder =
    parent === null
      ? undefined
      : hierarchy.within(parent).find(({ code }) => comparable(code) === comparable(unit.code));
  const error =
    holder &&
    `${quoted(labelIn(holder.label, language))} has the code ${holder.code} there. Change one of the codes first.`;
  // The new parent can have gone since it was chosen, and the unit would then go with it.
  const ready = !error && options.some(({ value }) => value === chosen);

  const submit = (): void => {
    if (parent === null) return;
    saving.save({
      change: { units: addUnit(replaceUnit(units, path, null), parent, unit) },
      undoable: `Moved ${name}.`,
      onDone: () => onSaved(pathIn(parent, unit.code)),
    });
  };

  return (
    <FormDialog title={`Move ${name}`} action="Move" ready={ready} work={saving} onSubmit={submit} onClose={onClose}>
      <Select
        label="Move to"
        placeholder="Type a name or a code"
        description={unit.units?.length ? 'The units within it move too.' : undefined}
        nothingFoundMessage="No unit matches"
        searchable
        data-autofocus
        data={options}
        filter={({ search }) => {
          const wanted = fold(search.trim());
          // A name also appears in the text of every unit within it, which would bury the unit itself.
          const named = options.filter(({ text }) => text.startsWith(wanted));
          const others = options.filter(({ text }) => text.indexOf(wanted) > 0);
          return [...named, ...others].slice(0, OPTIONS_SHOWN);
        }}
        error={error}
        value={chosen}
        onChange={setChosen}
      />
    </FormDialog>
  );
}
