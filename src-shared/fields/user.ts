import { z } from 'zod';
import { fold } from '../text/fold';
import { quoted } from '../text/wording';
import { fieldSchemaOf, Unreadable } from './field-type';
import { ID } from './link';
import { pointerType } from './pointer';

export const userSchema = fieldSchemaOf('user', { multiple: z.boolean().optional() });

export const user = pointerType<z.infer<typeof userSchema>>('User', {
  nameOf: (id, _field, { directory }) => directory?.users().find((each) => each.id === id)?.name ?? 'An unknown user',
  find(text, _field, { directory }) {
    if (!directory && ID.test(text)) return text;
    const users = directory?.users() ?? [];
    const found =
      users.find(({ id, name }) => id === text || name === text) ?? users.find(({ name }) => fold(name) === fold(text));
    return found?.id ?? new Unreadable(`${quoted(text)} is not a user of this workspace.`);
  },
});
