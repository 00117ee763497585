import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { RecordTabs } from '../additions/record-tabs';
import type { EntityView } from '../core/entity-view';
import { lastListOf } from '../list/list-state';
import { Failure, Loading } from '../parts/states';
import { ConflictsNotice, RecordConflicts } from '../sync/record-conflicts';
import classes from './editor.module.css';
import { FormFields } from './form-fields';
import { LinkedFrom } from './linked-from';
import { RecordHeader } from './record-header';
import { useLiveForm } from './use-live-form';

export function ReadScreen({ view, record }: { view: EntityView; record: string }): ReactNode {
  const [, navigate] = useLocation();
  const { live, error, reopen } = useLiveForm(view, { record }, 'read');
  if (!live) return error ? <Failure error={error} onRetry={reopen} /> : <Loading />;
  return (
    <>
      <RecordHeader live={live} onChanged={reopen} onLeave={() => navigate(lastListOf(view.where).path)} />
      <RecordTabs live={live} onChanged={reopen}>
        <RecordConflicts live={live} onResolved={reopen}>
          <div className={classes.notices}>
            <ConflictsNotice />
          </div>
          <div className={classes.scroller} tabIndex={0} role="region" aria-label="The record">
            <FormFields live={live} />
            <LinkedFrom where={view.where} record={record} />
          </div>
        </RecordConflicts>
      </RecordTabs>
    </>
  );
}
