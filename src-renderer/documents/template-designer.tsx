import { ActionIcon, Button, Stack, Text } from '@mantine/core';
import { useDebouncedCallback, useHotkeys } from '@mantine/hooks';
import { IconArrowBackUp, IconArrowForwardUp, IconArrowLeft } from '@tabler/icons-react';
import { type ReactNode, useEffect, useState } from 'react';
import type { Sources } from '../../src-shared/documents/sources';
import type { Template } from '../../src-shared/documents/template';
import { FieldstoneError } from '../../src-shared/errors';
import type { OpenedTemplate } from '../../src-shared/operations/documents';
import { useLabel } from '../core/app-state';
import { call } from '../core/call';
import { queryClient, useAct, useRead } from '../core/queries';
import { ScreenHeader } from '../parts/screen';
import { ErrorNote, Pending } from '../parts/states';
import { toast, toastError } from '../parts/toast';
import { BlockPanel } from './block-panel';
import classes from './designer.module.css';
import { idOf } from './edits';
import { LivePreview } from './live-preview';
import { OutlinePane } from './outline-pane';
import { PagePanel } from './page-panel';
import { useDesign } from './use-design';

interface Props {
  sources: Sources;
  templateKey: string;
  onLeave(): void;
}

function Designer({ sources, opened, onLeave }: Props & { opened: OpenedTemplate }): ReactNode {
  const profile = sources.profile.key;
  const labelOf = useLabel();
  const [base, setBase] = useState({ template: opened.template, version: opened.draft?.replaces ?? opened.version });
  const design = useDesign(opened.draft?.template ?? opened.template, sources);
  const { template, outline, selected, undo, redo } = design;
  const isChanged = template !== base.template;
  const { key } = template;

  const keep = useDebouncedCallback(
    (own: Template | null, replaces: string | null) => {
      const draft = own && { template: { ...own, label: own.label.trim() || base.template.label }, replaces };
      call('documents.keepDraft', { profile, key, draft }).then(
        () => queryClient.invalidateQueries({ queryKey: ['documents.templates'] }),
        toastError,
      );
    },
    { delay: 500, flushOnUnmount: true },
  );
  useEffect(() => keep(isChanged ? template : null, base.version), [keep, isChanged, template, base.version]);

  const save = useAct('documents.saveTemplate', {
    inline: true,
    onDone({ version }, input) {
      setBase({ template: input.template as Template, version });
      toast({ level: 'success', message: 'The template is saved.' });
    },
  });
  const saveOver = (replaces: string | null): void => void (isChanged && save.mutate({ profile, template, replaces }));
  const discard = (): void => {
    setBase(opened);
    design.change(opened.template);
    save.reset();
  };
  useHotkeys([['mod+S', () => saveOver(base.version)]], [], true);
  useHotkeys([
    ['mod+Z', () => undo?.()],
    ['mod+shift+Z', () => redo?.()],
  ]);
  const step = (label: string, Picture: typeof IconArrowLeft, onClick?: () => void): ReactNode => (
    <ActionIcon
      variant="subtle"
      color="gray"
      size="lg"
      aria-label={label}
      title={label}
      disabled={!onClick}
      onClick={onClick}
    >
      <Picture size={18} />
    </ActionIcon>
  );
  const placed = outline.find(({ block }) => idOf(block) === selected);

  return (
    <>
      <ScreenHeader
        title={template.label.trim() || 'Template'}
        about={`Template for ${labelOf(sources.entity(template.entity)?.label)}`}
        before={step('Back to Templates', IconArrowLeft, onLeave)}
      >
        <Text size="xs" c="dimmed" role="status">
          {isChanged ? 'Draft: officers still print the saved template' : 'Saved'}
        </Text>
        {step('Undo', IconArrowBackUp, undo)}
        {step('Redo', IconArrowForwardUp, redo)}
        <Button variant="default" disabled={!isChanged} onClick={discard}>
          Discard changes
        </Button>
        <Button disabled={!isChanged} loading={save.isPending} onClick={() => saveOver(base.version)}>
          Save
        </Button>
      </ScreenHeader>
      {save.error && save.variables.template === template && (
        <Stack gap="xs" p="xs" className={classes.refusal}>
          <ErrorNote error={save.error} places />
          {save.error instanceof FieldstoneError && save.error.code === 'conflict' && (
            <Button variant="default" w="fit-content" onClick={() => saveOver(opened.version)}>
              Save mine in its place
            </Button>
          )}
        </Stack>
      )}
      <div className={classes.panes}>
        <OutlinePane design={design} />
        <section className={classes.settings} aria-label="Settings of the block">
          {placed ? <BlockPanel key={selected} design={design} placed={placed} /> : <PagePanel design={design} />}
        </section>
        <LivePreview profile={profile} template={template} />
      </div>
    </>
  );
}

export default function TemplateDesigner(props: Props): ReactNode {
  const opened = useRead('documents.template', { profile: props.sources.profile.key, key: props.templateKey });
  // What was read on an earlier visit lacks the draft that was kept since.
  if (!opened.data || !opened.isFetchedAfterMount) return <Pending query={opened} />;
  return <Designer {...props} opened={opened.data} />;
}
