import { Text, Textarea } from '@mantine/core';
import { type ReactNode, useDeferredValue, useMemo, useState } from 'react';
import { withPastedOptions } from '../../src-shared/design/pasted-options';
import { sameJson } from '../../src-shared/json';
import type { Option } from '../../src-shared/profile/lookup';
import { counted } from '../../src-shared/text/wording';
import { FormDialog } from '../parts/form-dialog';
import { useDesign } from './design-session';

interface Props {
  options: Option[];
  parents: Option[] | undefined;
  onPaste(options: Option[]): void;
  onClose(): void;
}

export function PasteDialog({ options, parents, onPaste, onClose }: Props): ReactNode {
  const { language, draft } = useDesign();
  const [text, setText] = useState('');
  const read = useDeferredValue(text);
  const { next, error } = useMemo(() => {
    try {
      return { next: withPastedOptions(options, read, language, draft.languages ?? [], parents) };
    } catch (refusal) {
      return { next: options, error: refusal };
    }
  }, [options, parents, read, language, draft.languages]);
  const added = next.length - options.length;
  const changed = options.filter((option, index) => !sameJson(option, next[index] ?? null)).length;
  return (
    <FormDialog
      title="Paste options"
      action="Add"
      size="lg"
      ready={read === text && added + changed > 0}
      work={{ isPending: false, error }}
      onSubmit={() => (onPaste(next), onClose())}
      onClose={onClose}
    >
      <Text c="dimmed">
        Copy one column of labels from a spreadsheet, or the columns code, label and parent. With a row of headings that
        includes “label”, the columns can be in any order, and others become attributes.
      </Text>
      <Textarea
        aria-label="Rows"
        rows={10}
        wrap="off"
        spellCheck={false}
        value={text}
        onChange={(event) => setText(event.currentTarget.value)}
        data-autofocus
      />
      <Text role="status">
        {counted(added, 'new option')}, {changed.toLocaleString()} changed
      </Text>
    </FormDialog>
  );
}
