import { type ReactNode, useState } from 'react';
import { idsIn } from '../../src-shared/fields/pointer';
import { call } from '../core/call';
import { useRead } from '../core/queries';
import { toastError } from '../parts/toast';
import { Picker } from '../widgets/picker';
import type { PropsOf } from '../widgets/widget';
import type { Answers } from './use-answers';

/** A link field that belongs to no entity, so its choices are asked for by its addition. */
export function LinkInput({ answers, ...widget }: PropsOf<'link'> & { answers: Answers }): ReactNode {
  const { field, view, state, value, onChange } = widget;
  const [query, setQuery] = useState<string | null>(null);
  const [opened, setOpened] = useState(false);
  const asked = {
    address: answers.addition.address,
    field: field.key,
    search: query?.slice(0, 500) ?? '',
    narrowedBy: state.narrowedBy ?? null,
  };
  const found = useRead('additions.choices', asked, { enabled: opened || query !== null, keepPrevious: true });
  const items = (found.data?.choices ?? []).map(({ id, name, detail }) => ({ value: id, label: name, detail }));
  const held = idsIn(value);
  const choose = (ids: string[]): void => onChange(field.multiple ? ids : (ids.at(-1) ?? null));
  const takeBest = async (): Promise<void> => {
    const [best] = (await call('additions.choices', asked)).choices;
    choose([...new Set([...held, best?.id ?? asked.search.trim()])]);
  };
  const nameOf = (id: string): string => state.names?.[id] ?? items.find((item) => item.value === id)?.label ?? '…';
  return (
    <Picker
      widget={{
        ...widget,
        frame: { ...widget.frame, error: found.error?.message ?? widget.frame.error },
        placeholder: widget.placeholder ?? `Search ${view.related(field.entity)?.label ?? ''}`,
      }}
      chosen={held.map((id) => ({ value: id, label: nameOf(id) }))}
      multiple={field.multiple}
      query={query}
      items={items}
      more={found.data?.more}
      loading={found.isPending || found.isPlaceholderData}
      onTypedAhead={(firm) => firm && answers.waitFor(takeBest().catch(toastError))}
      onOpen={setOpened}
      onQuery={setQuery}
      onChoose={choose}
    />
  );
}
