import { Select, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { PAGE_NUMBERS, recordSheet } from '../../src-shared/documents/record-sheet';
import type { Sources } from '../../src-shared/documents/sources';
import { blankTemplate, RECORD_SHEET, type Template } from '../../src-shared/documents/template';
import type { TemplateSummary } from '../../src-shared/operations/documents';
import { proposeKey } from '../../src-shared/profile/names';
import { isActive, listedEntities } from '../../src-shared/profile/profile';
import { quoted } from '../../src-shared/text/wording';
import { useAppState, useLabel } from '../core/app-state';
import { call } from '../core/call';
import { FormDialog } from '../parts/form-dialog';

const BLANK = '~blank';

interface Props {
  sources: Sources;
  templates: TemplateSummary[];
  onCreated(key: string): void;
  onClose(): void;
}

export function NewTemplateDialog({ sources, templates, onCreated, onClose }: Props): ReactNode {
  const { profile } = sources;
  const { language } = useAppState().settings;
  const labelOf = useLabel();
  const [label, setLabel] = useState('');
  const [entityKey, setEntityKey] = useState(listedEntities(profile)[0]?.key ?? '');
  const [start, setStart] = useState(BLANK);
  const copies = templates.filter(({ entity, mistakes }) => entity === entityKey && mistakes.length === 0);

  async function startingPoint(): Promise<Template> {
    const entity = sources.entity(entityKey);
    if (start === RECORD_SHEET && entity) return recordSheet(sources, entity, language);
    if (start !== BLANK) return (await call('documents.template', { profile: profile.key, key: start })).template;
    const title = {
      type: 'text',
      text: [label.trim()],
      style: 'title',
      align: 'centre',
    } satisfies Template['body'][number];
    return { ...blankTemplate('', '', entityKey), body: [title], footer: [PAGE_NUMBERS] };
  }
  const creating = useMutation({
    async mutationFn() {
      const key = proposeKey(
        label,
        templates.map((each) => each.key),
      );
      await call('documents.saveTemplate', {
        profile: profile.key,
        template: { ...(await startingPoint()), key, label },
        replaces: null,
      });
      return key;
    },
    onSuccess: (key) => onCreated(key),
  });

  return (
    <FormDialog
      title="New template"
      action="Create"
      ready={label.trim() !== '' && entityKey !== ''}
      work={creating}
      onSubmit={() => creating.mutate()}
      onClose={onClose}
    >
      <TextInput
        label="Name"
        placeholder="Certificate of occupancy"
        dir="auto"
        maxLength={100}
        data-autofocus
        value={label}
        onChange={({ target }) => setLabel(target.value)}
      />
      <Select
        label="For records of"
        data={profile.entities.filter(isActive).map((entity) => ({ value: entity.key, label: labelOf(entity.label) }))}
        value={entityKey}
        onChange={(key) => {
          setEntityKey(key ?? '');
          if (start !== RECORD_SHEET) setStart(BLANK);
        }}
      />
      <Select
        label="Start from"
        data={[
          { value: BLANK, label: 'A page with only a title' },
          { value: RECORD_SHEET, label: 'The record sheet, with every field' },
          ...copies.map((each) => ({ value: each.key, label: `A copy of ${quoted(each.label)}` })),
        ]}
        value={start}
        onChange={(key) => setStart(key ?? BLANK)}
      />
    </FormDialog>
  );
}
