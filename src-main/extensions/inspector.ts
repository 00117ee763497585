import { messageOf } from '../../src-shared/errors';
import { typeOf } from '../../src-shared/fields/catalogue';
import type { ExtensionSummary } from '../../src-shared/operations/extensions';
import { labelIn } from '../../src-shared/profile/label';
import { findNamed } from '../../src-shared/profile/names';
import { quoted } from '../../src-shared/text/wording';
import type { FormRunner } from '../forms/form-runner';
import type { GuestList } from '../forms/guest';
import { FormSession } from '../forms/session';
import { entityLabel, type EntityModel } from '../profiles/entity-model';
import { additionsOf } from './additions/catalogue';
import type { CompiledModule } from './compile';
import { ExtensionError } from './extension-error';
import type { ExtensionFolder } from './extension-folder';
import { describePlace, type ExtensionModule } from './extension-module';
import { hostFor } from './host-calls';
import { LoadedModule } from './loaded-module';
import { RecordLookups } from './record-lookups';
import { type Observer, SandboxedGuest } from './sandboxed-guest';
import { type Target, widgetsIn } from './source-names';

/** Describes each module, and finds the names in it that lead nowhere before an officer meets them. */
export class Inspector {
  private readonly trials = new WeakMap<CompiledModule, { versions: string; findings: Promise<string[]> }>();

  constructor(
    private readonly folder: ExtensionFolder,
    private readonly runner: FormRunner,
  ) {}

  async summaries(): Promise<ExtensionSummary[]> {
    await this.folder.current();
    return Promise.all(this.folder.modules.map((module) => this.summary(module)));
  }

  private async summary(module: ExtensionModule): Promise<ExtensionSummary> {
    const { file, state, lastError: error, compiled } = module;
    const declared = (module.loaded?.declarations ?? []).flatMap(({ profile, entities, namespace }) =>
      entities.map((entity) => ({ profile, entity, name: namespace })),
    );
    const resolved = [...module.targets, ...declared].map((target) => ({ ...target, model: this.modelOf(target) }));
    const models = resolved.flatMap(({ model }) => model ?? []);
    const warnings = [
      ...resolved.flatMap((target) => (target.model ? [] : [this.missingTarget(target)])),
      ...(compiled && models.length > 0 ? unknownNames(compiled.code, models) : []),
      ...this.additionMistakes(module),
      ...module.warnings,
    ];
    const findings = compiled && state === 'on' && models.length > 0 ? await this.trial(file, compiled) : [];
    const isNews = (finding: string): boolean => finding !== error && !warnings.some((each) => finding.includes(each));
    const targets = resolved.map(({ name = '', profile, entity, model }) => ({
      name,
      profile: model ? labelIn(model.profile.label, model.context.language) : profile,
      entity: model ? entityLabel(model) : entity,
      found: model !== undefined,
    }));
    return { file, state, error, targets, warnings: [...new Set([...warnings, ...findings.filter(isNews)])] };
  }

  private additionMistakes(module: ExtensionModule): string[] {
    const placed = additionsOf(module, this.folder.registry.profiles.all()).map(({ declared }) => declared);
    return (module.loaded?.additions ?? []).flatMap((declared) => {
      if (declared.borrowed) return [];
      if (!placed.includes(declared)) return this.missingTarget({ entity: '', ...declared });
      try {
        if (declared.fields) this.folder.forms.model(declared);
        return [];
      } catch (error) {
        return messageOf(error);
      }
    });
  }

  private modelOf({ profile, entity }: Target): EntityModel | undefined {
    return this.folder.registry.profiles.findModel(profile, entity);
  }

  private missingTarget({ profile, entity }: Target): string {
    return findNamed(this.folder.registry.profiles.all(), profile)
      ? `The profile ${quoted(profile)} has no entity ${quoted(entity)}.`
      : `There is no profile ${quoted(profile)} in this workspace.`;
  }

  private trial(file: string, compiled: CompiledModule): Promise<string[]> {
    const versions = this.folder.registry.profiles
      .all()
      .map(({ version }) => version)
      .join();
    let trial = this.trials.get(compiled);
    if (trial?.versions !== versions) {
      trial = { versions, findings: this.openBlankForms(file, compiled) };
      this.trials.set(compiled, trial);
    }
    return trial.findings;
  }

  /** It uses a sandbox of its own, so the running module is not disturbed and earns no strike. */
  private async openBlankForms(file: string, compiled: CompiledModule): Promise<string[]> {
    const findings: string[] = [];
    const observer: Observer = {
      log: () => {},
      warn: (message) => findings.push(message),
      failed: (during, error, place) => findings.push(`${describePlace(place)}: ${during}: ${error.message}`),
    };
    try {
      const sandbox = await this.folder.parts.sandboxes.create();
      const loaded = new LoadedModule(file, compiled, sandbox, hostFor(observer.log), this.folder.settings);
      for (const registration of loaded.registrations) {
        const model = this.modelOf(registration);
        if (!model || !loaded.alive) continue;
        const records = new RecordLookups(this.folder.registry, model.profile.key);
        const guests = [
          new SandboxedGuest(loaded, registration, {
            user: { name: '' },
            records,
            observer,
            form: this.folder.formNumber(model),
          }),
        ];
        const guestsFor = (each: EntityModel): GuestList => ({ guests: each === model ? guests : [], absent: [] });
        new FormSession(model, '', null, { ...this.runner.world(''), guestsFor }).close();
      }
    } catch (error) {
      if (!(error instanceof ExtensionError)) throw error;
      findings.push(error.message);
    }
    return findings;
  }
}

function unknownNames(code: string, models: EntityModel[]): string[] {
  return widgetsIn(code).flatMap(({ key, texts }) => {
    const holders = models.flatMap(({ fields, context }) => {
      const field = fields.get(key);
      if (!field) return [];
      const lookup = typeOf(field).choices?.lookup(field);
      return [lookup === undefined ? undefined : context.options(lookup)];
    });
    if (holders.length === 0)
      return [`${[...new Set(models.map(entityLabel))].join(' or ')} has no field ${quoted(key)}.`];
    const unknown = texts.filter((text) => text !== '' && holders.every((options) => options && !options.get(text)));
    return unknown.map((text) => `${quoted(key)} has no option with the code ${quoted(text)}.`);
  });
}
