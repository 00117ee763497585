import { z } from 'zod';
import { ROLES } from '../../../../../src-shared/accounts/rights';
import { accountOperations } from '../../../../../src-shared/operations/accounts';
import { ACCESS_SECONDS } from '../../../../accounts/sign-ins';
import { type Answer, type Circumstances, route, type Section } from '../route';
import { underUsualNames } from './other-names';

const signInSchema = z
  .object({
    user: z.object({ id: z.string(), name: z.string(), email: z.string(), role: z.enum(ROLES), active: z.boolean() }),
    accessToken: z.string().optional().describe('A browser gets the tokens only as cookies.'),
    refreshToken: z.string().optional().describe('It works once.'),
    tokenType: z.literal('Bearer').optional(),
    expiresIn: z.int().describe('The seconds for which the access token works.'),
    recoveryCode: z.string().nullish().describe('Where a new one was made. It is not shown again.'),
  })
  .meta({ id: 'SignIn' });

const invitationSchema = z
  .object({ email: z.string(), role: z.enum(ROLES), organisation: z.string(), expiresAt: z.string() })
  .meta({ id: 'Invitation' });

const doneSchema = z.object({ message: z.string() }).meta({ id: 'Done' });

const signsIn = {
  data: signInSchema,
  answer: (result: object, _asked: unknown, { grant }: Circumstances): Answer => ({
    data: {
      ...result,
      ...(grant && { accessToken: grant.token, refreshToken: grant.refreshToken, tokenType: 'Bearer' }),
      expiresIn: ACCESS_SECONDS,
    },
  }),
};

/** A route whose body is its operation's input. */
function taking<S extends z.ZodObject>(body: S) {
  return {
    method: 'POST',
    body,
    tidy: underUsualNames(Object.keys(body.shape)),
    input: (asked: { body: z.infer<S> }) => asked.body,
  } as const;
}

const refreshing = taking(accountOperations['auth.signOut'].input);
const checking = accountOperations['invites.validate'].input;

export const auth: Section = {
  name: 'Signing in',
  about:
    'A user signs in for an access token and a refresh token. A body may also say `token` for `code`, and `company` or `companyName` for `organisation`.',
  routes: [
    route({
      id: 'login',
      path: '/api/auth/login',
      summary: 'Sign in',
      description: 'After three failed attempts, each further one must wait longer (429).',
      operation: 'auth.signIn',
      ...taking(accountOperations['auth.signIn'].input),
      ...signsIn,
    }),
    route({
      id: 'refresh',
      path: '/api/auth/refresh',
      summary: 'Exchange a refresh token for new tokens',
      description: 'One that comes a second time has been copied, so it ends the sign-in. A browser sends no body.',
      operation: 'auth.refresh',
      ...refreshing,
      ...signsIn,
      input: ({ body, refreshCookie }) => ({ refreshToken: body.refreshToken ?? refreshCookie ?? '' }),
    }),
    route({
      id: 'logout',
      path: '/api/auth/logout',
      summary: 'Sign out',
      description: 'Ends the sign-in that the access token, the refresh token or the cookies belong to.',
      operation: 'auth.signOut',
      ...refreshing,
      data: doneSchema,
      input: ({ body, refreshCookie }) => ({ refreshToken: body.refreshToken ?? refreshCookie }),
      answer: () => ({ data: { message: 'You are signed out.' } }),
    }),
    route({
      id: 'registerCompany',
      path: '/api/auth/register-company',
      summary: 'Register the organisation',
      description: 'On the first run only, and for whoever comes first. They become the administrator.',
      operation: 'auth.register',
      ...taking(accountOperations['auth.register'].input),
      ...signsIn,
      statuses: [201],
    }),
    route({
      id: 'forgotPassword',
      path: '/api/auth/forgot-password',
      summary: 'Ask for a reset code',
      description: 'The reply is the same whether or not the account exists.',
      operation: 'auth.forgotPassword',
      ...taking(accountOperations['auth.forgotPassword'].input),
      data: doneSchema,
      answer: () => ({
        data: {
          message: 'If there is such an account and a mail server, a code is on its way. Else ask an administrator.',
        },
      }),
    }),
    route({
      id: 'resetPassword',
      path: '/api/auth/reset-password',
      summary: 'Set a new password',
      description: "With a reset code or the recovery code. The user's other sign-ins end.",
      operation: 'auth.resetPassword',
      ...taking(accountOperations['auth.resetPassword'].input),
      ...signsIn,
    }),
    route({
      id: 'getInvitation',
      method: 'GET',
      path: '/api/invites/validate',
      summary: 'Check an invitation',
      operation: 'invites.validate',
      query: checking,
      tidy: underUsualNames(['code']),
      data: invitationSchema,
      input: ({ query }) => query,
    }),
    route({
      id: 'validateInvitation',
      path: '/api/invites/validate',
      summary: 'Check an invitation, with its code in the body',
      operation: 'invites.validate',
      ...taking(checking),
      data: invitationSchema,
    }),
    route({
      id: 'acceptInvitation',
      path: '/api/invites/accept',
      summary: 'Accept an invitation',
      operation: 'invites.accept',
      ...taking(accountOperations['invites.accept'].input),
      ...signsIn,
      statuses: [201],
    }),
  ],
};
