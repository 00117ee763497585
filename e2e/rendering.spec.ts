import { expect, test } from './support/app';

/** Listens as React's developer tools do, and notes the key of each field whose component ran. */
function recordRenders() {
  const PERFORMED_WORK = 1;
  const rendered = new Set();
  const visit = (fiber) => {
    const before = fiber.alternate;
    const { field, live } = fiber.memoizedProps ?? {};
    if (field && live && (!before || fiber.flags & PERFORMED_WORK)) rendered.add(field.key);
    if (before?.child !== fiber.child) for (let child = fiber.child; child; child = child.sibling) visit(child);
  };
  const hook = { supportsFiber: true, inject: () => 1, onCommitFiberRoot: (_id, root) => visit(root.current) };
  Object.assign(window, { rendered, __REACT_DEVTOOLS_GLOBAL_HOOK__: hook });
}

test('a change on a 500-field form draws only the fields that it affects', async ({ closedApp: app, context }) => {
  const fields = Array.from({ length: 500 }, (_, index) => ({
    key: `q${index}`,
    type: 'text',
    label: `Question ${index}`,
  }));
  app.importProfile({ key: 'Big', label: 'Big', entities: [{ key: 'Form', label: 'Form', fields }] });
  app.writeExtension(
    'pairs.ts',
    `import { AbstractEditorExtension, dataContext } from 'fieldstone';
    @dataContext('Big', 'Form') class Pairs extends AbstractEditorExtension {
      postInit() { for (let i = 0; i < 500; i += 2) this.widget('q' + i).onChange((v) => this.widget('q' + (i + 1)).setVisible(v === 'yes')); }
    }`,
  );
  // It starts only now, since news of the profile or the module would draw the whole form again.
  await context.addInitScript(recordRenders);
  await app.start();
  await app.newRecord('Big', 'Form');
  await expect(app.page.locator('[data-field]')).toHaveCount(251);
  await app.field('q10').getByRole('textbox').focus();
  expect(await app.page.evaluate(() => window['rendered'].size)).toBe(501);
  await app.page.evaluate(() => window['rendered'].clear());
  await app.page.keyboard.type('yes');
  await expect(app.field('q11')).toBeVisible();
  expect(await app.page.evaluate(() => [...window['rendered']])).toEqual(['q10', 'q11']);
});
