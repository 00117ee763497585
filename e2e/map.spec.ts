import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type App, expect, test } from './support/app';
import { writeMbtiles } from '../src-main/map/testing/tile-files';

test.use({ samples: false });

const LAND = {
  key: 'Land',
  label: 'Land',
  lookups: [{ key: 'use', label: 'Use', options: [{ label: 'Farm' }, { label: 'Home' }] }],
  entities: [
    {
      key: 'Plot',
      label: 'Plot',
      title: '${name}',
      fields: [
        { key: 'name', type: 'text', label: 'Name' },
        { key: 'use', type: 'choice', label: 'Use', lookup: 'use' },
        { key: 'boundary', type: 'geometry', label: 'Boundary', shape: 'multipolygon', srid: 21037, overlap: 'forbid' },
        { key: 'size', type: 'decimal', label: 'Size', scale: 1, compute: 'area(${boundary})' },
      ],
    },
  ],
};

const NEIGHBOUR = [0x66, 0x71, 0x6d];
const CORNERS = [
  '257300.12345, 9857100.5',
  '257340.12345, 9857100.5',
  '257340.12345, 9857140.5',
  '257300.12345, 9857140.5',
];

async function start(app: App) {
  app.importProfile(LAND);
  await app.page.reload();
  await app.goTo('Plot');
}

async function typeCorners(app: App, lines: string[]) {
  await app.button('Coordinates').click();
  await app.input('Easting, northing').fill(lines.join('\n'));
  await app.button('Use these').click();
}

async function shownCorners(app: App) {
  await app.button('Coordinates').click();
  const text = await app.input('Easting, northing').inputValue();
  await app.page.keyboard.press('Escape');
  await expect(app.page.getByRole('dialog')).toHaveCount(0);
  return text.split('\n');
}

/** The box, on the page, of what a map has drawn in a colour. It waits until that stays still. */
async function drawnBox(app: App, colour: number[]) {
  const find = () =>
    app.page.getByRole('application').evaluate(async (map, wanted) => {
      // Two looks with no frame between them would agree even while the map moves.
      await new Promise(requestAnimationFrame);
      const found: number[][] = [];
      for (const canvas of map.querySelectorAll('canvas')) {
        const { width, height } = canvas;
        const box = canvas.getBoundingClientRect();
        const { data } = canvas.getContext('2d').getImageData(0, 0, width, height);
        for (let at = 0; at < data.length; at += 4) {
          if (data[at + 3] < 150 || wanted.some((part, index) => Math.abs(data[at + index] - part) > 12)) continue;
          found.push([
            box.left + (((at / 4) % width) * box.width) / width,
            box.top + (Math.floor(at / 4 / width) * box.height) / height,
          ]);
        }
      }
      const edge = (axis, pick) => found.reduce((most, each) => pick(most, each[axis]), found[0][axis]);
      return (
        found.length > 0 && {
          left: edge(0, Math.min),
          top: edge(1, Math.min),
          right: edge(0, Math.max),
          bottom: edge(1, Math.max),
        }
      );
    }, colour);
  let box;
  await expect(async () => {
    const before = box;
    box = await find();
    expect(box).toBeTruthy();
    expect(box).toEqual(before);
  }).toPass({ intervals: [150] });
  return box;
}

