import { join } from 'node:path';
import { expect, it } from 'vitest';
import { invite } from '../sync/enrolment';
import { syncStatus } from '../sync/status';
import { ACTING, fleet, meet } from '../sync/testing/fleet';
import { field, temporaryFolder } from '../testing/registry';
import { syncSummary } from './sync-summary';

it('the summary starts with a second device, and counts what is only here as the status does', async () => {
  const [a] = await fleet({ fields: [field('name')] }, []);
  const unsent = () => [syncSummary(a.workspace).unsent, syncStatus(a.workspace).own.unsent];
  expect(syncSummary(a.workspace)).toBeNull();
  await invite(a.workspace, join(temporaryFolder(), 'file'), { ...ACTING, name: 'Third', passphrase: 'sample words' });
  await a.submit({ name: 'Amina' });
  // The invitation's own entry is one of them.
  expect([...unsent(), syncSummary(a.workspace).lastSeen]).toEqual([2, 2, null]);
  const b = await a.enrol('Second');
  await meet(a, b);
  expect([...unsent(), syncSummary(a.workspace).lastSeen]).toEqual([0, 0, expect.any(String)]);
});
