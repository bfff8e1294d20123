/** Each test has a service of its own, with a database or a disk that cannot be used. */
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { _electron, expect } from '@playwright/test';
import {
  databaseIn,
  filesIn,
  fixtureBytes,
  fixtureHome,
  hashOf,
  homeWith,
  SETSCOPE,
} from '../store/homes.ts';
import { canMount, smallDisk } from '../store/small-disk.ts';
import { startServer } from '../support/command.ts';
import { newFolder, written } from '../support/files.ts';
import { lacks } from '../support/needs.ts';
import { button, fitShown, pick, region, review, screenshot, show, test as base } from './window.ts';

const test = base.extend({
  visit: async ({ page }, use) => {
    const servers = [];
    await use(async (home, prefix = []) => {
      const [program, ...args] = [...prefix, ...SETSCOPE, 'serve'];
      servers.push(await startServer(args, { SETSCOPE_HOME: home }, program));
      await page.goto(servers.at(-1).address);
    });
    await page.goto('about:blank');
    for (const server of servers) server.stop();
  },
});

const projectButton = (page, name) => button(region(page, 'Recent projects'), new RegExp(`^${name}`));

test('a damaged database is named at the start, left as it is, and recovered on request', async ({
  page,
  visit,
}) => {
  const damaged = fixtureBytes('v2-sealed');
  damaged[damaged.indexOf('"cursorsPs":[10') + 14] ^= 1;
  const home = homeWith(damaged);
  await visit(home);
  const alert = page.getByRole('alert');
  await expect(alert).toContainText("The database is damaged: view 'the nand' is corrupt");
  await expect(alert).toContainText(`${databaseIn(home)} is left as it was.`);
  await expect(region(page, 'Recent projects')).toContainText('cannot be listed');
  await review(page, 'store-damaged');
  expect(filesIn(home)).toEqual({ 'setscope.db': hashOf(damaged) });

  await button(alert, 'Recover').click();
  await expect(page.getByRole('note', { name: 'Recovery' })).toContainText(
    /2 projects, 2 runs.*Lost: view 'the nand'/s,
  );
  await expect(projectButton(page, 'pair')).toContainText('2 runs');
  await screenshot(page, 'store-recovered');
  expect(filesIn(home)['setscope-damaged.db']).toBe(hashOf(damaged));
});

test('a database from a newer version is named, and no view changes it', async ({ page, visit }) => {
  const newer = fixtureBytes('v2-sealed');
  newer.writeInt32BE(99, 60);
  const home = homeWith(newer);
  await visit(home);
  const alert = page.getByRole('alert');
  await expect(alert).toContainText('A newer SETscope wrote this database: its format is 99');
  await expect(button(alert, 'Recover')).toHaveCount(0);
  await button(alert, 'Dismiss').click();
  await button(page, /^ALU/).click();
  await expect(alert).toContainText('A newer SETscope');
  await show(page, 'Libraries');
  await expect(page.getByRole('main')).toContainText('once the database can be read');
  await screenshot(page, 'store-newer');
  expect(filesIn(home)).toEqual({ 'setscope.db': hashOf(newer) });
});

for (const [state, cause, spoil, mend] of [
  ['full', 'the disk is full', (disk) => disk.fill(), (disk) => disk.free()],
  ['read-only', 'the disk is read-only', (disk) => disk.remount('ro'), (disk) => disk.remount('rw')],
])
  test(`on a ${state} disk a save is refused, stored runs open, and saving resumes`, async ({
    page,
    visit,
  }) => {
    test.skip(!canMount, 'this machine lets no test mount a disk');
    const disk = await smallDisk();
    try {
      fixtureHome(undefined, disk.seen);
      spoil(disk);
      const before = filesIn(disk.seen);
      await visit(disk.folder, disk.enter);
      await projectButton(page, 'pair').click();
      await expect(fitShown(page)).toBeVisible();
      await show(page, 'Projects');
      const duplicate = () => pick(page, 'Actions for pair', 'Duplicate');
      await duplicate();
      await expect(page.getByRole('alert')).toContainText(`Nothing can be saved: ${cause}`);
      await screenshot(page, `store-${state}`);
      expect(filesIn(disk.seen)).toEqual(before);
      mend(disk);
      await duplicate();
      await expect(projectButton(page, 'pair \\(2\\)')).toBeVisible();
      await expect(page.getByRole('alert')).toHaveCount(0);
    } finally {
      disk.remove();
    }
  });

test('the packaged app names a full disk, and leaves the old file', { tag: '@slow' }, async () => {
  const executablePath = process.env.SETSCOPE_TEST_APP;
  test.skip(
    lacks('a packaged app in SETSCOPE_TEST_APP', executablePath),
    'SETSCOPE_TEST_APP names no packaged app',
  );
  test.skip(!canMount, 'this machine lets no test mount a disk');
  const disk = await smallDisk();
  const env = {
    ...process.env,
    SETSCOPE_HOME: fixtureHome(),
    SETSCOPE_NODE: process.execPath,
    XDG_CONFIG_HOME: newFolder(),
  };
  const launcher = written('app', `#!/bin/sh\nexec ${disk.enter.join(' ')} "$SETSCOPE_TEST_APP" "$@"\n`);
  chmodSync(launcher, 0o755);
  const app = await _electron.launch({ executablePath: launcher, env });
  try {
    const file = join(disk.folder, 'pair.setscope');
    written('pair.setscope', 'old', disk.seen);
    disk.fill(4);
    const before = filesIn(disk.seen);
    const page = await app.firstWindow();
    await app.evaluate((_, filePath) => {
      process.mainModule.require('electron').dialog.showSaveDialog = async () => ({
        canceled: false,
        filePath,
      });
    }, file);
    await pick(page, 'Actions for pair', 'Export…');
    await expect(page.getByRole('alert').getByRole('paragraph')).toHaveText(
      `${file}: it cannot be written: the disk is full`,
    );
    expect(filesIn(disk.seen)).toEqual(before);
  } finally {
    const exited = once(app.process(), 'exit');
    await app.evaluate(() => void setTimeout(() => process.mainModule.require('electron').app.quit()));
    await exited;
    disk.remove();
  }
});
