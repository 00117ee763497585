import { lazy, type ReactNode, Suspense } from 'react';
import { Redirect, useRoute } from 'wouter';
import { GENERAL_RIGHTS } from '../../src-shared/accounts/rights';
import type { Profile } from '../../src-shared/profile/profile';
import { useEntityView } from '../core/entity-view';
import { NEW_RECORD, paths } from '../core/paths';
import { useRead } from '../core/queries';
import { useMay } from '../core/rights';
import { listedSubtypes } from '../core/subtypes';
import { EditorDialog } from '../editor/editor-dialog';
import { EditorScreen } from '../editor/editor-screen';
import { ReadScreen } from '../editor/read-screen';
import { ListScreen } from '../list/list-screen';
import { lastListOf } from '../list/list-state';
import { AccessDenied, Loading, Pending } from '../parts/states';
import { UnitsScreen } from '../units/units-screen';

const DesignerScreen = lazy(() => import('../designer/designer-screen'));
const ImportScreen = lazy(() => import('../import/import-screen'));
const SCREENS = [
  [paths.home, lazy(() => import('../home/home-screen'))],
  [paths.review, lazy(() => import('../review/review-screen'))],
  [paths.tenure, lazy(() => import('../tenure/tenure-screen'))],
  [paths.templates, lazy(() => import('../documents/templates-screen'))],
] as const;

const RIGHTS = [
  [paths.import, 'import'],
  [paths.templates, 'changeDefinitions'],
  [paths.units, 'viewDefinitions'],
  [paths.design, 'viewDefinitions'],
] as const;

const whenLoaded = (screen: ReactNode): ReactNode => <Suspense fallback={<Loading />}>{screen}</Suspense>;

export function ProfileScreens({ profileKey }: { profileKey: string }): ReactNode {
  const stored = useRead('profiles.get', { profile: profileKey });
  const may = useMay();
  const [, route] = useRoute('/p/:profile/:entity/*?');
  if (!stored.data) return <Pending query={stored} />;
  const { profile, version } = stored.data;
  if (!route) return <Opening profile={profile} />;
  const path = paths.list({ profile: profile.key, entity: route.entity });
  const right = RIGHTS.find(([pathOf]) => pathOf(profile.key) === path)?.[1];
  if (right && !may(right)) return <AccessDenied text={`Your role may not ${GENERAL_RIGHTS[right]}.`} />;
  const Screen = SCREENS.find(([pathOf]) => pathOf(profile.key) === path)?.[1];
  if (Screen) return whenLoaded(<Screen profile={profile} />);
  if (path === paths.design(profile.key)) return whenLoaded(<DesignerScreen profile={profile.key} />);
  if (path === paths.import(profile.key)) return whenLoaded(<ImportScreen profile={profile} entity={route['*']} />);
  if (path === paths.units(profile.key)) return <UnitsScreen profile={profile} version={version} />;
  return <EntityScreens key={`${version} ${route.entity}`} profile={profile} entityKey={route.entity} />;
}

/** Goes to where work was interrupted, if it was, and otherwise home. */
function Opening({ profile }: { profile: Profile }): ReactNode {
  const drafts = useRead('drafts.list', { profile: profile.key });
  if (drafts.isPending) return <Loading />;
  const entity = drafts.data?.[0]?.entity;
  return <Redirect to={entity ? paths.list({ profile: profile.key, entity }) : paths.home(profile.key)} replace />;
}

function EntityScreens({ profile, entityKey }: { profile: Profile; entityKey: string }): ReactNode {
  const view = useEntityView(profile, entityKey);
  const may = useMay();
  const [, editing] = useRoute<{ record: string; form?: string; copyOf?: string }>(
    '/p/:profile/:entity/edit/:record/:form?/:copyOf?',
  );
  const [, reading] = useRoute('/p/:profile/:entity/read/:record');
  const [, typed] = useRoute('/p/:profile/:entity/type/:index');
  const [inBin] = useRoute('/p/:profile/:entity/bin');
  if (!view) return <Redirect to={paths.profile(profile.key)} replace />;
  const where = { profile, entity: entityKey };
  if (!may('view', where)) return <AccessDenied text={`Your role may not view ${view.label} records.`} />;
  if (editing && editing.record !== NEW_RECORD && !may('edit', where))
    return <Redirect to={paths.read(view.where, editing.record)} replace />;
  if (reading) return <ReadScreen view={view} record={reading.record} />;
  if (inBin) return <ListScreen key="bin" view={view} bin />;

  const editor = editing && (
    <EditorScreen
      view={view}
      record={editing.record === NEW_RECORD ? undefined : editing.record}
      form={editing.form}
      copyOf={editing.copyOf}
    />
  );
  if (editor && view.entity.editor !== 'modal') return editor;
  const index = editor ? lastListOf(view.where).subtype : Number(typed?.index);
  const subtype = listedSubtypes(profile, view.entity).find((each) => each.index === index);
  return (
    <>
      <ListScreen key={subtype?.index} view={view} subtype={subtype} />
      {editor && <EditorDialog label={view.label}>{editor}</EditorDialog>}
    </>
  );
}
