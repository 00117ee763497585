import { expect, test } from './support/app';

const STRICTER = `import { AbstractEditorExtension, dataContext } from 'fieldstone';
@dataContext('Informal Settlement', 'Member')
export class Ages extends AbstractEditorExtension {
  postInit() {
    const age = this.widget('age');
    age.onChange((years) => age.setError(years === 32 ? 'Ask for the age again.' : null));
  }
}`;

test('a check lists what fails or looks alike, each opens at its field, and the home screen counts', async ({
  app,
}) => {
  const { page } = app;
  const review = page.getByRole('navigation').getByRole('link', { name: /^Review/ });
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Home');
  await expect(page.getByRole('list', { name: 'Records' }).getByRole('link', { name: 'Person 12' })).toBeVisible();
  await expect(page.getByText('The records have not been checked yet.')).toBeVisible();
  expect(app.cli('check').status).toBe(0);

  const [{ values }] = JSON.parse(app.cli('export', 'informal settlement', 'person', '-', '--json').stdout);
  await app.goTo('Person');
  await app.button('New record').click();
  await app.fill({ 'First name': values.first_name.toUpperCase(), 'Last name': values.last_name });
  await app.save();
  app.writeExtension('ages.ts', STRICTER);

  await app.goTo('Review');
  await app.button('Check now').click();
  await expect(page.getByRole('tab', { name: 'Failing 1' })).toBeVisible();
  await expect(review).toHaveText('Review2');
  await app.expectAccessibleInBothSchemes();
  const { status, stdout } = app.cli('check', 'Informal Settlement', '--json');
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    {
      failing: 1,
      duplicate: 1,
      findings: [{ kind: 'failing', entity: 'Household', field: 'age' }, { kind: 'duplicate' }],
    },
  ]);

  await app.button(/Age: Ask for the age again\.$/).click();
  await expect(page.locator('[data-row] [data-field="age"] input:focus')).toHaveValue('32');
  await page.locator(':focus').fill('33');
  await app.button('Save').click();
  await expect(page.getByRole('tab', { name: 'Failing 0' })).toBeVisible();

  await app.tab('Possible duplicates');
  await app.button('Compare').click();
  await expect(page.getByRole('rowheader', { name: /^First name ?, which differs/ })).toBeVisible();
  await app.expectAccessible();
  await app.button('They are different').click();
  await expect(page.getByText('Nothing waits for review')).toBeVisible();
  await app.button('Undo').click();
  await expect(review).toHaveText('Review1');

  await app.goTo('Home');
  await expect(page.getByRole('link', { name: 'Possible duplicates 1' })).toBeVisible();
  await expect(page.getByRole('img', { name: /^Entries per officer\. [^;]+: 1$/ })).toBeVisible();
  await app.expectAccessible();
});
