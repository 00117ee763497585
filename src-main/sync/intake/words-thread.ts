import { type MessagePort, MessageChannel, receiveMessageOnPort, type Worker } from 'node:worker_threads';
import type { Values } from '../../../src-shared/json';
import { startThread } from '../../jobs/start-thread';
import type { EntityModel } from '../../profiles/entity-model';
import { type BuiltSegment, buildSegment, Gatherer, storeSegment } from '../../search/segments';
import type { RawChange } from '../../store/change-log';
import { Marks } from '../../store/marks';
import { Workspace } from '../../workspace/workspace';

/** A thread that is this many records behind is sent no more, so that they do not fill the memory. */
const MOST_BEHIND = 100_000;

export interface WordsData {
  words: true;
  folder: string;
  port: MessagePort;
}

/** New records whose row numbers follow `first`, with the values of each on a line. Null is the end. */
type Request = { profile: string; entity: string; first: number; lines: string } | null;
type Answer = { entity: number; count: number; segment: BuiltSegment } | null;

/** The thread's own side. It sees the workspace as it was before the merge. */
export function serveWords({ folder, port }: WordsData): void {
  const workspace = Workspace.open(folder, { readOnly: true });
  const answer = (message: Answer): void => port.postMessage(message);
  const gatherers = new Map<EntityModel, Gatherer>();
  port.on('close', () => void workspace.close());
  port.on('message', (request: Request) => {
    if (request === null) {
      for (const gatherer of gatherers.values()) gatherer.finish();
      return answer(null);
    }
    const model = workspace.profiles.model(request.profile, request.entity);
    const gatherer =
      gatherers.get(model) ??
      new Gatherer((source) => answer({ entity: model.num, count: source[0].length, segment: buildSegment(source) }));
    gatherers.set(model, gatherer);
    for (const [index, line] of request.lines.split('\n').entries())
      gatherer.add(request.first + index, workspace.records.indexes.wordsOf(model, JSON.parse(line) as Values));
  });
}

/** Words that name a row, a linked record or a user can depend on the merge itself. */
const hasOwnWords = ({ entity }: EntityModel): boolean =>
  !entity.fields.some(({ type }) => type === 'children' || type === 'link' || type === 'user');

/** A second core for a large merge, which makes the search index of new records. What it leaves, the merge indexes. */
export class WordsThread {
  /** The row numbers of the records that search finds by the values that they were created with. */
  readonly indexed = new Marks();
  private readonly models: EntityModel[];
  private started?: { worker: Worker; port: MessagePort };
  private readonly answers: Answer[] = [];
  private behind = 0;
  private isOver = false;
  private wake = (): void => {};

  constructor(
    private readonly script: string,
    private readonly workspace: Workspace,
  ) {
    this.models = workspace.profiles.allModels().filter(hasOwnWords);
  }

  add(first: number, run: RawChange[]): void {
    this.store();
    const model = this.models.find(
      ({ profile, entity }) => profile.key === run[0]?.profile && entity.key === run[0].entity,
    );
    if (!model || this.isOver || this.behind > MOST_BEHIND) return;
    this.behind += run.length;
    const lines = run.map(({ data }) => data).join('\n');
    this.send({ profile: model.profile.key, entity: model.entity.key, first, lines });
  }

  async finish(): Promise<void> {
    if (!this.started) return;
    this.send(null);
    for (this.store(); !this.isOver; this.store()) await new Promise<void>((resolve) => (this.wake = resolve));
  }

  async close(): Promise<void> {
    this.started?.port.close();
    await this.started?.worker.terminate();
  }

  private send(request: Request): void {
    if (!this.started) {
      const { port1, port2 } = new MessageChannel();
      const workerData: WordsData = { words: true, folder: this.workspace.folder, port: port2 };
      const hear = (answer: Answer): void => (this.answers.push(answer), this.wake());
      const worker = startThread(this.script, { workerData, transferList: [port2] });
      worker.on('error', () => hear(null)).on('exit', () => hear(null));
      this.started = { worker, port: port1.on('message', hear) };
    }
    this.started.port.postMessage(request);
  }

  private store(): void {
    const port = this.started?.port;
    for (let got = port && receiveMessageOnPort(port); port && got; got = receiveMessageOnPort(port))
      this.answers.push(got.message as Answer);
    for (const answer of this.answers.splice(0)) {
      this.isOver ||= answer === null;
      if (answer === null) continue;
      const { entity, count, segment } = answer;
      storeSegment(this.workspace.database, entity, segment);
      this.behind -= count;
      for (let at = 0; at < segment.runs.length; at += 2)
        for (let num = segment.runs[at] ?? 0; num < (segment.runs[at + 1] ?? 0); num += 1) this.indexed.add(num);
    }
  }
}
