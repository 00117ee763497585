import { isDeepStrictEqual } from 'node:util';
import { fieldsHolding } from '../../src-shared/design/parts';
import { rowsIn } from '../../src-shared/fields/children';
import { rawText, textOf } from '../../src-shared/fields/values';
import { asStored, valueAt, type Values } from '../../src-shared/json';
import type { Review, ReviewedChange, Sample } from '../../src-shared/operations/design';
import type { Profile } from '../../src-shared/profile/profile';
import type { FormWorld } from '../forms/world';
import { UNWATCHED, type Watch } from '../jobs/watch';
import { convert, convertValues, retypedFields } from '../profiles/conversion';
import { describeRevision, type Difference } from '../profiles/describe-revision';
import { entityLabel, type EntityModel, rowFieldsOf } from '../profiles/entity-model';
import type { StoredProfile } from '../profiles/profile-store';
import { pacer } from '../jobs/pace';
import { tryRecord } from '../review/try-record';
import type { Workspace } from '../workspace/workspace';
import { countHolders } from './holders';

const SHOWN = 50;

const EFFECTS = ['failing', 'overwritten'] as const;
type Effect = (typeof EFFECTS)[number];

/** What publishing `next` would do, to the profile and to its stored records. It writes nothing. */
export async function reviewProfile(
  workspace: Workspace,
  stored: StoredProfile,
  next: Profile,
  watch = UNWATCHED,
): Promise<Review> {
  const reviewer = new Reviewer(workspace, stored, workspace.profiles.trial(next), watch);
  const changes: ReviewedChange[] = [];
  for (const difference of describeRevision(stored.source, next, workspace.settings.current.language))
    changes.push(await reviewer.weigh(difference));
  return { version: stored.version, changes, ...(await reviewer.tryRecords()) };
}

class Reviewer {
  private readonly pace = pacer();

  constructor(
    private readonly workspace: Workspace,
    private readonly before: StoredProfile,
    private readonly after: StoredProfile,
    private readonly watch: Watch,
  ) {}

  async weigh({ text, target }: Difference): Promise<ReviewedChange> {
    if (!target) return { text };
    await this.pace();
    const holders = countHolders(this.workspace, this.before, target);
    const conversion = { exact: emptySample(), flagged: emptySample() };
    const isField = target.kind === 'field' || target.kind === 'groupField';
    for (const { entity, field } of isField && / changes/.test(text) ? fieldsHolding(this.after.source, target) : []) {
      const model = this.after.models.find(({ key }) => key === entity.key);
      const change = model && retypedFields(this.before, model).find(({ now }) => now.key === field.key);
      if (!change) continue;
      for (const id of this.workspace.records.idsOf(model.num)) {
        await this.pace();
        this.watch(`Checking ${entityLabel(model)}`, 0, null);
        const stored = valueAt(this.workspace.records.stored(id)?.values ?? {}, field.key);
        if (stored === null) continue;
        const value = convert(stored, change, model.context);
        const was = textOf(stored, change.was, change.oldContext) || rawText(stored);
        this.note(
          conversion[value === undefined ? 'flagged' : 'exact'],
          model,
          id,
          value === undefined ? was : `${was} → ${textOf(value, field, model.context)}`,
        );
      }
    }
    return { text, holders, ...(conversion.exact.count + conversion.flagged.count > 0 && { conversion }) };
  }

  async tryRecords(): Promise<Pick<Review, Effect>> {
    const { records, list, runner, settings, extensions } = this.workspace;
    const samples = { failing: emptySample(), overwritten: emptySample() };
    const world = runner.world(settings.current.author);
    const draftWorld = { ...world, holderOf: this.uniqueValues() };
    for (const model of this.after.models) {
      if (model.holder() || !this.mayDiffer(model)) continue;
      const old = this.before.models.find(({ key }) => key === model.key);
      const ids = list.ids(model, {});
      for (const [index, id] of ids.entries()) {
        await this.pace();
        this.watch(`Checking ${entityLabel(model)}`, index, ids.length);
        if (index === 0 || extensions.needsLoad) await extensions.ready();
        const { values } = records.get(model, id);
        const found = tryRecord(model, id, this.converted(model, records.withRows(model, values)), draftWorld).effects;
        const known = found.length > 0 && old ? tryRecord(old, id, records.withRows(old, values), world).effects : [];
        const fresh = found.filter(({ identity }) => !known.some((each) => each.identity === identity));
        for (const effect of EFFECTS) {
          const texts = fresh.flatMap((each) => (each.effect === effect ? each.text : []));
          if (texts.length > 0) this.note(samples[effect], model, id, texts.join(' '));
        }
      }
    }
    return samples;
  }

  private mayDiffer(model: EntityModel): boolean {
    const { profile } = this.before;
    const old = profile.entities.find(({ key }) => key === model.entity.key);
    const around = ({ lookups, tenure }: Profile): unknown => [lookups, model.entity.tenureRoles && tenure];
    const isSame = isDeepStrictEqual(asStored([old, around(profile)]), asStored([model.entity, around(model.profile)]));
    return (
      !isSame ||
      rowFieldsOf(model).some(([, rows]) => this.mayDiffer(rows)) ||
      [...model.fields.values()].some((field) => field.type === 'link' && !model.related(field.entity))
    );
  }

  private converted(model: EntityModel, whole: Values): Values {
    const { values } = convertValues(whole, retypedFields(this.before, model), model.context);
    for (const [key, rowModel] of rowFieldsOf(model)) {
      const rows = rowsIn(valueAt(values, key));
      if (rows.length > 0)
        values[key] = rows.map((row) => ({ id: row.id, values: this.converted(rowModel, row.values) }));
    }
    return values;
  }

  /** A field that is only now made unique has no index, so its values are gathered once. */
  private uniqueValues(): FormWorld['holderOf'] {
    const { records, list } = this.workspace;
    const fields = new Map<string, Map<string, string[]>>();
    const comparable = (value: unknown): string =>
      JSON.stringify(value).replace(/[A-Z]/g, (letter) => letter.toLowerCase());
    return (model, key, value, except) => {
      let holders = fields.get(`${model.num}/${key}`);
      if (!holders) {
        const retyped = retypedFields(this.before, model);
        holders = new Map();
        fields.set(`${model.num}/${key}`, holders);
        for (const id of list.ids(model, {})) {
          const held = comparable(
            valueAt(convertValues(records.stored(id)?.values ?? {}, retyped, model.context).values, key),
          );
          const ids = holders.get(held) ?? [];
          holders.set(held, ids);
          ids.push(id);
        }
      }
      const id = holders.get(comparable(value))?.find((each) => !except.includes(each));
      return id === undefined ? null : { id, title: records.get(model, id).title };
    };
  }

  private note(sample: Sample, model: EntityModel, id: string, detail: string): void {
    sample.count += 1;
    if (sample.records.length >= SHOWN) return;
    const root = this.workspace.records.rootOf(model, id);
    sample.records.push({ entity: root.model.entity.key, id: root.record.id, title: root.record.title, detail });
  }
}

const emptySample = (): Sample => ({ count: 0, records: [] });
