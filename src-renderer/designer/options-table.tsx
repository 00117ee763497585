import { Box, Button, Group, NativeSelect, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { textIn, withText } from '../../src-shared/design/edits';
import { withValueAt } from '../../src-shared/design/texts';
import { labelIn } from '../../src-shared/profile/label';
import type { Lookup, Option } from '../../src-shared/profile/lookup';
import { isActive } from '../../src-shared/profile/profile';
import { fold } from '../../src-shared/text/fold';
import { counted } from '../../src-shared/text/wording';
import { useDesign } from './design-session';
import classes from './designer.module.css';
import { PasteDialog } from './paste-dialog';
import { RemovalButtons } from './removal';
import { including } from './settings/simple-setting';
import { SortableList } from './sortable-list';

const SHOWN = 60;
/** Past this many, a parent is typed as its code. */
const LISTED_PARENTS = 300;

interface Props {
  lookup: Lookup;
  /** The options that these can come under. */
  parents: Option[] | undefined;
  onChange(options: Option[], place?: string): void;
}

function NewOption({ lookup: { options }, onChange }: Props): ReactNode {
  const [label, setLabel] = useState('');
  const [typedCode, setCode] = useState('');
  const code = typedCode.trim() || label.trim();
  const isTaken = options.some((option) => option.code === code);
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        if (label.trim() === '' || isTaken) return;
        onChange([...options, { code, label: label.trim() }]);
        setLabel('');
        setCode('');
        event.currentTarget.querySelector('input')?.focus();
      }}
    >
      <Group gap={6} align="flex-start" pl={20}>
        <TextInput
          size="xs"
          flex={1}
          aria-label="New option"
          placeholder="A new option's label"
          value={label}
          onChange={(event) => setLabel(event.currentTarget.value)}
        />
        <TextInput
          size="xs"
          w={150}
          aria-label="Its code"
          placeholder={label.trim() || 'Code, if not the label'}
          error={isTaken && 'This code is taken.'}
          value={typedCode}
          onChange={(event) => setCode(event.currentTarget.value)}
        />
        <Button type="submit" size="xs" variant="default">
          Add option
        </Button>
      </Group>
    </form>
  );
}

export function OptionsTable(props: Props): ReactNode {
  const { lookup, parents, onChange } = props;
  const { language, languages } = useDesign();
  const [search, setSearch] = useState('');
  const [pasting, setPasting] = useState(false);
  const { options } = lookup;
  const nameOf = ({ label }: Option): string => labelIn(label, language);
  const wanted = fold(search);
  const matches = wanted
    ? options.filter((option) => fold(`${option.code} ${nameOf(option)}`).includes(wanted))
    : options;
  const shown = new Set(matches.slice(0, SHOWN));
  const parentChoices =
    parents &&
    parents.length <= LISTED_PARENTS &&
    parents.map((option) => ({ value: option.code, label: nameOf(option) }));

  const row = (option: Option): ReactNode => {
    const { code, parent = '' } = option;
    const set = (setting: string, value: unknown): void =>
      onChange(
        options.map((each) => (each === option ? withValueAt(option, [setting], value) : each)),
        `${code} ${setting}`,
      );
    const parentInput = {
      size: 'xs',
      w: 170,
      'aria-label': `Parent of ${code}`,
      value: parent,
      onChange: (event: { currentTarget: { value: string } }) => set('parent', event.currentTarget.value || undefined),
    };
    return (
      <div className={classes.option} data-retired={!isActive(option) || undefined}>
        <TextInput
          size="xs"
          flex={1}
          aria-label={`Label of ${code}`}
          placeholder={nameOf(option)}
          error={option.label === ''}
          value={textIn(option.label, language, languages)}
          onChange={(event) =>
            set('label', withText(option.label, language, event.currentTarget.value, languages) ?? '')
          }
        />
        <Text
          size="xs"
          c="dimmed"
          w={150}
          truncate
          title={
            Object.entries(option.attributes ?? {})
              .map((pair) => pair.join(': '))
              .join('\n') || code
          }
        >
          {code}
        </Text>
        {parentChoices ? (
          <NativeSelect
            {...parentInput}
            data={[{ value: '', label: 'Under any' }, ...including(parentChoices, [parent])]}
          />
        ) : (
          (parents ?? parent) && <TextInput {...parentInput} />
        )}
        <Group gap={4} w={140} justify="flex-end">
          <RemovalButtons
            target={{ kind: 'option', lookup: lookup.key, code }}
            name={nameOf(option)}
            retired={!isActive(option)}
          />
        </Group>
      </div>
    );
  };
  return (
    <>
      <Group gap="xs">
        <TextInput
          size="xs"
          aria-label="Find an option"
          placeholder="Find an option"
          value={search}
          onChange={(event) => setSearch(event.currentTarget.value)}
        />
        <Text size="xs" c="dimmed" flex={1}>
          {counted(matches.length, 'option')}
          {matches.length > SHOWN && `, of which the first ${SHOWN} are shown`}
        </Text>
        <Button size="xs" variant="default" onClick={() => setPasting(true)}>
          Paste from a spreadsheet
        </Button>
      </Group>
      <Group gap={6} pl={20} pr={146} fz="xs" fw={600} aria-hidden>
        <Box flex={1}>Label</Box>
        <Box w={150}>Code</Box>
        {parents && <Box w={170}>Parent</Box>}
      </Group>
      <SortableList
        label="Options"
        items={options}
        shows={(option) => shown.has(option)}
        idOf={({ code }) => code}
        nameOf={nameOf}
        onReorder={onChange}
      >
        {row}
      </SortableList>
      <NewOption {...props} />
      {pasting && (
        <PasteDialog options={options} parents={parents} onPaste={onChange} onClose={() => setPasting(false)} />
      )}
    </>
  );
}
