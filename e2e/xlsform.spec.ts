import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { workbookOf } from '../src-main/profiles/xlsform/testing/workbook';
import { expect, test } from './support/app';

const survey = `
type | name | label | hint | required | relevant | repeat_count | choice_filter | appearance | parameters | calculation | required_message
start | start
note | intro | Ask the **head** of the <span style="color:red">household</span> | <img src=x onerror=alert(1)> is _text_
select_one_from_file wells.csv | well | Well | | yes
integer | size | People | Count those who slept here
begin repeat | person | Person | | | | \${size}
text | name | Name
begin group | about | About \${name}
date | born | Year of birth | | | | | | year
end group
end repeat
select_one \${name} | head | Head
rank needs | needs | Needs
range | score | Score of \${well} | | | | | | | start=0 end=10 step=2
calculate | depth | | | | | | | | | pulldata('wells', 'depth', 'name', \${well})
note | stop | The well is \${depth} m deep. | | yes | \${depth} > 50 | | | | | | Choose a hand-dug well.
text | extra | Extra | | | | | | sparkle`;
const choices = 'list_name | name | label\nneeds | w | Water\nneeds | r | Roads\nneeds | s | School';

test.use({ samples: false });

test('an XLSForm is imported with its CSV file, and filled in', async ({ app }) => {
  const { page } = app;
  const [form, wells] = ['Visit.xlsx', 'Wells.csv'].map((name) => join(app.home, name));
  writeFileSync(wells, 'name;label;depth\nn;North;80\ns;South;12\n');
  await app.button(/^Profile: /).click();
  await page.getByRole('menuitem', { name: 'Import a profile…' }).click();
  const choose = (path) => page.locator('input[type=file]').last().setInputFiles(path);

  writeFileSync(form, workbookOf({ survey: survey.replace('integer', 'intger'), choices }));
  await choose(form);
  await expect(page.getByRole('alert')).toContainText(/survey, row 5.*“intger”/);
  writeFileSync(form, workbookOf({ survey, choices }));
  await choose(form);
  await expect(page.getByRole('alert')).toContainText('wells.csv');
  await page.getByText('3 notes on what differs').click();
  await app.expectAccessible();
  await choose(wells);
  await page.getByText('1 note on what differs').click();
  await expect(page.getByRole('dialog')).toContainText('survey, row 17: The appearance “sparkle”');
  await app.button('Import').click();
  await page.getByRole('list', { name: 'Records' }).getByRole('link', { name: 'Visit' }).click();
  await app.button('New record').click();

  await expect(app.field('intro')).toHaveText('Ask the head of the household<img src=x onerror=alert(1)> is text');
  await expect(app.field('intro').getByText('head', { exact: true })).toHaveCSS('font-weight', '700');
  await page.getByRole('radio', { name: 'North' }).click();
  await app.fill({ People: '2' });
  await expect(app.input('Name')).toHaveCount(2);
  await app.input('Name').first().fill('Amina');
  await app.input('Name').last().fill('Juma');
  await app.input('Year of birth').last().fill('1984');
  await app.fill({ People: '1' });
  await expect(page.getByRole('heading', { level: 2 })).toHaveText(['About Amina']);
  await app.fill({ People: '2' });
  await expect(page.getByRole('heading', { level: 2 })).toHaveText(['About Amina', 'About Juma']);
  await expect(app.button(/^(Add Person|Remove row)/)).toHaveCount(0);
  await app.choose('Head', 'Juma');
  await app.button('Move School up').focus();
  await page.keyboard.press('Enter');
  await page.keyboard.press('Enter');
  await app.fill({ 'Score of North': '4' });
  await app.button('Save').click();
  await expect(app.field('stop')).toHaveText('The well is 80 m deep.Choose a hand-dug well.');
  await app.expectAccessibleInBothSchemes();
  await page.getByRole('radio', { name: 'South' }).click();
  await app.save();
  await expect(page.getByRole('columnheader', { name: 'Score of [well]' })).toBeVisible();

  const [{ values }] = JSON.parse(app.cli('export', 'Visit', 'Visit', '-', '--format', 'json').stdout);
  expect(values).toMatchObject({
    well: 's',
    depth: '12',
    head: 'Juma',
    needs: ['s', 'w', 'r'],
    score: 4,
    person: [{ values: { name: 'Amina' } }, { values: { name: 'Juma', born: '1984-01-01' } }],
  });
});