test('an officer types one plot, draws its neighbour, and finds both on the map', { tag: '@core' }, async ({ app }) => {
  const { page } = app;
  await start(app);
  const boundary = app.field('boundary');

  await app.button('New record').click();
  await app.fill({ Name: 'West' });
  await app.choose('Use', 'Farm');
  await typeCorners(app, [CORNERS[0], CORNERS[2], CORNERS[1], CORNERS[3]]);
  await expect(boundary).toContainText('The boundary crosses itself at 257320.123, 9857120.5.');
  await app.button('Repair').click();
  await expect(boundary).toContainText('Area 800 m²');
  await typeCorners(app, CORNERS);
  await expect(boundary).toContainText('Area 1,600 m² · Perimeter 160 m · 4 corners');
  await expect(app.input('Size')).toHaveValue('1600');
  await app.save();

  await app.button('New record').click();
  await app.fill({ Name: 'East' });
  await app.choose('Use', 'Home');
  const west = await drawnBox(app, NEIGHBOUR);
  const draw = async (...corners: number[][]) => {
    for (const [x, y] of corners) await page.mouse.click(x, y);
    await page.keyboard.press('Enter');
  };
  await app.button('Draw').click();
  await page.keyboard.press('Escape');
  await expect(app.button('Draw')).toHaveAttribute('aria-pressed', 'false');
  await app.button('Draw').click();
  await draw([west.right - 30, west.top + 25], [west.right + 90, west.top], [west.right + 90, west.bottom]);
  await expect(boundary).toContainText(/This overlaps “West” by [\d.]+ m²\./);
  await app.button('Save').click();
  await expect(boundary).toHaveAttribute('data-problem');
  await app.button('Undo').click();
  await expect(boundary).toContainText('No shape yet');

  // Near its corners is near enough, and gives their surveyed coordinates.
  const again = await drawnBox(app, NEIGHBOUR);
  await app.button('Draw').click();
  await draw(
    [again.right - 3, again.top + 3],
    [again.right + 120, again.top],
    [again.right + 120, again.bottom],
    [again.right - 3, again.bottom - 3],
  );
  await expect(boundary).toContainText('4 corners');
  const middle = (again.top + again.bottom) / 2;
  await app.button('Cut a hole').click();
  await draw([again.right + 60, middle - 15], [again.right + 100, middle - 15], [again.right + 80, middle + 15]);
  await expect(boundary).toContainText('7 corners · 1 hole');
  await app.button('Erase').click();
  await page.mouse.click(again.right + 80, middle - 5);
  await expect(boundary).toContainText(/4 corners(?! ·)/);
  await page.mouse.move(again.right + 120, middle);
  await page.mouse.down();
  await page.mouse.move(again.right + 160, middle, { steps: 3 });
  await page.mouse.up();
  await expect(boundary).toContainText('5 corners');
  await page.mouse.click(again.right + 160, middle, { button: 'right' });
  await expect(boundary).toContainText('4 corners');
  expect(await shownCorners(app)).toEqual(expect.arrayContaining([CORNERS[1], CORNERS[2]]));
  await app.expectAccessible();
  await app.save();

  await page.locator('label', { hasText: /^Map$/ }).click();
  await app.choose('Colour by', 'Use');
  await expect(page.getByRole('region', { name: 'Legend' }).getByRole('listitem')).toHaveText(['Farm1', 'Home1']);
  await page.getByRole('searchbox').fill('east');
  await expect(page.getByRole('region', { name: 'Legend' }).getByRole('listitem')).toHaveText(['Home1']);
  const east = await drawnBox(app, [0xe0, 0x8a, 0x1e]);
  await app.expectAccessible();
  await page.mouse.click((east.left + east.right) / 2, (east.top + east.bottom) / 2);
  await expect(app.input('Name')).toHaveValue('East');
  await expect(boundary).toContainText('4 corners');
  await drawnBox(app, NEIGHBOUR);
  await expect(boundary).not.toContainText('overlaps');
});

test('a plot comes from a GPX file, and shows on a basemap that can be removed', { tag: '@core' }, async ({ app }) => {
  const { page } = app;
  await start(app);
  const [gpx, tiles] = [join(app.home, 'walk.gpx'), join(app.home, 'imagery.mbtiles')];
  const waypoint = (name, lat, lon) => `<wpt lat="${lat}" lon="${lon}"><name>${name}</name></wpt>`;
  writeFileSync(
    gpx,
    `<gpx>${waypoint('A', -1.29, 36.82)}${waypoint('Car', -1.3, 36.8)}${waypoint('B', -1.29, 36.821)}${waypoint('C', -1.291, 36.82)}</gpx>`,
  );
  writeMbtiles(tiles, [[14, 9867, 8250]], { name: 'Imagery', attribution: '<a href="x">&copy; Survey</a> office' });

  await app.button('New record').click();
  await app.button('GPX file').click();
  await page.getByRole('dialog').locator('input[type=file]').setInputFiles(gpx);
  for (const name of ['A', 'B', 'C']) await page.getByRole('checkbox', { name, exact: true }).click();
  await app.button('Use these').click();
  await expect(app.field('boundary')).toContainText(/Area 6,1\d\d(\.\d)? m² .* 3 corners/);

  await app.button('Basemaps').click();
  await page.getByRole('dialog').locator('input[type=file]').setInputFiles(gpx);
  await expect(page.getByRole('dialog')).toContainText('walk.gpx is neither an MBTiles nor a PMTiles file.');
  await page.getByRole('dialog').locator('input[type=file]').setInputFiles(tiles);
  await expect(page.getByRole('checkbox', { name: 'Imagery' })).toBeChecked();
  await page.keyboard.press('Escape');
  await expect(app.field('boundary')).toContainText('© Survey office');
  await drawnBox(app, [200, 180, 120]);

  await app.button('Basemaps').click();
  await app.button('Remove').click();
  await app.button('Delete the file').click();
  await expect(page.getByRole('dialog')).toContainText('There is no basemap yet.');
  await expect(app.field('boundary')).not.toContainText('Survey office');
});
