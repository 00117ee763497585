import { ActionIcon } from '@mantine/core';
import { IconArrowLeft } from '@tabler/icons-react';
import { type ReactNode, useMemo } from 'react';
import { useLocation } from 'wouter';
import { localDate } from '../../src-shared/fields/calendar';
import type { Values } from '../../src-shared/json';
import { GUIDE } from '../../src-shared/operations/forms';
import { entrySchema, TENURE_SCREEN, type TenureEntry } from '../../src-shared/tenure/entry';
import type { Holding } from '../../src-shared/tenure/holding';
import { keyFor, linkTo } from '../../src-shared/tenure/roles';
import { useMoment } from '../core/app-state';
import { call } from '../core/call';
import type { EntityView } from '../core/entity-view';
import { paths } from '../core/paths';
import { useRead } from '../core/queries';
import { useCreateInPlace } from '../editor/editor-dialog';
import { FormFields } from '../editor/form-fields';
import { NoticeLine } from '../editor/notification-bar';
import { RecordForm } from '../editor/record-form';
import { useLiveForm } from '../editor/use-live-form';
import { ScreenHeader } from '../parts/screen';
import { Failure, Loading, Pending } from '../parts/states';
import { EntrySteps } from './entry-steps';
import { linksOf } from './links';
import { tenurePaths } from './tenure-paths';

interface Props {
  view: EntityView;
  form: string;
  /** A unit or a party to start with. */
  subject: { entity: string; id: string } | null;
  /** The relationship to transfer. */
  from?: string;
}

function presetOf({ view, subject }: Props, old: Holding | undefined): Values {
  const [parties, units] = [linksOf(view, 'party'), linksOf(view, 'unit')];
  const party = parties.find(({ entity }) => entity === subject?.entity);
  const unit = old ? linkTo(view.entity, old.unit.entity) : units.find(({ entity }) => entity === subject?.entity);
  const holder = {
    id: crypto.randomUUID(),
    field: (party ?? parties[0])?.key ?? '',
    party: (party && subject?.id) ?? null,
  };
  const entry: TenureEntry = {
    screen: TENURE_SCREEN,
    version: 1,
    unitField: (unit ?? units[0])?.key ?? '',
    from: old?.id ?? null,
    holders: [{ ...holder, share: old?.share ?? 100 }],
  };
  return {
    [GUIDE]: entry,
    ...(unit && { [unit.key]: (old?.unit ?? subject)?.id ?? null }),
    ...(old && {
      [old.type.field]: old.type.code,
      [keyFor(view.entity, 'start')]: localDate(view.context.now()),
      [keyFor(view.entity, 'end')]: old.end,
    }),
  };
}

function Entry({ old, ...props }: Props & { old?: Holding }): ReactNode {
  const { view, form, subject } = props;
  const { profile } = view.where;
  const [, navigate] = useLocation();
  const moment = useMoment();
  const { live, error, reopen } = useLiveForm(view, { form, preset: presetOf(props, old) });
  const [nested, create] = useCreateInPlace();
  const entry = useMemo(() => entrySchema.safeParse(live?.opened.values[GUIDE]).data, [live]);
  const show = (record: Props['subject'] | undefined): void =>
    navigate(record ? tenurePaths.show(profile, record.entity, record.id) : paths.tenure(profile));
  const leave = (): void => show(old?.unit ?? subject);
  if (!live || !entry) return error ? <Failure error={error} onRetry={reopen} onBack={leave} /> : <Loading />;

  const { draftFrom } = live.opened;
  const isTransfer = entry.from !== null;
  const back = (
    <ActionIcon variant="subtle" color="gray" size="lg" aria-label="Back to Tenure" onClick={leave}>
      <IconArrowLeft size={18} />
    </ActionIcon>
  );
  return (
    <>
      <ScreenHeader
        title={isTransfer ? 'Transfer tenure' : 'Record tenure'}
        about={
          isTransfer
            ? 'The old relationship ends and the new ones start together, or nothing changes.'
            : 'Each holder gets a relationship. They are saved together, or not at all.'
        }
        before={back}
      />
      <RecordForm
        key={live.serial}
        live={live}
        single={isTransfer}
        banner={draftFrom && <NoticeLine level="info">Your draft from {moment(draftFrom)} is back.</NoticeLine>}
        create={create}
        onSaved={({ record: { id } }, another) => {
          if (another) navigate(tenurePaths.record(profile), { replace: true });
          else void call('tenure.holding', { profile, id }).then(({ unit }) => show(unit), leave);
        }}
        onCancelled={leave}
        onOpenInstead={(id) => navigate(paths.edit(view.where, id))}
      >
        <FormFields live={live} create={create}>
          <EntrySteps live={live} opened={entry} />
        </FormFields>
      </RecordForm>
      {nested}
    </>
  );
}

/** The guided screen, for new tenure and for a transfer. Like any form, it is a draft from its first edit on. */
export function EntryScreen(props: Props): ReactNode {
  const { view, from } = props;
  const old = useRead('tenure.holding', { profile: view.where.profile, id: from ?? '' }, { enabled: Boolean(from) });
  return from && !old.data ? <Pending query={old} /> : <Entry {...props} old={old.data} />;
}
