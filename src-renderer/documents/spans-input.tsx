import { ActionIcon, Group, Input } from '@mantine/core';
import { IconBold } from '@tabler/icons-react';
import { EditorContent, type JSONContent, Node, useEditor } from '@tiptap/react';
import StarterKit from '@tiptap/starter-kit';
import { type ReactNode, useEffect, useRef } from 'react';
import type { Span } from '../../src-shared/documents/blocks';
import classes from './designer.module.css';
import { PathSelect, type Reach } from './path-select';

/** A field in the text is one piece, shown by its label. */
const Value = Node.create({
  name: 'value',
  group: 'inline',
  inline: true,
  atom: true,
  addAttributes: () => ({
    path: { parseHTML: (element) => element.dataset.path, rendered: false },
    name: { parseHTML: (element) => element.textContent, rendered: false },
  }),
  parseHTML: () => [{ tag: 'span[data-path]' }],
  renderHTML: ({ node }) => ['span', { 'data-path': node.attrs.path, class: classes.chip }, String(node.attrs.name)],
});

const UNUSED =
  'blockquote bulletList code codeBlock hardBreak heading horizontalRule italic link listItem listKeymap orderedList strike trailingNode underline';
const extensions = [StarterKit.configure(Object.fromEntries(UNUSED.split(' ').map((name) => [name, false]))), Value];

function contentOf(spans: Span[], { sources, source }: Reach): JSONContent {
  const lines: JSONContent[][] = [[]];
  for (const span of spans) {
    const own = typeof span === 'string' ? { text: span } : span;
    const marks = own.bold ? [{ type: 'bold' }] : [];
    if ('value' in own)
      lines.at(-1)?.push({ type: 'value', attrs: { path: own.value, name: sources.nameOf(source, own.value) }, marks });
    else
      for (const [index, text] of own.text.split('\n').entries()) {
        if (index > 0) lines.push([]);
        if (text) lines.at(-1)?.push({ type: 'text', text, marks });
      }
  }
  return { type: 'doc', content: lines.map((content) => ({ type: 'paragraph', content })) };
}

function spansOf({ content: lines = [] }: JSONContent): Span[] {
  return lines.flatMap(({ content = [] }, index) => [
    ...(index > 0 ? ['\n'] : []),
    ...content.map(({ type, text = '', attrs, marks = [] }): Span => {
      const bold = marks.length > 0 && { bold: true };
      if (type === 'value') return { value: String(attrs?.path), ...bold };
      return bold ? { text, ...bold } : text;
    }),
  ]);
}

/** Text with fields in it, and bold. */
export function SpansInput({
  reach,
  value,
  onChange,
}: {
  reach: Reach;
  value: Span[];
  onChange(spans: Span[]): void;
}): ReactNode {
  const shown = useRef(value);
  const editor = useEditor({
    extensions,
    content: contentOf(value, reach),
    shouldRerenderOnTransaction: true,
    enableInputRules: false,
    enablePasteRules: false,
    editorProps: {
      attributes: {
        role: 'textbox',
        'aria-multiline': 'true',
        'aria-label': 'Text',
        dir: 'auto',
        class: classes.words ?? '',
      },
    },
    onUpdate: ({ editor: changed }) => onChange((shown.current = spansOf(changed.getJSON()))),
  });
  useEffect(() => {
    if (!editor.isDestroyed && value !== shown.current)
      editor.commands.setContent(contentOf(value, reach), { emitUpdate: false });
    shown.current = value;
  }, [editor, value, reach]);
  const insert = (path: string): void => {
    const marks = editor.isActive('bold') ? [{ type: 'bold' }] : [];
    const attrs = { path, name: reach.sources.nameOf(reach.source, path) };
    editor.chain().focus().insertContent({ type: 'value', attrs, marks }).run();
  };
  return (
    <Input.Wrapper label="Text" labelElement="div">
      <EditorContent editor={editor} />
      <Group gap={6} mt={6} wrap="nowrap">
        <ActionIcon
          size={30}
          variant={editor.isActive('bold') ? 'light' : 'default'}
          aria-label="Bold"
          aria-pressed={editor.isActive('bold')}
          onClick={() => editor.chain().focus().toggleBold().run()}
        >
          <IconBold size={16} />
        </ActionIcon>
        <PathSelect
          size="xs"
          flex={1}
          aria-label="Insert a field"
          placeholder="Insert a field…"
          reach={reach}
          need="text"
          value={null}
          onChange={insert}
        />
      </Group>
    </Input.Wrapper>
  );
}
