import { describe, expect, it } from 'vitest';
import { FOUNDER } from '../../../operations/testing/office';
import { refusal, served, THINGS } from '../testing/served';
import { isOpen, ROUTES } from './routes/table';

const LOGIN = { email: FOUNDER.email, password: FOUNDER.password };

describe('every route', () => {
  const pathOf = ({ path }) =>
    path
      .replace('{profile}', 'Test')
      .replace('{entity}', 'Thing')
      .replace(/\{\w+\}/g, 'x');
  async function notAnswered(status, client, routes) {
    const wrong = [];
    for (const route of routes)
      if ((await client.send(route.method, pathOf(route))).status !== status) wrong.push(route.id);
    return wrong;
  }
  const closed = ROUTES.filter((route) => !isOpen(route));

  it('is a 401 without a valid token, but for the ways in', async () => {
    const { stranger, api } = await served();
    expect(ROUTES.filter(isOpen).filter(({ path }) => !/^\/api\/(auth|invites)\/[\w-]+$/.test(path))).toEqual([]);
    const { data } = await api.post('/api/tokens', { role: 'admin' });
    expect((await api.delete(`/api/tokens/${data.id}`)).status).toBe(204);
    for (const client of [stranger, stranger.bearing('fst_wrong'), stranger.bearing(data.token)])
      expect(await notAnswered(401, client, closed)).toEqual([]);
    expect((await api.get('/api/tokens')).data[1]).toEqual({
      ...data,
      token: undefined,
      revokedAt: expect.any(String),
    });
  });

  it('is a 403 for a role with no rights, and every write for a viewer', async () => {
    const { as, workspace } = await served();
    workspace.roles.set('officer', { general: [], records: [], entities: {} });
    expect(await notAnswered(403, as('officer'), closed)).toEqual(['listProfiles']);
    expect(
      await notAnswered(
        403,
        as('viewer'),
        closed.filter(({ method }) => method !== 'GET'),
      ),
    ).toEqual([]);
  });

  it('is a 403 for a page of another site, whatever cookies its browser has', async () => {
    const { stranger, office, server } = await served();
    await office.founder();
    const { cookie } = await stranger.post('/api/auth/login', LOGIN);
    for (const origin of ['https://elsewhere.example', 'null', server.address.replace(/:\d+$/, ':1')])
      expect(await notAnswered(403, stranger.with({ cookie, origin }), ROUTES)).toEqual([]);
    expect(
      await notAnswered(
        403,
        stranger.with({ cookie }),
        closed.filter(({ method }) => method !== 'GET'),
      ),
    ).toEqual([]);
  });
});

describe('a program', () => {
  it('registers once, signs in, refreshes and signs out', async () => {
    const { stranger } = await served();
    const company = { companyName: 'Sample Office', firstName: 'Sample', lastName: 'Admin', ...LOGIN };
    const register = (body) => stranger.post('/api/auth/register-company', body);
    expect(refusal(await register({ ...company, password: 'weak' }))).toEqual([422, 'password']);
    expect(await register(company)).toMatchObject({
      status: 201,
      data: { user: { name: 'Sample Admin' }, recoveryCode: expect.any(String) },
    });
    expect((await register(company)).status).toBe(409);

    const works = async ({ accessToken }) => (await stranger.bearing(accessToken).get(THINGS)).status === 200;
    const refresh = ({ refreshToken }) => stranger.post('/api/auth/refresh', { refresh_token: refreshToken });
    const { data: first } = await stranger.post('/api/auth/login', LOGIN);
    const { data: second } = await refresh(first);
    expect([await works(first), await works(second)]).toEqual([false, true]);
    expect([(await refresh(first)).status, await works(second)]).toEqual([401, false]);

    const { data: third } = await stranger.post('/api/auth/login', LOGIN);
    await stranger.post('/api/auth/logout', { refreshToken: third.refreshToken });
    expect([await works(third), (await refresh(third)).status]).toEqual([false, 401]);
  });

  it('invites, accepts, and resets a password', async () => {
    const { stranger, api, office } = await served();
    const { recoveryCode } = await office.founder();
    const { code } = (await api.post('/api/invites', { email: 'new@example.org', role: 'officer' })).data;
    for (const reply of [
      await stranger.get(`/api/invites/validate?token=${code}`),
      await stranger.post('/api/invites/validate', { code }),
    ])
      expect(reply.data).toMatchObject({ email: 'new@example.org', role: 'officer' });
    const accept = () =>
      stranger.post('/api/invites/accept', { token: code, name: 'Sample Officer', password: 'Another-pass2' });
    const officer = stranger.bearing((await accept()).data.accessToken);
    expect((await officer.create({ name: 'A' })).title).toBe('A');
    expect(refusal(await accept())).toEqual([400, 'code']);

    const forgot = async (email) => (await stranger.post('/api/auth/forgot-password', { email })).bytes.toString();
    expect(await forgot(FOUNDER.email)).toBe(await forgot('nobody@example.org'));
    const reset = await stranger.post('/api/auth/reset-password', { token: recoveryCode, newPassword: 'Third-pass3' });
    expect([reset.status, (await stranger.post('/api/auth/login', LOGIN)).status]).toEqual([200, 401]);
  });

  it('is told how long to wait after failed attempts', async () => {
    const { stranger } = await served();
    const replies = await Promise.all([1, 2, 3, 4].map(() => stranger.post('/api/auth/login', LOGIN)));
    expect(replies.map(({ status, headers }) => [status, Number(headers['retry-after']) > 0]).sort()).toEqual([
      [401, false],
      [401, false],
      [401, false],
      [429, true],
    ]);
  });
});

it('gives a browser its tokens only as cookies that no script can read', async () => {
  const { stranger, office, server } = await served();
  await office.founder();
  const page = stranger.with({ origin: server.address });
  const login = await page.post('/api/auth/login', LOGIN);
  expect(Object.keys(login.data)).toEqual(['user', 'expiresIn']);
  expect(login.headers['set-cookie']).toEqual([
    expect.stringMatching(/Path=\/api; HttpOnly; SameSite=Strict/),
    expect.stringMatching(/Path=\/api\/auth; HttpOnly; SameSite=Strict/),
  ]);
  expect((await stranger.with({ cookie: login.cookie }).post('/api/auth/refresh')).status).toBe(401);
  const { cookie } = await page.with({ cookie: login.cookie }).post('/api/auth/refresh');
  expect((await page.with({ cookie }).post(THINGS, { values: { name: 'A' } })).status).toBe(201);
  await page.with({ cookie }).post('/api/auth/logout');
  expect((await page.with({ cookie }).get(THINGS)).status).toBe(401);
});
