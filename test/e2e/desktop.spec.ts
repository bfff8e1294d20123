import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { _electron, expect, test } from '@playwright/test';
import { newFolder } from '../support/files.ts';
import { example, lacks } from '../support/needs.ts';
import { doMainJob, fitShown, watchForErrors } from './main-job.ts';

const executablePath = process.env.SETSCOPE_TEST_APP;

const isRunning = (pid) => {
  try {
    return !execFileSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).startsWith('Z');
  } catch {
    return false;
  }
};

test('the packaged app does the main job, and owns its service', async () => {
  test.skip(
    lacks('a packaged app in SETSCOPE_TEST_APP', executablePath),
    'SETSCOPE_TEST_APP names no packaged app',
  );
  const home = newFolder();
  const env = {
    ...process.env,
    SETSCOPE_HOME: home,
    SETSCOPE_NODE: process.execPath,
    XDG_CONFIG_HOME: newFolder(),
  };
  const app = await _electron.launch({ executablePath, env });
  const mainProcess = app.process();
  const servicePid = () =>
    Number(
      execFileSync('pgrep', ['-P', String(mainProcess.pid), '-f', 'service/child.js'], {
        encoding: 'utf8',
      }),
    );
  let lastPid;
  try {
    const page = await app.firstWindow();
    const errors = watchForErrors(page);
    await doMainJob(page, home, 'desktop');
    expect(await page.evaluate(() => [typeof require, typeof process])).toEqual(['undefined', 'undefined']);

    // No test can click the system's file dialog, so it is answered for it.
    await app.evaluate((_, path) => {
      // Playwright's own handle on Electron, which `app.close` uses too, needs a newer Node than Electron 25 has.
      const { dialog, Menu } = process.mainModule.require('electron');
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
      Menu.getApplicationMenu().getMenuItemById('open').click();
    }, example('alu.v'));
    await expect(page.getByRole('heading', { name: 'alu' })).toBeVisible();

    await page.getByLabel('Library').selectOption('ptm32');
    await page.getByRole('button', { name: 'Run' }).click();
    await expect(page.getByRole('status')).toHaveText(/Measuring transistors/);
    process.kill(servicePid(), 'SIGKILL');
    await expect(page.getByRole('alert')).toContainText('The analysis service stopped');
    await page.getByLabel('Library').selectOption('ptm65');
    await page.getByRole('button', { name: 'Run' }).click();
    await expect(fitShown(page)).toBeVisible({ timeout: 120_000 });
    expect(errors).toEqual([]);
    lastPid = servicePid();
  } finally {
    const exited = once(mainProcess, 'exit');
    await app.evaluate(
      () =>
        void setTimeout(() =>
          process.mainModule.require('electron').BrowserWindow.getAllWindows()[0].close(),
        ),
    );
    await exited;
  }
  await expect.poll(() => isRunning(lastPid)).toBe(false);
});
