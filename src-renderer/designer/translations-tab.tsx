import { Button, Checkbox, Group, Table, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { textIn, withText } from '../../src-shared/design/edits';
import { type Translatable, translatables, withValueAt } from '../../src-shared/design/texts';
import { languageSchema } from '../../src-shared/profile/label';
import { fold } from '../../src-shared/text/fold';
import { counted } from '../../src-shared/text/wording';
import { languageName } from '../core/language-name';
import { useDesign } from './design-session';
import classes from './designer.module.css';

const PAGE = 100;

function AddLanguage({ shown }: { shown: string[] }): ReactNode {
  const { session } = useDesign();
  const [tag, setTag] = useState('');
  const isValid = languageSchema.safeParse(tag).success && !shown.includes(tag);
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        if (isValid) session.edit((profile) => ({ ...profile, languages: [...shown, tag] }));
        setTag('');
      }}
    >
      <Group gap={6}>
        <TextInput
          size="xs"
          w={170}
          aria-label="Language tag"
          placeholder="Language tag, such as sw"
          value={tag}
          onChange={(event) => setTag(event.currentTarget.value.trim())}
        />
        <Button type="submit" size="xs" variant="default" disabled={!isValid}>
          Add {isValid ? languageName(tag) : 'a language'}
        </Button>
      </Group>
    </form>
  );
}

export function TranslationsTab(): ReactNode {
  const { session, draft, language, languages } = useDesign();
  const [search, setSearch] = useState('');
  const [limit, setLimit] = useState(PAGE);
  // The rows are fixed when the box is ticked, so that one does not vanish as it is being translated.
  const [untranslated, setUntranslated] = useState<Set<string> | null>(null);
  const shown = languages.length > 0 ? languages : [language];
  const all = translatables(draft, shown[0] ?? language);
  const lacks = ({ label }: Translatable): boolean => shown.some((each) => textIn(label, each, shown) === '');
  const wanted = fold(search);
  const rows = all.filter(
    ({ place, way }) => (!wanted || fold(place).includes(wanted)) && (untranslated?.has(way.join()) ?? true),
  );
  const translate = ({ way, label }: Translatable, into: string, text: string): void =>
    session.edit(
      (profile) => withValueAt(profile, way, withText(label, into, text, shown) ?? ''),
      `${way.join()} ${into}`,
    );
  return (
    <section className={classes.panel} data-full aria-label="Translations">
      <Group gap="sm">
        <TextInput
          size="xs"
          aria-label="Find a text"
          placeholder="Find a text"
          value={search}
          onChange={(event) => setSearch(event.currentTarget.value)}
        />
        <Checkbox
          size="xs"
          label="Only untranslated"
          checked={untranslated !== null}
          onChange={() =>
            setUntranslated(untranslated ? null : new Set(all.filter(lacks).map(({ way }) => way.join())))
          }
        />
        <Text size="xs" c="dimmed" flex={1}>
          {counted(rows.length, 'text')}
        </Text>
        <AddLanguage shown={shown} />
      </Group>
      <Table fz="xs" verticalSpacing={2} horizontalSpacing={4} layout="fixed">
        <Table.Thead>
          <Table.Tr>
            <Table.Th>Where</Table.Th>
            {shown.map((each) => (
              <Table.Th key={each}>{languageName(each, draft.languageNames)}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.slice(0, limit).map((row) => (
            <Table.Tr key={row.way.join()}>
              <Table.Td c="dimmed">{row.place}</Table.Td>
              {shown.map((each) => (
                <Table.Td key={each}>
                  <TextInput
                    size="xs"
                    dir="auto"
                    lang={each}
                    aria-label={`${row.place} in ${languageName(each, draft.languageNames)}`}
                    value={textIn(row.label, each, shown)}
                    onChange={(event) => translate(row, each, event.currentTarget.value)}
                  />
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
      {rows.length > limit && (
        <Button size="xs" variant="default" flex="none" onClick={() => setLimit(limit + PAGE)}>
          Show more
        </Button>
      )}
    </section>
  );
}
