import { IconFolderQuestion } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Redirect, Route, Switch, useRoute } from 'wouter';
import { listedEntities, type Profile } from '../../src-shared/profile/profile';
import { useEntityView } from '../core/entity-view';
import { NEW_RECORD, paths } from '../core/paths';
import { useRead } from '../core/queries';
import { EditorScreen } from '../editor/editor-screen';
import { ListScreen } from '../list/list-screen';
import { Empty, Loading, Pending } from '../parts/states';

export function ProfileScreens({ profileKey }: { profileKey: string }): ReactNode {
  const stored = useRead('profiles.get', { profile: profileKey });
  const [, route] = useRoute('/p/:profile/:entity/*?');
  if (!stored.data) return <Pending query={stored} />;
  const { profile, version } = stored.data;
  return route ? (
    <EntityScreens key={version} profile={profile} entityKey={route.entity} />
  ) : (
    <FirstEntity profile={profile} />
  );
}

/** Goes to where work was interrupted, if it was. */
function FirstEntity({ profile }: { profile: Profile }): ReactNode {
  const drafts = useRead('drafts.list', { profile: profile.key });
  if (drafts.isPending) return <Loading />;
  const entity = drafts.data?.[0]?.entity ?? listedEntities(profile)[0]?.key;
  if (entity) return <Redirect to={paths.list({ profile: profile.key, entity })} replace />;
  return (
    <Empty
      icon={IconFolderQuestion}
      title="This profile has no entities"
      text="Import a newer version of it, or choose another."
    />
  );
}

function EntityScreens({ profile, entityKey }: { profile: Profile; entityKey: string }): ReactNode {
  const view = useEntityView(profile, entityKey);
  if (!view) return <Redirect to={paths.profile(profile.key)} replace />;
  return (
    <Switch>
      <Route path="/p/:profile/:entity/edit/:record/:form?">
        {({ record, form }) => (
          <EditorScreen view={view} record={record === NEW_RECORD ? undefined : record} form={form} />
        )}
      </Route>
      <Route path="/p/:profile/:entity/bin">
        <ListScreen view={view} bin />
      </Route>
      <Route>
        <ListScreen view={view} bin={false} />
      </Route>
    </Switch>
  );
}
