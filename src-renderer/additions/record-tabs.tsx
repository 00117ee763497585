import { Tabs } from '@mantine/core';
import { type ReactNode, useEffect, useId, useState } from 'react';
import { useStore } from 'zustand';
import type { LiveForm } from '../editor/live-form';
import { NoticeLine } from '../editor/notification-bar';
import { AdditionView } from './addition-view';
import classes from './additions.module.css';
import { idOf, useAdditions } from './use-additions';

const OWN = 'record';

interface Props {
  live: LiveForm;
  /** The stored record may have changed under the form. */
  onChanged(): void;
  /** The record's own fields. They stay as they are while another tab shows. */
  children: ReactNode;
}

export function RecordTabs({ live, onChanged, children }: Props): ReactNode {
  const { record } = live.opened;
  const tabs = useAdditions('tab', live.view.where).filter(() => record && !record.deleted);
  const dirty = useStore(live.state, (state) => state.dirty);
  const [chosen, setChosen] = useState<string | null>(OWN);
  const [isStale, setStale] = useState(false);
  const id = useId();
  const at = tabs.findIndex((tab) => idOf(tab) === chosen);
  const shown = tabs[at];
  const choose = (value: string | null): void => {
    const tab = tabs[Number(value)];
    setChosen(tab ? idOf(tab) : OWN);
    // A form with edits merges them with what is stored when it saves.
    if (!tab && isStale && !dirty) onChanged();
  };
  // A save that is refused from behind another tab has to be seen.
  useEffect(
    () => live.state.subscribe((now, before) => now.attempted && now.notices !== before.notices && setChosen(OWN)),
    [live],
  );
  const panel = (value: string): object => ({
    role: 'tabpanel',
    id: `${id}-panel-${value}`,
    'aria-labelledby': `${id}-tab-${value}`,
  });
  return (
    <>
      {tabs.length > 0 && (
        <Tabs id={id} value={shown ? String(at) : OWN} onChange={choose} flex="none">
          <Tabs.List px={20} pt={4} aria-label="Views of the record">
            <Tabs.Tab value={OWN}>Record</Tabs.Tab>
            {tabs.map((tab, index) => (
              <Tabs.Tab key={idOf(tab)} value={String(index)}>
                {tab.label}
              </Tabs.Tab>
            ))}
          </Tabs.List>
        </Tabs>
      )}
      <div className={classes.own} hidden={shown !== undefined} {...(tabs.length > 0 && panel(OWN))}>
        {children}
      </div>
      {shown && (
        <div key={idOf(shown)} className={classes.tab} tabIndex={0} {...panel(String(at))}>
          {dirty && <NoticeLine level="info">This shows the record as it was last saved.</NoticeLine>}
          <AdditionView addition={shown} record={record?.id} onWritten={() => setStale(true)} />
        </div>
      )}
    </>
  );
}
