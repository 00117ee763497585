import { z } from 'zod';
import type { Logged } from '../store/change';
import { approvalSchema, type Chain, deviceIdOf, isApproved } from './certificates';

/** The subjects of revocations start with this. */
export const REVOKED = '@revoked';

const revocationSchema = z.object({
  device: z.string(),
  /** Those that it had vouched for by then. Whoever has its keys can vouch for more, and those do not count. */
  spared: z.array(z.string()),
  approval: approvalSchema,
});

export const revocationStatement = (device: string, spared: string[]): unknown[] => ['revocation', device, spared];

/** Which devices a registry no longer deals with. */
export class Revocations {
  private readonly spared = new Map<string, string[]>();

  constructor(registry: string, changes: Pick<Logged, 'data'>[]) {
    for (const change of changes) {
      const { data } = revocationSchema.safeParse(change.data);
      if (data && isApproved(registry, revocationStatement(data.device, data.spared), data.approval))
        this.spared.set(data.device, [...(this.spared.get(data.device) ?? []), ...data.spared]);
    }
  }

  get areNone(): boolean {
    return this.spared.size === 0;
  }

  bar(chain: Chain): boolean {
    const ids = chain.map(deviceIdOf);
    return ids.some((id, index) => this.spared.get(id)?.includes(ids[index + 1] ?? '') === false);
  }
}
