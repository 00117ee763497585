import { NativeSelect, Tabs } from '@mantine/core';
import { type ComponentType, type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { useAppState } from '../core/app-state';
import { call, useAppEvent } from '../core/call';
import { languageName } from '../core/language-name';
import { useMay } from '../core/rights';
import { ScreenHeader } from '../parts/screen';
import { Failure, Loading } from '../parts/states';
import { toastError } from '../parts/toast';
import { DesignContext, DesignSession, mistakesAt, useDesign } from './design-session';
import { DesignerHeader } from './designer-header';
import classes from './designer.module.css';
import { DiagramTab } from './diagram-tab';
import { EntitiesTab } from './entities-tab';
import { GroupsTab } from './groups-tab';
import { LookupsTab } from './lookups-tab';
import { PanelHeading } from './outline-parts';
import { type Place, type TabProps, TABS } from './place';
import { surroundingsOf } from './settings/choices';
import { PROFILE_SCHEMA } from './settings/schema';
import { Settings } from './settings/settings';
import { TenureSettings } from './tenure-settings';
import { TranslationsTab } from './translations-tab';

function ProfileTab({ onGo }: TabProps): ReactNode {
  const { session, draft, language, mistakes } = useDesign();
  return (
    <section className={classes.panel} data-wide aria-label="Settings">
      <PanelHeading noun="Profile" name={draft.key} />
      <Settings
        schema={PROFILE_SCHEMA}
        names={['label', 'description']}
        value={draft}
        errors={mistakesAt(mistakes)}
        surroundings={surroundingsOf(draft, language)}
        onChange={(next, setting) => session.edit(() => next, setting)}
      />
      <TenureSettings onGo={onGo} />
    </section>
  );
}

const CONTENTS: Record<Place[0], ComponentType<TabProps>> = {
  entities: EntitiesTab,
  fieldGroups: GroupsTab,
  lookups: LookupsTab,
  translations: TranslationsTab,
  diagram: DiagramTab,
  profile: ProfileTab,
};

function Designer(): ReactNode {
  const { isReadOnly } = useDesign().session;
  const { session, draft, language, languages } = useDesign();
  const [tab, setTab] = useState<Place[0]>('entities');
  // Each tab remembers what was chosen in it.
  const [places, setPlaces] = useState<Partial<Record<Place[0], Place>>>({});
  const go = (place: Place): void => {
    setTab(place[0]);
    setPlaces((known) => ({ ...known, [place[0]]: place }));
  };
  const Content = CONTENTS[tab];
  return (
    <>
      {isReadOnly ? (
        <ScreenHeader title="Design" about="Your role may view this design, and not change it." />
      ) : (
        <DesignerHeader onGo={go} />
      )}
      <Tabs className={classes.tabs} value={tab} onChange={(next) => setTab(next as Place[0])}>
        <Tabs.List px={10}>
          {Object.entries(TABS).map(([value, name]) => (
            <Tabs.Tab key={value} value={value}>
              {name}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        {languages.length > 1 && (
          <NativeSelect
            className={classes.language}
            size="xs"
            aria-label="Edit labels in"
            data={languages.map((value) => ({ value, label: `Labels in ${languageName(value, draft.languageNames)}` }))}
            value={language}
            onChange={(event) => session.state.setState({ language: event.currentTarget.value })}
          />
        )}
        <Tabs.Panel value={tab} className={classes.content}>
          <Content place={places[tab] ?? [tab]} onGo={go} />
        </Tabs.Panel>
      </Tabs>
    </>
  );
}

// A draft must be on the disk before the designer opens on it again.
let leaving: Promise<unknown> = Promise.resolve();

export default function DesignerScreen({ profile }: { profile: string }): ReactNode {
  const { language } = useAppState().settings;
  const isReadOnly = !useMay()('changeDefinitions');
  const [state, setState] = useState<{ session?: DesignSession; error?: unknown }>({});
  const [round, setRound] = useState(0);
  const start = useEffectEvent(() =>
    leaving.then(async () => new DesignSession(await call('design.open', { profile }), language, isReadOnly)),
  );
  useEffect(() => {
    const opening = start();
    opening.then(
      (session) => setState({ session }),
      (error: unknown) => setState({ error }),
    );
    return () =>
      void (leaving = opening.then(
        (session) => session.flush(),
        () => {},
      ));
  }, [profile, round]);
  useAppEvent(
    (event) => 'changed' in event && event.changed === 'profiles' && void state.session?.reload().catch(toastError),
  );
  if (!state.session)
    return state.error ? <Failure error={state.error} onRetry={() => setRound(round + 1)} /> : <Loading />;
  return (
    <DesignContext value={state.session}>
      <Designer />
    </DesignContext>
  );
}
