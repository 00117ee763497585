import { buffer } from 'node:stream/consumers';
import { certify, type Chain, deviceOf } from '../src-main/devices/certificates';
import { Keys, newSeed } from '../src-main/devices/keys';
import { Link } from '../src-main/sync/link';
import { lockFor } from '../src-main/sync/outgoing';
import { markOf } from '../src-main/sync/packet/format';
import { packetBytes, SignedPacket } from '../src-main/sync/packet/read-packet';
import { writePacket } from '../src-main/sync/packet/write-packet';

const FRAME = 4000;

/** A device that speaks the protocol and stores nothing, so that a thousand fit in one process. */
export class SimulatedDevice {
  readonly keys = new Keys(newSeed());
  readonly chain: Chain;
  readonly id: string;
  private seq = 0;
  private unsent = [];

  /** `sponsor` is a real device. As with an invitation, the chain has three links. */
  constructor(sponsor, name) {
    const invitation = new Keys(newSeed());
    const own = [certify(sponsor.keys, invitation, false), certify(invitation, this.keys, false)];
    this.chain = [...sponsor.identity.chain, ...own] as Chain;
    this.id = deviceOf(this.chain);
    const data = { name, tag: name, kind: 'laptop', chain: this.chain };
    this.write({ action: 'shared', profile: '', record: `@device/${this.id}`, data });
  }

  /** Returns its version. */
  write({ action, profile = 'Test', entity = null, record, parents = [], data }) {
    const [device, seq, at] = [this.id, (this.seq += 1), new Date().toISOString()];
    const origin = { author: 'Sample Officer', source: 'form', at, extra: null };
    const texts = { parents: JSON.stringify(parents), data: JSON.stringify(data) };
    this.unsent.push({ device, seq, action, profile, entity, record, ...origin, ...texts });
    return `${device}:${seq}`;
  }

  /** Sends what it has written, as one that has all that `knowing` tells of. Only the hub's part is timed. */
  async exchange(hub, knowing) {
    const unsent = this.unsent.splice(0);
    const items = [];
    for (let from = 0; from < unsent.length; from += FRAME) items.push({ changes: unsent.slice(from, from + FRAME) });
    const has = { ...knowing.has, ...(unsent.length > 0 && { [this.id]: this.seq }) };
    const marks = [...knowing.marks, ...unsent.slice(-1).map((last) => [this.id, last.seq, markOf(last)])];
    const head = { has, marks, peers: knowing.peers, count: unsent.length, at: new Date().toISOString() };
    const request = await buffer(writePacket({ maker: this, lock: lockFor(hub.chain), head, items }));
    const began = performance.now();
    const answer = await new Link(hub.address, () => {}).exchange(request);
    const ms = performance.now() - began;
    const packet = await SignedPacket.check(packetBytes(answer, 'The answer'));
    const opened = await packet.open({ identities: [this.keys.identity] }, undefined);
    let received = 0;
    for await (const item of opened.items)
      for (const { device, seq } of 'changes' in item ? item.changes : [])
        [has[device], received] = [seq, received + 1];
    return { head: opened.head, has, received, ms, bytes: request.length + answer.length };
  }
}
