import '@mantine/tiptap/styles.css';
import { Button } from '@mantine/core';
import { RichTextEditor } from '@mantine/tiptap';
import { useEditor } from '@tiptap/react';
import StarterKit from '@tiptap/starter-kit';
import { type ReactNode, useEffect, useRef } from 'react';
import { toHtml } from '../../src-shared/fields/rich-text';
import { rawText } from '../../src-shared/fields/values';
import { labelIn } from '../../src-shared/profile/label';
import type { PropsOf } from './widget';
import classes from './widgets.module.css';

// Mantine's own cannot be translated.
const LABELS = {
  boldControlLabel: 'Bold',
  italicControlLabel: 'Italic',
  underlineControlLabel: 'Underline',
  h2ControlLabel: 'Heading 2',
  h3ControlLabel: 'Heading 3',
  bulletListControlLabel: 'Bullet list',
  orderedListControlLabel: 'Ordered list',
  blockquoteControlLabel: 'Blockquote',
};

// It offers just what the sanitiser keeps.
const extensions = [
  StarterKit.configure({
    code: false,
    codeBlock: false,
    link: false,
    horizontalRule: false,
    trailingNode: false,
    heading: { levels: [2, 3] },
  }),
];

export default function Editor({ field, view, state, value, onChange }: PropsOf<'rich_text'>): ReactNode {
  const html = rawText(value);
  const shown = useRef(html);
  const editor = useEditor({
    extensions,
    content: toHtml(html),
    editable: state.enabled,
    shouldRerenderOnTransaction: true,
    editorProps: { attributes: { role: 'textbox', 'aria-multiline': 'true', 'aria-label': state.label, dir: 'auto' } },
    onUpdate({ editor: changed }) {
      shown.current = changed.isEmpty ? '' : changed.getHTML();
      onChange(shown.current || null);
    },
  });
  useEffect(() => {
    if (editor.isDestroyed) return;
    if (html !== shown.current) editor.commands.setContent(toHtml(html), { emitUpdate: false });
    if (editor.isEditable !== state.enabled) editor.setEditable(state.enabled, false);
    shown.current = html;
  }, [editor, html, state.enabled]);

  const template = labelIn(field.template, view.context.language);
  return (
    <RichTextEditor
      editor={editor}
      variant="subtle"
      labels={LABELS}
      className={classes.richText}
      data-locked={state.enabled ? undefined : true}
    >
      {state.enabled && (
        <RichTextEditor.Toolbar>
          <RichTextEditor.ControlsGroup>
            <RichTextEditor.Bold />
            <RichTextEditor.Italic />
            <RichTextEditor.Underline />
            <RichTextEditor.H2 />
            <RichTextEditor.H3 />
            <RichTextEditor.BulletList />
            <RichTextEditor.OrderedList />
            <RichTextEditor.Blockquote />
          </RichTextEditor.ControlsGroup>
          {template && html === '' && (
            <Button
              variant="subtle"
              size="compact-xs"
              ml="auto"
              onClick={() => editor.chain().setContent(toHtml(template)).focus('end').run()}
            >
              Start from the template
            </Button>
          )}
        </RichTextEditor.Toolbar>
      )}
      <RichTextEditor.Content />
    </RichTextEditor>
  );
}
