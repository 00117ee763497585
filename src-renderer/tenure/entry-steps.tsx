import { SegmentedControl, Text, Title } from '@mantine/core';
import { type ReactNode, useMemo, useRef, useState } from 'react';
import { useWatch } from 'react-hook-form';
import { readDate } from '../../src-shared/fields/calendar';
import type { Field } from '../../src-shared/fields/catalogue';
import { ID } from '../../src-shared/fields/link';
import { rawText } from '../../src-shared/fields/values';
import type { Json } from '../../src-shared/json';
import { GUIDE } from '../../src-shared/operations/forms';
import { labelIn } from '../../src-shared/profile/label';
import type { TenureEntry } from '../../src-shared/tenure/entry';
import { overlaps, peakOf, periodText } from '../../src-shared/tenure/periods';
import { fieldsFor, keyFor, roleOf, typeFieldFor } from '../../src-shared/tenure/roles';
import { totalOf, WHOLE } from '../../src-shared/tenure/shares';
import { figures } from '../../src-shared/text/wording';
import { useRead } from '../core/queries';
import { RecordFields } from '../editor/form-fields';
import type { LiveForm } from '../editor/live-form';
import { ErrorNote } from '../parts/states';
import { HolderRows } from './holder-rows';
import { linksOf } from './links';
import classes from './tenure.module.css';

function Step({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section className={classes.step} aria-label={title}>
      <Title order={2} size="h5">
        {title}
      </Title>
      {children}
    </section>
  );
}

/** Some of the form's fields. The steps take the place of the sections that the first few are in. */
function Fields({ live, fields, flat }: { live: LiveForm; fields: Field[]; flat?: boolean }): ReactNode {
  const keys = fields.map(({ key }) => key).join(' ');
  const view = useMemo(() => {
    const { entity, fields: all } = live.view;
    const shown = keys.split(' ').flatMap((key) => all.find((field) => field.key === key) ?? []);
    return { ...live.view, fields: shown, entity: flat ? { ...entity, sections: [] } : entity };
  }, [live, keys, flat]);
  return <RecordFields live={live} view={view} />;
}

function useInput(live: LiveForm, key: string): string {
  const name = live.nameOf(key);
  // A watch learns only of changes, and not of what the form was opened with.
  const text = useWatch({ control: live.inputs.control, name }) ?? live.inputs.getValues(name);
  return rawText(JSON.parse(text ?? 'null') as Json);
}

export function EntrySteps({ live, opened }: { live: LiveForm; opened: TenureEntry }): ReactNode {
  const { view } = live;
  const { entity, context, where } = view;
  const [entry, setEntry] = useState(opened);
  // A record that is created in place is chosen long after its row was drawn.
  const latest = useRef(entry);
  const edit = (change: (now: TenureEntry) => Partial<TenureEntry>): void => {
    latest.current = { ...latest.current, ...change(latest.current) };
    setEntry(latest.current);
    live.edit(GUIDE, latest.current);
  };

  const units = linksOf(view, 'unit');
  const unitField = units.find(({ key }) => key === entry.unitField) ?? units[0];
  const typeKeyOf = (link: typeof unitField): string => typeFieldFor(view.profile, link?.entity ?? '')?.key ?? '';
  const typeKey = typeKeyOf(unitField);
  const unit = useInput(live, unitField?.key ?? '');
  const code = useInput(live, typeKey);
  const start = readDate(useInput(live, keyFor(entity, 'start')));
  const end = readDate(useInput(live, keyFor(entity, 'end')));
  const chooseKind = (key: string): void => {
    const stale = [
      unitField?.key ?? '',
      ...(typeKeyOf(units.find((link) => link.key === key)) === typeKey ? [] : [typeKey]),
    ];
    for (const address of stale.toReversed()) {
      live.inputs.setValue(live.nameOf(address), 'null');
      live.edit(address, null);
    }
    edit(() => ({ unitField: key }));
  };

  const isTransfer = entry.from !== null;
  const giving = useRead('tenure.holding', { profile: where.profile, id: entry.from ?? '' }, { enabled: isTransfer });
  const old = giving.data;
  const known = useRead(
    'tenure.holdings',
    { profile: where.profile, entity: unitField?.entity ?? '', id: unit },
    { enabled: ID.test(unit) && !isTransfer },
  ).data?.holdings;
  const others = known?.filter((holding) => overlaps(holding, { start, end })) ?? [];
  const alike = others.filter(({ type }) => type.field === typeKey && type.code === code);
  const free = old ? totalOf([old.share]) : WHOLE - peakOf(alike, { start, end }).total;

  const rest = view.fields.filter(({ key }) => ['attribute', 'documents', undefined].includes(roleOf(entity, key)[0]));
  return (
    <div className={classes.steps}>
      {isTransfer ? (
        <Step title="What is transferred, and from when">
          <ErrorNote error={giving.error} />
          {old && (
            <Text>
              <b>
                <bdi>{old.party.title}</bdi>
              </b>{' '}
              holds {figures(old.share)}% of{' '}
              <b>
                <bdi>{old.unit.title}</bdi>
              </b>{' '}
              ({old.type.label}), {periodText(old, context.dateFormat)}. That ends on the day before the new holders
              begin.
            </Text>
          )}
          <Fields live={live} fields={fieldsFor(entity, 'start')} flat />
        </Step>
      ) : (
        <Step title="What is held, by what right, and when">
          {units.length > 1 && (
            <SegmentedControl
              aria-label="Kind of unit"
              w="fit-content"
              data={units.map(({ key, label }) => ({ value: key, label: labelIn(label, context.language) }))}
              value={unitField?.key}
              onChange={chooseKind}
            />
          )}
          <Fields live={live} fields={[...(unitField ? [unitField] : []), ...fieldsFor(entity, 'type')]} flat />
          <Fields live={live} fields={fieldsFor(entity, 'start', 'end')} flat />
        </Step>
      )}
      <Step title={isTransfer ? 'To whom' : 'Who holds it'}>
        <HolderRows
          live={live}
          holders={entry.holders}
          free={free > 0n ? free : 0n}
          giver={old?.party.title}
          others={others}
          onChange={(change) => edit(({ holders }) => ({ holders: change(holders) }))}
        />
      </Step>
      <Step title="Details and evidence">
        <Fields live={live} fields={rest} />
      </Step>
    </div>
  );
}
