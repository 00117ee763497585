import { Anchor } from '@mantine/core';
import { type ReactNode, useCallback } from 'react';
import { Link, useLocation } from 'wouter';
import type { Values } from '../../src-shared/json';
import type { FormRequest } from '../../src-shared/operations/forms';
import { quoted } from '../../src-shared/text/wording';
import { RecordTabs } from '../additions/record-tabs';
import { useMoment } from '../core/app-state';
import type { EntityView } from '../core/entity-view';
import { paths } from '../core/paths';
import { useRead } from '../core/queries';
import { lastListOf } from '../list/list-state';
import { Failure, Loading } from '../parts/states';
import { ConflictsNotice, RecordConflicts } from '../sync/record-conflicts';
import { useCreateInPlace } from './editor-dialog';
import { currentErrand } from './errand';
import { NoticeLine } from './notification-bar';
import { RecordForm } from './record-form';
import { RecordHeader } from './record-header';
import { useLiveForm } from './use-live-form';

const NOTES_SHOWN = 5;

/** For each entity's list, the values that its fields keep for the next record. */
const keptValues = new Map<string, Values>();

export function EditorScreen({ view, ...request }: { view: EntityView } & FormRequest): ReactNode {
  const { where } = view;
  const [, navigate] = useLocation();
  const moment = useMoment();
  const list = lastListOf(where);
  const errand = currentErrand();
  const { live, error, reopen } = useLiveForm(view, {
    ...request,
    preset: { ...keptValues.get(paths.list(where)), ...list.preset },
  });
  const waiting = useRead('drafts.list', { profile: where.profile }).data?.find(
    (draft) => draft.entity === where.entity && draft.record === null,
  );
  const [nested, create] = useCreateInPlace();
  const openInstead = useCallback((id: string) => navigate(paths.edit(where, id)), [navigate, where]);
  const toList = (): void => navigate(errand?.back ?? list.path);
  if (!live) return error ? <Failure error={error} onRetry={reopen} onBack={toList} /> : <Loading />;

  const { record, draftFrom } = live.opened;
  const startBlank = (): void => navigate(paths.edit(where, null, crypto.randomUUID()), { replace: true });
  const banner = (
    <>
      <ConflictsNotice />
      {record?.deleted && <NoticeLine level="warning">This record is in the bin. Saving it brings it back.</NoticeLine>}
      {errand && errand.notes.length > 0 && (
        <NoticeLine level="warning">
          {errand.notes.slice(0, NOTES_SHOWN).join(' ')}
          {errand.notes.length > NOTES_SHOWN && ` And ${errand.notes.length - NOTES_SHOWN} more.`}
        </NoticeLine>
      )}
      {request.copyOf && (
        <NoticeLine level="info">This is a copy. Unique values, codes, evidence and comments were left out.</NoticeLine>
      )}
      {draftFrom && <NoticeLine level="info">Your draft from {moment(draftFrom)} is back.</NoticeLine>}
      {!record && !draftFrom && waiting && (
        <NoticeLine level="info">
          The draft {quoted(waiting.title)} is still unsaved.{' '}
          <Anchor component={Link} href={paths.edit(where, null, waiting.id)} size="sm" underline="always" c="inherit">
            Continue it
          </Anchor>
        </NoticeLine>
      )}
    </>
  );
  return (
    <>
      <RecordHeader live={live} onChanged={reopen} onLeave={toList} />
      <RecordTabs live={live} onChanged={reopen}>
        <RecordConflicts live={live} onResolved={reopen}>
          <RecordForm
            live={live}
            banner={banner}
            startAt={errand?.field}
            create={create}
            onSaved={({ kept }, another) => {
              if (!record || another) keptValues.set(paths.list(where), kept);
              (another ? startBlank : toList)();
            }}
            onCancelled={toList}
            onOpenInstead={openInstead}
          />
        </RecordConflicts>
      </RecordTabs>
      {nested}
    </>
  );
}
