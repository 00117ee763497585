import { Skeleton, Stack, Text } from '@mantine/core';
import { lazy, type ReactNode, Suspense } from 'react';
import { isShape } from '../../src-shared/geometry/shape';
import type { CompetingValue, Conflict } from '../../src-shared/operations/sync';
import type { Profile } from '../../src-shared/profile/profile';
import { useMoment } from '../core/app-state';
import { useEntityView } from '../core/entity-view';
import { useRead } from '../core/queries';
import { Changes } from '../editor/history-drawer';
import { widgetOf } from '../widgets/catalogue';
import { plainState } from '../widgets/widget';

const RivalShapes = lazy(() => import('./rival-shapes'));

const NO_FRAME = { description: undefined, error: undefined, required: false };
const ignore = (): void => {};

interface Props {
  conflict: Conflict;
  value: CompetingValue;
}

function Plain({ text }: { text: string }): ReactNode {
  return (
    <Text size="md" dir="auto" c={text ? undefined : 'dimmed'} style={{ whiteSpace: 'pre-line' }}>
      {text || 'Empty'}
    </Text>
  );
}

/** As the read view shows it. */
function FieldValue({ conflict, value: { value, text, names }, profile }: Props & { profile: Profile }): ReactNode {
  const { entity, rowEntity, record, row, label, values } = conflict;
  const view = useEntityView(profile, rowEntity ?? entity ?? '');
  const field = view?.fields.find(({ key }) => key === conflict.field);
  if (!view || !field || value === null || field.type === 'children') return <Plain text={text} />;
  if (field.type === 'geometry' && isShape(value))
    return (
      <Suspense fallback={<Skeleton h={292} />}>
        <RivalShapes
          label={label}
          of={{ ...view.where, field: field.key, except: row ?? record ?? undefined }}
          shape={value}
          all={values.map((each) => each.value).filter(isShape)}
        />
      </Suspense>
    );
  const { Reading } = widgetOf(field);
  if (!Reading) return <Plain text={text} />;
  return (
    <Reading
      {...{ field, view, value }}
      record={row ?? record ?? undefined}
      state={{ ...plainState(label), enabled: false, text, names }}
      frame={{ ...NO_FRAME, label }}
      placeholder={undefined}
      onChange={ignore}
      onBlur={ignore}
    />
  );
}

function Edits({ edits = [] }: Pick<CompetingValue, 'edits'>): ReactNode {
  const moment = useMoment();
  const told = edits.filter(({ fields }) => fields.length > 0);
  return (
    <Stack gap="xs">
      <Plain text={told.length > 0 ? 'Edited' : 'Kept as it was'} />
      {told.map(({ author, device, at, fields }, index) => (
        <div key={index}>
          {told.length > 1 && (
            <Text size="xs" c="dimmed">
              {author} on {device}, {moment(at)}
            </Text>
          )}
          <Changes entry={{ action: 'update', fields }} />
        </div>
      ))}
    </Stack>
  );
}

export function ConflictValue({ conflict, value }: Props): ReactNode {
  const isField = conflict.kind === 'field';
  const stored = useRead('profiles.get', { profile: conflict.profile ?? '' }, { enabled: isField }).data;
  if (isField && stored) return <FieldValue conflict={conflict} value={value} profile={stored.profile} />;
  return value.edits ? <Edits edits={value.edits} /> : <Plain text={value.text} />;
}
