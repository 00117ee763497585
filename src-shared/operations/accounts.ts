import { z } from 'zod';
import { type Rights, rightsSchema, type Role, ROLES } from '../accounts/rights';
import type { Settings } from '../settings';
import { needs } from './operation';

export interface Account {
  id: string;
  name: string;
  /** Null for someone who can be named in a form, and cannot sign in. */
  email: string | null;
  role: Role | null;
  active: boolean;
}

/** What a window may know before anyone has signed in. */
export interface Door {
  workspaceName: string;
  /** Null until the first opening has registered it. */
  organisation: string | null;
  isSignedIn: boolean;
  /** The email of the user whose window was locked for being idle. */
  locked: string | null;
  canEmail: boolean;
  /** The window is on the computer that has the workspace. */
  isLocal: boolean;
  /** The workspace was not opened, so there is nothing to sign in to. */
  isDamaged: boolean;
  colourScheme: Settings['colourScheme'];
  /** The user's own, or else the last that was chosen at this computer. */
  interfaceLanguage: Settings['interfaceLanguage'];
}

/** A code is shown once, and only its hash is kept. */
export interface IssuedCode {
  code: string;
  /** Where the workspace has an address. */
  link: string | null;
  expiresAt: string;
  /** Whether it was also sent by email, or why that failed. */
  emailed: boolean | string;
}

export interface Invitation {
  id: string;
  email: string;
  role: Role;
  expiresAt: string;
  isExpired: boolean;
}

export interface ApiToken {
  id: string;
  name: string;
  role: Role;
  createdBy: string;
  createdAt: string;
  revokedAt: string | null;
}

export const AUDIT_EVENTS = {
  registered: 'Registered the organisation',
  signed_in: 'Signed in',
  sign_in_failed: 'Failed to sign in',
  signed_out: 'Signed out',
  password_changed: 'Changed their password',
  password_reset: 'Reset their password',
  reset_issued: 'Issued a reset code',
  recovery_issued: 'Made a new recovery code',
  invited: 'Invited',
  invitation_withdrawn: 'Withdrew an invitation',
  joined: 'Accepted an invitation',
  role_changed: 'Changed a role',
  removed: 'Removed a user',
  restored: 'Restored a user',
  rights_changed: 'Changed the rights of a role',
  token_created: 'Created an API token',
  token_revoked: 'Revoked an API token',
  refresh_reused: 'A used refresh token came again',
  security_changed: 'Changed the security settings',
  exported: 'Exported',
  synced: 'Synced',
  device_invited: 'Invited a device',
  device_revoked: 'Revoked a device',
  extensions_published: 'Published the extensions',
  backed_up: 'Made a backup',
  backup_restored: 'Restored a backup',
} as const;
export type AuditEvent = keyof typeof AUDIT_EVENTS;

export interface AuditEntry {
  num: number;
  at: string;
  actor: string;
  event: AuditEvent;
  detail: string;
}

const name = z.string().trim().min(1, 'Enter a name.').max(100);
const email = z
  .string()
  .trim()
  .toLowerCase()
  .max(254)
  .regex(/^[^\s@<>,;"]+@[^\s@<>,;"]+$/, 'Enter an email address, such as name@example.org.');
const password = z.string().max(1000);
const code = z.string().max(1000);
const role = z.enum(ROLES);
const user = z.string();

export const smtpSchema = z.strictObject({
  host: z.string().trim().min(1, 'Enter the mail server.').max(255),
  port: z.int().min(1).max(65_535),
  security: z.enum(['tls', 'starttls', 'none']),
  user: z.string().max(255),
  /** Left out, the stored one stays. It is never sent to a window. */
  password: z.string().max(1000).optional(),
  from: email,
});
export type Smtp = z.infer<typeof smtpSchema>;

export const securitySchema = z.strictObject({
  organisation: name,
  /** 0 never locks. */
  idleMinutes: z.int().min(0).max(1440),
  /** Where others reach this workspace, for the links in invitations and resets. */
  address: z.url({ protocol: /^https?$/, error: 'Enter an address that starts with https://.' }).nullable(),
  smtp: smtpSchema.nullable(),
});
export type Security = z.infer<typeof securitySchema>;

const anyone = needs('nothing');
const self = needs('account');
const admin = needs('administer');

export const accountOperations = {
  'auth.door': anyone.takes({}).reads<Door>(),
  'auth.register': anyone
    .takes({ organisation: name, name, email, password })
    .gives<{ user: Account; recoveryCode: string }>(),
  'auth.signIn': anyone.takes({ email: z.string().trim().toLowerCase().max(254), password }).gives<{ user: Account }>(),
  'auth.refresh': anyone.takes({ refreshToken: z.string().max(200) }).gives<{ user: Account }>(),
  'auth.forgotPassword': anyone.takes({ email }).gives(),
  /** With a reset code or the recovery code, which is then replaced. */
  'auth.resetPassword': anyone.takes({ code, password }).gives<{ user: Account; recoveryCode: string | null }>(),
  /** A program can name its sign-in by the refresh token alone. */
  'auth.signOut': anyone.takes({ refreshToken: z.string().max(200).optional() }).gives(),
  'auth.lock': self.takes({}).reads(),
  /** The user is at the keyboard. */
  'auth.touch': self.takes({}).reads(),
  'auth.changePassword': self.takes({ current: password, password }).gives(),
  'auth.newRecoveryCode': needs('account', 'administer').takes({ current: password }).gives<{ recoveryCode: string }>(),

  'invites.validate': anyone
    .takes({ code })
    .reads<{ email: string; role: Role; organisation: string; expiresAt: string }>(),
  'invites.accept': anyone.takes({ code, name, password }).gives<{ user: Account }>(),
  'invites.create': admin.takes({ email, role }).gives<IssuedCode>(),
  'invites.withdraw': admin.takes({ id: z.string() }).gives(),

  'users.list': admin.takes({}).reads<{ users: Account[]; invitations: Invitation[] }>(),
  'users.add': admin.takes({ name }).gives(),
  'users.setRole': admin.takes({ user, role }).gives(),
  'users.setActive': admin.takes({ user, active: z.boolean() }).gives(),
  'users.resetCode': admin.takes({ user }).gives<IssuedCode>(),

  'roles.list': admin.takes({}).reads<Record<Role, Rights>>(),
  'roles.set': admin.takes({ role, rights: rightsSchema }).gives(),

  'tokens.list': admin.takes({}).reads<ApiToken[]>(),
  'tokens.create': admin.takes({ name, role }).gives<ApiToken & { token: string }>(),
  'tokens.revoke': admin.takes({ id: z.string() }).gives(),

  'security.get': admin.takes({}).reads<Security>(),
  'security.set': admin.takes(securitySchema.partial().shape).gives(),
  'security.testEmail': needs('account', 'administer').takes({}).reads(),

  /** Newest first. */
  'audit.list': admin
    .takes({ search: z.string().max(200), before: z.int().optional(), limit: z.int().min(1).max(500) })
    .reads<AuditEntry[]>(),
};
