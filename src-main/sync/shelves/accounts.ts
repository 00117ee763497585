import { z } from 'zod';
import {
  DEFAULT_RIGHTS,
  describeRights,
  rightsSchema,
  type Role,
  ROLE_NAMES,
  ROLES,
} from '../../../src-shared/accounts/rights';
import { applyDiff, isJsonObject, type Json, type Values } from '../../../src-shared/json';
import { securitySchema } from '../../../src-shared/operations/accounts';
import { fold } from '../../../src-shared/text/fold';
import { counted } from '../../../src-shared/text/wording';
import { prepared } from '../../store/database';
import { readProperty, writeProperty } from '../../store/properties';
import { users } from '../../store/schema';
import type { Shelf, Things } from './shelf';

const roleName = (role: Json): string => ROLE_NAMES[role as Role] ?? 'None';

/** Two devices can each add a user of one name or email. Both stay: the later gets a number, or loses the email. */
function distinctUsers(things: Things): Things {
  const rank = ([id, { email }]: [string, Values]): string => `${email ? 0 : 1}${id}`;
  const [names, emails] = [new Set<string>(), new Set<Json>()];
  const ranked = [...things].filter(([, { name }]) => name).sort((a, b) => (rank(a) < rank(b) ? -1 : 1));
  return new Map(
    ranked.map(([id, user]) => {
      let name = String(user.name);
      for (let number = 2; names.has(fold(name)); number += 1) name = `${String(user.name)} (${number})`;
      const email = emails.has(user.email ?? null) ? null : (user.email ?? null);
      names.add(fold(name));
      emails.add(email);
      return [id, applyDiff(user, { name, email })];
    }),
  );
}

const USER_PARTS = new Map<string, [label: string, text: (value: Json) => string]>([
  ['name', ['Name', String]],
  ['email', ['Email', (email) => String(email ?? 'None')]],
  ['role', ['Role', roleName]],
  ['active', ['Account', (active) => (active ? 'In use' : 'Removed')]],
]);

const userChangeSchema = z.object({
  name: z.string().nullish(),
  email: z.string().nullish(),
  role: z.enum(ROLES).nullish(),
  password: z.string().nullish(),
});

export const userShelf: Shelf = {
  kind: '@user',
  read: ({ database }) =>
    new Map(
      database
        .select()
        .from(users)
        .all()
        .map(({ id, preferences: _own, ...user }) => [id, applyDiff({}, user)]),
    ),
  takes: (data) => userChangeSchema.safeParse(data).success,
  asWritten: distinctUsers,
  write(workspace, things) {
    const { database, accounts } = workspace;
    const before = this.read(workspace);
    // Names and emails are unique, and may be changing hands.
    prepared(database, 'UPDATE users SET name = id, email = NULL').run();
    for (const [id, { name, email = null, role = null, password = null, active }] of distinctUsers(things)) {
      const row = { name, email, role, password, active: active === true } as Omit<typeof users.$inferInsert, 'id'>;
      database
        .insert(users)
        .values({ id, ...row })
        .onConflictDoUpdate({ target: users.id, set: row })
        .run();
      if ((before.get(id)?.password ?? null) !== password || email === null) accounts.signIns.endAllOf(id);
    }
  },
  describe(_id, key, { name }) {
    const [label, text] = USER_PARTS.get(key) ?? [];
    return label && text ? { title: `The user ${String(name)}`, label, text } : undefined;
  },
};

export const roleShelf: Shelf = {
  kind: '@role',
  read({ database }) {
    const stored = readProperty(database, 'roles');
    return new Map(Object.entries(isJsonObject(stored) ? stored : {}).map(([role, rights]) => [role, { rights }]));
  },
  takes: ({ rights }) => rightsSchema.nullish().safeParse(rights).success,
  write({ database }, things) {
    const known = ROLES.flatMap((role) => (things.get(role)?.rights ? [[role, things.get(role)?.rights]] : []));
    writeProperty(database, 'roles', Object.fromEntries(known) as Values);
  },
  describe: (role) => ({
    title: `The role ${roleName(role)}`,
    label: 'Rights, beside those that it starts with',
    text: (rights) => describeRights(DEFAULT_RIGHTS[role as Role], rightsSchema.parse(rights)) || 'The same',
  }),
};

const SECURITY_PARTS = new Map<string, [label: string, text: (value: Json) => string]>([
  ['organisation', ['Name', String]],
  ['idleMinutes', ['Lock when idle for', (minutes) => (minutes ? counted(Number(minutes), 'minute') : 'Never')]],
  ['address', ['Address', (address) => String(address ?? 'None')]],
]);

/** The mail server's password stays on the device where it was entered. */
export const securityShelf: Shelf = {
  kind: '@organisation',
  read({ accounts: { security } }) {
    return new Map(security ? [['settings', applyDiff({}, { ...security, smtp: null })]] : []);
  },
  write({ accounts }, things) {
    const shared = { address: null, ...things.get('settings'), smtp: accounts.security?.smtp ?? null };
    const { data } = securitySchema.safeParse(shared);
    if (data) accounts.setSecurity(data);
  },
  describe(_name, key) {
    const [label, text] = SECURITY_PARTS.get(key) ?? [];
    return label && text ? { title: 'The organisation', label, text } : undefined;
  },
};
