import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { BLOCK_NAMES } from '../../src-shared/documents/blocks';
import { emptyWorkspace } from '../bundles/testing/sharing';
import { addSamples } from '../workspace/samples';
import { readTemplate } from './template-file';
import { TemplateStore } from './template-store';
import { hasPoppler, print } from './testing/printing';

const DOCS = readFileSync('docs/documents.md', 'utf8');

it.skipIf(!hasPoppler)(
  'prints every sample record without a flaw: its sheet, its certificate, and the template in the docs',
  async () => {
    const workspace = emptyWorkspace();
    await addSamples(workspace);
    const idsOf = (model, query = {}) => workspace.list.ids(model, query);
    for (const { key, models } of workspace.profiles.all()) {
      for (const model of models.filter((each) => idsOf(each).length > 0))
        expect((await print(workspace, model, idsOf(model))).flaws).toEqual([]);
      const [certificate] = new TemplateStore(workspace).of(key);
      const model = workspace.profiles.model(key, certificate.entity);
      expect((await print(workspace, model, idsOf(model), certificate)).report).toMatchObject({
        pages: idsOf(model).length,
        flaws: [],
      });
    }

    const parcels = workspace.profiles.model('Local Government', 'Parcel');
    const title = await print(
      workspace,
      parcels,
      idsOf(parcels, { equal: [['code', 'KIV/N/MIL/001']] }),
      'Certificate of title',
    );
    expect(title.qrCode).toBe('KIV/N/MIL/001');
    expect(title.text).toContain('सीता थापा');

    const people = workspace.profiles.model('Local Government', 'Person');
    const example = readTemplate(Buffer.from(/```json\n([^]*?)```/.exec(DOCS)[1]), 'documents.md');
    expect((await print(workspace, people, idsOf(people, { search: 'Amina Wanjiru' }), example)).text).toContain(
      'KIV/N/MIL/001 60%',
    );
  },
);

it('has every type of block in the docs', () => {
  expect(Object.keys(BLOCK_NAMES).filter((type) => !DOCS.includes(`\`${type}\``))).toEqual([]);
});
