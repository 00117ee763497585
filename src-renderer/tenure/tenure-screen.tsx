import { Button } from '@mantine/core';
import { IconScale } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link, useRoute } from 'wouter';
import type { Profile } from '../../src-shared/profile/profile';
import { relationshipOf } from '../../src-shared/tenure/roles';
import { useEntityView } from '../core/entity-view';
import { paths } from '../core/paths';
import { ScreenHeader } from '../parts/screen';
import { Empty } from '../parts/states';
import { EntryScreen } from './entry-screen';
import { RegisterScreen } from './register-screen';

export default function TenureScreen({ profile }: { profile: Profile }): ReactNode {
  const view = useEntityView(profile, relationshipOf(profile)?.key ?? '');
  const [, entering] = useRoute('/p/:profile/:screen/edit/new/:form/*?');
  const [, begun] = useRoute('/p/:profile/:screen/edit/new/:form/for/:entity/:id');
  const [, passing] = useRoute('/p/:profile/:screen/edit/new/:form/from/:id');
  const [, shown] = useRoute('/p/:profile/:screen/of/:entity/:id?');
  if (view && entering)
    return <EntryScreen key={entering.form} view={view} form={entering.form} subject={begun} from={passing?.id} />;
  if (view) return <RegisterScreen view={view} entity={shown?.entity} id={shown?.id} />;
  return (
    <>
      <ScreenHeader title="Tenure" />
      <Empty
        icon={IconScale}
        title="Tenure is not set up"
        text="The profile’s tenure settings must name at least one kind of party and one kind of spatial unit."
      >
        <Button component={Link} href={paths.design(profile.key)} variant="default">
          Open the designer
        </Button>
      </Empty>
    </>
  );
}
