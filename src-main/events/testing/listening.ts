import { onTestFinished } from 'vitest';
import { ImportingRegistry } from '../../imports/testing/importing';
import { entityOf, field } from '../../testing/registry';
import { Workspace } from '../../workspace/workspace';

export const REGISTER = {
  fields: [
    field('name'),
    field('count', 'integer', { max: 100 }),
    field('pin', 'secret'),
    field('papers', 'file'),
    field('talk', 'comments'),
    field('rows', 'children', { entity: 'Row' }),
    field('spot', 'geometry', { shape: 'point', srid: 4326 }),
  ],
  entities: [entityOf('Row', [field('item'), field('code', 'secret')]), entityOf('Note', [field('text', 'long_text')])],
};

/** A module with one listener. `body` starts on line 3. */
export const listener = (body, entity = 'Thing') =>
  `import { addListener } from 'fieldstone';
addListener({ profile: 'Test', entity: '${entity}',
${body}
});`;

export class ListeningRegistry extends ImportingRegistry {
  static async with(extensions = {}) {
    const registry = new ListeningRegistry({ ...REGISTER, extensions });
    await registry.workspace.events.attend();
    return registry;
  }

  /** The text of each note, once the listeners have caught up. */
  async notes() {
    await this.workspace.events.catchUp();
    return this.values('Note').map(({ text }) => text);
  }

  async rewrite(name, source) {
    this.writeFile(name, source);
    await this.workspace.extensions.reload();
  }

  /** The same workspace, as another program has it open. */
  beside() {
    const other = Workspace.open(this.folder);
    onTestFinished(() => other.close());
    return other;
  }

  async attachment(name, content) {
    return { hash: await this.workspace.files.add(Buffer.from(content)), name, size: content.length };
  }
}
