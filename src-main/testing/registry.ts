import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { parseProfile } from '../../src-shared/profile/parse';
import { Workspace } from '../workspace/workspace';

export const ORIGIN = { author: 'Tester', source: 'form' } as const;

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'fieldstone-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const field = (key, type = 'text', settings = {}) => ({ key, type, label: key, ...settings });

export const lookup = (key, ...options) => ({
  key,
  label: key,
  options: options.map((option) => (typeof option === 'string' ? { code: option, label: `Option ${option}` } : option)),
});

export function profileOf({ fields = [], entities = [], entity = {}, ...rest }) {
  const things = { key: 'Thing', label: 'Thing', fields, ...entity };
  return parseProfile(
    {
      format: 'fieldstone-profile',
      formatVersion: 1,
      key: 'Test',
      label: 'Test',
      entities: [things, ...entities],
      ...rest,
    },
    'The test profile',
  );
}

export const entityOf = (key, fields, settings = {}) => ({ key, label: key, fields, ...settings });

/** The mistakes for which a profile is refused. */
export function mistakesIn(definition) {
  try {
    profileOf(definition);
    return [];
  } catch (error) {
    return error.details.map(({ field: place, message }) => `${place}: ${message}`);
  }
}

/** A module with one class for the test entity. `body` starts on line 4. */
export const extension = (body, entity = 'Thing') =>
  `import { AbstractEditorExtension, cascadingFieldCtx, dataContext } from 'fieldstone';
@dataContext('Test', '${entity}')
export class Rules extends AbstractEditorExtension {
${body}
}`;

/** A form as a window sees it: it knows only what the patches have told it. */
class FormOnScreen {
  values = {};
  fields = {};
  notices = [];

  constructor(
    private workspace,
    private model,
    readonly opened,
  ) {
    this.receive(opened);
  }

  receive(patch) {
    Object.assign(this.values, patch.values);
    Object.assign(this.fields, patch.fields);
    this.notices.push(...patch.notices);
    return patch;
  }

  async answer(inputs) {
    Object.assign(this.values, inputs);
    const edits = Object.entries(inputs).map(([key, input]) => ({ key, input }));
    return this.receive(await this.workspace.editor.change(this.opened.form, edits, ORIGIN));
  }

  async trySave(resolution = undefined) {
    const result = await this.workspace.editor.save(this.opened.form, resolution, ORIGIN);
    if (result.patch) this.receive(result.patch);
    return result;
  }

  async save(resolution = undefined) {
    const result = await this.trySave(resolution);
    if (result.status !== 'saved') throw new Error(`Not saved: ${JSON.stringify(result.problems ?? result)}`);
    return this.workspace.records.get(this.model, result.record.id);
  }
}

/** A real workspace in a temporary folder, with the profile `Test` and its entity `Thing`. */
export class TestRegistry {
  folder = temporaryFolder();
  workspace = Workspace.create(this.folder);

  /** With null, it stays empty. */
  constructor(contents) {
    onTestFinished(() => this.workspace.close());
    if (contents !== null) this.fill(contents);
  }

  fill({ extensions = {}, ...definition }) {
    this.publish(definition);
    for (const [name, source] of Object.entries(extensions)) this.writeFile(name, source);
  }

  model(entity = 'Thing') {
    return this.workspace.profiles.model('Test', entity);
  }

  publish(definition, options = {}) {
    return this.workspace.importProfiles([{ profile: profileOf(definition), notes: [] }], options);
  }

  writeFile(name, source) {
    const path = join(this.folder, 'extensions', name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, source);
  }

  async restart() {
    await this.workspace.close();
    this.workspace = Workspace.open(this.folder);
  }

  async open({ entity = 'Thing', ...wanted } = {}) {
    const model = this.model(entity);
    return new FormOnScreen(this.workspace, model, await this.workspace.editor.open(model, wanted, 'window', ORIGIN));
  }

  submit(values, { id = undefined, entity = 'Thing' } = {}) {
    return this.workspace.runner.submit(this.model(entity), values, ORIGIN, id);
  }

  /** The messages with which values are refused. */
  async refusal(values, options = {}) {
    const error = await this.submit(values, options).then(
      (record) => Promise.reject(new Error(`It was saved: ${JSON.stringify(record.values)}`)),
      (refusal) => refusal,
    );
    if (!error.details) throw error;
    return error.details.map(({ message }) => message);
  }

  history(id, entity = 'Thing') {
    return this.workspace.history().of(this.model(entity), id);
  }

  restoreVersion(id, version) {
    const model = this.model();
    return this.workspace.runner.restore(
      model,
      id,
      this.workspace.history().valuesAtVersion(model, id, version),
      ORIGIN,
    );
  }

  /** A record's values, with those of its rows. */
  whole(id) {
    const { records } = this.workspace;
    return records.withRows(this.model(), records.get(this.model(), id).values);
  }

  delete(ids, entity = 'Thing') {
    return this.workspace.bin.delete(this.model(entity), ids, ORIGIN);
  }

  restore(ids, entity = 'Thing') {
    return this.workspace.bin.restore(this.model(entity), ids, ORIGIN);
  }

  list(query = {}, entity = 'Thing') {
    return this.workspace.list.page(this.model(entity), query, 0, 500);
  }

  logged(level = 'error') {
    return this.workspace.log
      .recent()
      .filter((entry) => entry.level === level)
      .toReversed();
  }
}
