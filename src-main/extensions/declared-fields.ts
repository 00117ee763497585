import { isDeepStrictEqual } from 'node:util';
import { and, eq } from 'drizzle-orm';
import { FieldstoneError } from '../../src-shared/errors';
import { findNamed } from '../../src-shared/profile/names';
import { quoted } from '../../src-shared/text/wording';
import type { FormRunner } from '../forms/form-runner';
import type { Publisher } from '../profiles/publisher';
import type { Origin } from '../store/change-log';
import type { Database } from '../store/database';
import { extensionMigrations } from '../store/schema';
import { type Declaration, withDeclared } from './declaration';
import { ExtensionError } from './extension-error';
import type { ExtensionModule } from './extension-module';
import { scriptHostFor } from './host-calls';
import type { Registry } from './record-lookups';
import { fullMessageOf, RecordWriter } from './record-writer';

interface Parts extends Registry {
  database: Database;
  publisher: Publisher;
  runner: FormRunner;
}

export interface Declared {
  module: ExtensionModule;
  declaration: Declaration;
  /** The key of its profile. */
  profile: string;
  /** An earlier module that has the same namespace in that profile. */
  rival: string | undefined;
}

const DURING = 'Its fields were not applied';

/** Keeps each profile in step with the fields that modules declare, and runs their migrations. */
export class DeclaredFields {
  /** What each declaration last met, so that one that fails is not tried again until something changes. */
  private readonly tried = new WeakMap<Declaration, string>();

  constructor(private readonly parts: Parts) {}

  /** The declarations whose profiles exist. */
  among(modules: ExtensionModule[]): Declared[] {
    const found: Declared[] = [];
    for (const module of modules) {
      for (const declaration of module.loaded?.declarations ?? []) {
        const profile = findNamed(this.parts.profiles.all(), declaration.profile)?.key;
        const rival = found.find(
          (each) => each.profile === profile && each.declaration.namespace === declaration.namespace,
        );
        if (profile !== undefined) found.push({ module, declaration, profile, rival: rival?.module.file });
      }
    }
    return found;
  }

  /** Applies what is new. A failure is the module's, and is shown with it. Returns whether anything was written. */
  keepUp(modules: ExtensionModule[]): boolean {
    let written = false;
    for (const declared of this.among(modules)) {
      const { module, declaration, profile, rival } = declared;
      const circumstances = (): string => `${this.parts.profiles.get(profile).version} ${rival}`;
      if (this.tried.get(declaration) === circumstances()) continue;
      const isRetry = this.tried.has(declaration);
      try {
        written = this.apply(declared, this.parts.runner) || written;
        if (isRetry && module.error?.includes(DURING)) module.error = null;
      } catch (error) {
        const failure = error instanceof ExtensionError ? error : new ExtensionError(fullMessageOf(error));
        module.failed(DURING, failure, failure.place ?? { file: module.file });
      }
      this.tried.set(declaration, circumstances());
    }
    return written;
  }

  /** Publishes one group and runs its new migrations, all or nothing. Returns whether anything was written. */
  apply(declared: Declared, runner: FormRunner): boolean {
    const { module, declaration, profile, rival } = declared;
    const { profiles, publisher } = this.parts;
    if (rival !== undefined)
      throw new FieldstoneError('conflict', `${rival} already has the namespace ${quoted(declaration.namespace)}.`);
    const origin: Origin = { author: module.file, source: 'import' };
    return publisher.atomically(() => {
      const { source } = profiles.get(profile);
      const next = withDeclared(source, declaration);
      const differs = !isDeepStrictEqual(next, source);
      if (differs) publisher.publish(next, origin);
      const pending = this.pending(declared);
      for (const number of pending)
        this.migrate(declared, number, new RecordWriter(this.parts, profile, runner, origin));
      return differs || pending.length > 0;
    });
  }

  private pending({ profile, declaration: { namespace, migrations } }: Declared): number[] {
    const done = this.parts.database
      .select()
      .from(extensionMigrations)
      .where(and(eq(extensionMigrations.profile, profile), eq(extensionMigrations.namespace, namespace)))
      .all();
    return migrations.filter((number) => !done.some((each) => each.number === number)).toSorted((a, b) => a - b);
  }

  private migrate({ module, declaration, profile }: Declared, number: number, records: RecordWriter): void {
    const { migrator, loaded } = module;
    if (!migrator || !loaded) throw new ExtensionError('It was stopped before its migrations ran.');
    try {
      migrator.call(
        { do: 'migrate', declaration: loaded.declarations.indexOf(declaration), number },
        scriptHostFor((level, message) => module.log(level, message), records),
      );
    } catch (error) {
      if (!(error instanceof ExtensionError)) throw error;
      const place = migrator.placeOf(error, null);
      throw new ExtensionError(`Migration ${number} failed: ${error.message}`, { place, overLimit: error.overLimit });
    }
    this.parts.database.insert(extensionMigrations).values({ profile, namespace: declaration.namespace, number }).run();
  }
}
