import { Title } from '@mantine/core';
import { memo, type ReactNode, useMemo } from 'react';
import { useForm } from 'react-hook-form';
import { useStore } from 'zustand';
import { useShallow } from 'zustand/shallow';
import type { Field } from '../../src-shared/fields/catalogue';
import { valueAt } from '../../src-shared/json';
import { labelIn } from '../../src-shared/profile/label';
import type { EntityView } from '../core/entity-view';
import { type FormHost, FormHostContext } from '../widgets/form-host';
import classes from './editor.module.css';
import { FormField } from './form-field';
import { type Block, isSet, layoutOf } from './layout';
import { addressOf, type LiveForm } from './live-form';
import { SectionSet } from './section-set';

interface Place {
  live: LiveForm;
  view: EntityView;
  row?: string;
}

function Sections({
  block: { appearance, parts },
  ...place
}: Place & { block: Extract<Block, { parts: unknown }> }): ReactNode {
  const { live, view, row } = place;
  // A section shows while any of its fields does.
  const looks = useStore(
    live.state,
    useShallow((state) => {
      const troubled = state.attempted ? live.troubled(state) : undefined;
      return parts.map(({ keys }) => {
        const addresses = keys.map((key) => addressOf(key, row));
        if (!addresses.some((address) => state.fields.get(address)?.visible)) return 'hidden';
        return addresses.some((address) => troubled?.has(address)) ? 'wrong' : 'fine';
      });
    }),
  );
  const labels = useStore(
    live.state,
    useShallow(({ fields }) =>
      parts.map(({ section, keys: [first = ''] }) => {
        const quoting = valueAt(fields.get(addressOf(first, row))?.headings ?? {}, section.key);
        return String(quoting ?? labelIn(section.label, view.context.language));
      }),
    ),
  );
  const panels = parts.flatMap(({ section, blocks }, index) => {
    const label = labels[index] ?? '';
    return looks[index] === 'hidden'
      ? []
      : [
          {
            key: section.key,
            label,
            hasProblem: looks[index] === 'wrong',
            content: <Blocks {...place} blocks={blocks} />,
          },
        ];
  });
  if (panels.length === 0) return null;
  if (appearance === 'plain') return <div className={classes.section}>{panels[0]?.content}</div>;
  if (isSet(appearance) && !live.readOnly) return <SectionSet panels={panels} paged={appearance === 'page'} />;
  return panels.map(({ key, label, content }) => (
    <section key={key} className={classes.section} aria-label={label}>
      <Title order={2} size="h5" className={classes.heading}>
        {label}
      </Title>
      {content}
    </section>
  ));
}

function Blocks({ blocks, ...place }: Place & { blocks: Block[] }): ReactNode {
  return (
    <div className={classes.fields} data-single-column={place.view.entity.singleColumn || undefined}>
      {blocks.map((block, index) =>
        'field' in block ? (
          <FormField key={index} {...place} field={block.field} />
        ) : (
          <Sections key={index} {...place} block={block} />
        ),
      )}
    </div>
  );
}

export const RecordFields = memo(function RecordFields(place: Place): ReactNode {
  const { entity, fields } = place.view;
  return <Blocks {...place} blocks={useMemo(() => layoutOf(entity, fields), [entity, fields])} />;
});

interface Props extends Pick<FormHost, 'duplicate' | 'create'> {
  live: LiveForm;
  /** Shows this field alone, as in a spreadsheet's cell. */
  only?: Field;
  /** Lays the form out in its own way, from `RecordFields` and widgets. */
  children?: ReactNode;
}

/** An open form's fields in their sections. */
export function FormFields({ live, only, duplicate, create, children }: Props): ReactNode {
  useForm({ formControl: live.inputs.formControl });
  const host = useMemo(
    (): FormHost => ({
      fields: (view, row) => <RecordFields live={live} view={view} row={row} />,
      cell: (view, row, field) => <FormField live={live} view={view} row={row} field={field} bare />,
      waitFor: (work) => live.waitFor(work),
      duplicate,
      create,
    }),
    [live, duplicate, create],
  );
  return (
    <FormHostContext value={host}>
      {only ? (
        <FormField live={live} view={live.view} field={only} bare />
      ) : (
        (children ?? <RecordFields live={live} view={live.view} />)
      )}
    </FormHostContext>
  );
}
