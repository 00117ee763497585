import { z } from 'zod';
import { ROLES } from '../../../../../src-shared/accounts/rights';
import { accountOperations } from '../../../../../src-shared/operations/accounts';
import { listAnswer, totalSchema } from '../paging';
import { route, type Section } from '../route';

const tokenSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    role: z.enum(ROLES),
    createdBy: z.string(),
    createdAt: z.string(),
    revokedAt: z.string().nullable(),
    token: z.string().optional().describe('Only in the reply that creates it.'),
  })
  .meta({ id: 'ApiToken' });

export const access: Section = {
  name: 'Giving access',
  about: 'An administrator invites people, and gives programs API tokens, each with a role.',
  routes: [
    route({
      id: 'createInvitation',
      method: 'POST',
      path: '/api/invites',
      summary: 'Invite someone',
      operation: 'invites.create',
      body: accountOperations['invites.create'].input,
      statuses: [201],
      data: z.object({
        code: z.string(),
        link: z.string().nullable().describe('Where the workspace has an address.'),
        expiresAt: z.string(),
        emailed: z.union([z.boolean(), z.string()]).describe('Whether it was sent by email, or why that failed.'),
      }),
      input: ({ body }) => body,
    }),
    route({
      id: 'listTokens',
      method: 'GET',
      path: '/api/tokens',
      summary: 'List the API tokens',
      operation: 'tokens.list',
      data: z.array(tokenSchema),
      meta: totalSchema,
      input: () => ({}),
      answer: listAnswer,
    }),
    route({
      id: 'createToken',
      method: 'POST',
      path: '/api/tokens',
      summary: 'Create an API token',
      operation: 'tokens.create',
      body: accountOperations['tokens.create'].input.partial({ name: true }),
      statuses: [201],
      data: tokenSchema,
      input: ({ body: { role, name = role } }) => ({ role, name }),
    }),
    route({
      id: 'revokeToken',
      method: 'DELETE',
      path: '/api/tokens/{id}',
      summary: 'Revoke an API token',
      operation: 'tokens.revoke',
      statuses: [204],
      input: ({ params }) => params,
    }),
  ],
};
