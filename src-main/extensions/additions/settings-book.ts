import { Unreadable } from '../../../src-shared/fields/field-type';
import { readValue } from '../../../src-shared/fields/values';
import { valueAt, type Values } from '../../../src-shared/json';
import type { EntityModel } from '../../profiles/entity-model';
import { type Database, prepared } from '../../store/database';
import { extensionSettings } from '../../store/extension-tables';
import type { AdditionForms } from './addition-form';
import type { Declared } from './declarations';

/** What administrators have set in extensions' settings sections, by profile and namespace. */
export class SettingsBook {
  /** A form's hook may read them for each row of an import. */
  private readonly lastRead = new WeakMap<EntityModel, { text: string; values: Values }>();

  constructor(
    private readonly database: Database,
    private readonly forms: AdditionForms,
  ) {}

  /** What was saved, less any value that its field can no longer read, so that the default takes over. */
  inputs(section: Declared): Values {
    const model = this.forms.model(section);
    const saved = Object.entries(JSON.parse(this.text(model, section)) as Values);
    return Object.fromEntries(
      saved.filter(([key, value]) => {
        const field = model.fields.get(key);
        return field && !(readValue(value, field, model.context) instanceof Unreadable);
      }),
    );
  }

  values(section: Declared): Values {
    const model = this.forms.model(section);
    const text = this.text(model, section);
    const known = this.lastRead.get(model);
    if (known?.text === text) return known.values;
    const values = this.forms.filled(section, this.inputs(section), '').root.values();
    this.lastRead.set(model, { text, values });
    return values;
  }

  /** Only what has been set is stored, so the other fields follow the module's defaults. */
  save(section: Declared, changes: Values, user: string): void {
    const model = this.forms.model(section);
    const inputs = { ...this.inputs(section), ...changes };
    const values = this.forms.values(section, inputs, user);
    const keys = Object.keys(inputs).filter((key) => model.fields.has(key));
    const data = JSON.stringify(Object.fromEntries(keys.map((key) => [key, valueAt(values, key)])));
    this.database
      .insert(extensionSettings)
      .values({ profile: model.profile.key, namespace: section.namespace ?? '', data })
      .onConflictDoUpdate({ target: [extensionSettings.profile, extensionSettings.namespace], set: { data } })
      .run();
  }

  private text({ profile }: EntityModel, { namespace }: Declared): string {
    const source = 'SELECT data FROM extension_settings WHERE profile = ? AND namespace = ?';
    return prepared<string>(this.database, source).pluck().get(profile.key, namespace) ?? '{}';
  }
}
