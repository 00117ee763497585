import { List, Text } from '@mantine/core';
import { type ReactNode, useMemo, useState } from 'react';
import { dependantsIn } from '../../src-shared/design/dependants';
import { findPart, setActive, withPart } from '../../src-shared/design/parts';
import { placeName } from '../../src-shared/design/place-name';
import { REVIEW_WORDING } from '../../src-shared/design/review-wording';
import type { Target } from '../../src-shared/design/target';
import { examineProfile } from '../../src-shared/profile/parse';
import { isActive } from '../../src-shared/profile/profile';
import { counted, quoted } from '../../src-shared/text/wording';
import { useAct, useRead } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';
import { toast } from '../parts/toast';
import { useDesign } from './design-session';
import { PanelButton } from './outline-parts';

interface Props {
  target: Target;
  name: string;
}

const holdersText = (count: number, { kind }: Target): string =>
  kind === 'entity' ? `It has ${counted(count, 'record')}.` : REVIEW_WORDING.holders(count);

function RemoveDialog({ target, name, onClose }: Props & { onClose(): void }): ReactNode {
  const { session, draft, published, language } = useDesign();
  const isPublished = findPart(published, target) !== undefined;
  const outside = useRead('design.dependants', { profile: published.key, target }, { enabled: isPublished });
  const dependants = [...dependantsIn(draft, target, language), ...(outside.data?.dependants ?? [])];
  const remove = (): void => {
    session.edit((profile) => withPart(profile, target, (part) => (isPublished ? setActive(part, false) : null)));
    onClose();
  };
  return (
    <FormDialog
      title={`Remove ${quoted(name)}?`}
      action="Remove"
      destructive
      ready={!outside.isFetching}
      work={{ isPending: false, error: outside.error }}
      onSubmit={remove}
      onClose={onClose}
    >
      {!isPublished && <Text>It has not been published, so no record holds anything for it.</Text>}
      {outside.data && (
        <Text>
          {holdersText(outside.data.holders, target)} It is retired and not erased: what is stored stays, and comes back
          if you reactivate it.
        </Text>
      )}
      {dependants.length > 0 && (
        <>
          <Text fw={600}>These depend on it:</Text>
          <List size="sm">
            {dependants.map(({ kind, place }, index) => (
              <List.Item key={index}>
                {kind}: {place}
              </List.Item>
            ))}
          </List>
        </>
      )}
    </FormDialog>
  );
}

function PurgeDialog({ target, name, onClose }: Props & { onClose(): void }): ReactNode {
  const { published, language } = useDesign();
  const profile = published.key;
  const { mistakes } = useMemo(() => examineProfile(withPart(published, target, () => null)), [published, target]);
  const outside = useRead('design.dependants', { profile, target });
  const purge = useAct('design.purge', {
    inline: true,
    onDone({ count }) {
      toast({ level: 'success', message: `Purged ${quoted(name)} from ${counted(count, 'record')}.` });
      onClose();
    },
  });
  const count = outside.isFetching ? undefined : outside.data?.holders;
  return (
    <FormDialog
      title={`Purge ${quoted(name)}?`}
      action={`Erase from ${counted(count ?? 0, 'record')}`}
      destructive
      ready={count !== undefined && mistakes.length === 0}
      work={purge}
      onSubmit={() => purge.mutate({ profile, target })}
      onClose={onClose}
    >
      <Text>
        {count !== undefined && holdersText(count, target)} A purge erases this at once from the records, their history,
        drafts and attachments. It cannot be undone.
      </Text>
      {mistakes.length > 0 && (
        <>
          <Text fw={600}>These still name it. Change or purge them first:</Text>
          <List size="sm">
            {mistakes.map(({ place }, index) => (
              <List.Item key={index}>{placeName(published, place, language)}</List.Item>
            ))}
          </List>
        </>
      )}
    </FormDialog>
  );
}

interface ButtonsProps extends Props {
  retired: boolean;
  /** The tenure settings decide whether it is in use. */
  purgeOnly?: boolean;
}

/** Remove for a part that is in use, and Reactivate and Purge for one that is retired. */
export function RemovalButtons({ target, name, retired, purgeOnly }: ButtonsProps): ReactNode {
  const { session, published } = useDesign();
  const [Dialog, setDialog] = useState<typeof RemoveDialog | null>(null);
  return (
    <>
      {!retired && !purgeOnly && <PanelButton onClick={() => setDialog(() => RemoveDialog)}>Remove</PanelButton>}
      {retired && !purgeOnly && (
        <PanelButton
          onClick={() => session.edit((profile) => withPart(profile, target, (part) => setActive(part, true)))}
        >
          Reactivate
        </PanelButton>
      )}
      {retired && !isActive(findPart(published, target) ?? {}) && (
        <PanelButton onClick={() => setDialog(() => PurgeDialog)}>Purge</PanelButton>
      )}
      {Dialog && <Dialog target={target} name={name} onClose={() => setDialog(null)} />}
    </>
  );
}
