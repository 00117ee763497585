import { Button, Group, Text } from '@mantine/core';
import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { inlineGroups } from '../../src-shared/profile/groups';
import { previewName } from '../../src-shared/profile/names';
import { holderOf, type Profile } from '../../src-shared/profile/profile';
import { type EntityView, useEntityView } from '../core/entity-view';
import editorClasses from '../editor/editor.module.css';
import { REVEAL } from '../editor/focus';
import { FormFields } from '../editor/form-fields';
import { NotificationBar } from '../editor/notification-bar';
import { useLiveForm } from '../editor/use-live-form';
import { ErrorNote } from '../parts/states';
import { toastError } from '../parts/toast';
import { useDesign } from './design-session';
import classes from './designer.module.css';

interface Props {
  entity: string | undefined;
  /** It is brought into view. */
  field?: string;
}

function LivePreview({ view, field }: { view: EntityView; field: string | undefined }): ReactNode {
  const [form] = useState(() => crypto.randomUUID());
  const { live, error } = useLiveForm(view, { form });
  const root = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const shown = root.current?.querySelector(`[data-field="${CSS.escape(field ?? '')}"]`);
    shown?.dispatchEvent(new Event(REVEAL, { bubbles: true }));
    shown?.classList.add(classes.pointed ?? '');
    requestAnimationFrame(() => shown?.scrollIntoView({ block: 'nearest' }));
    return () => shown?.classList.remove(classes.pointed ?? '');
  }, [live, field]);
  if (!live) return <ErrorNote error={error} />;
  return (
    <>
      <NotificationBar live={live} />
      <div ref={root} className={editorClasses.scroller}>
        <FormFields key={live.serial} live={live} />
        <Button variant="default" size="xs" mt="md" onClick={() => void live.save().catch(toastError)}>
          Try to save
        </Button>
      </div>
    </>
  );
}

function OutermostForm({ source, entity = '', field }: Props & { source: Profile }): ReactNode {
  const profile = useMemo(() => ({ ...inlineGroups(source), key: previewName(source.key) }), [source]);
  let outermost = entity;
  for (let holder = holderOf(profile, outermost); holder; holder = holderOf(profile, outermost))
    outermost = holder.entity.key;
  const view = useEntityView(profile, outermost);
  return view && <LivePreview key={outermost} view={view} field={field} />;
}

/** The real form, under its extensions, on the latest draft that was valid. Nothing typed here is stored. */
export function Preview(props: Props): ReactNode {
  const { previewed, mistakes } = useDesign();
  return (
    <section className={classes.preview} aria-label="Preview">
      <Group px={20} pt={10} gap="xs">
        <Text size="xs" c="dimmed" fw={600}>
          Preview
        </Text>
        <Text size="xs" c="dimmed">
          {mistakes.length > 0 ? 'It waits until the mistakes are mended.' : 'Nothing typed here is stored.'}
        </Text>
      </Group>
      {previewed && <OutermostForm {...props} source={previewed} />}
    </section>
  );
}
