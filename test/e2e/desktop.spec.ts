import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron, expect, test } from '@playwright/test';
import { newFolder } from '../support/files.ts';
import { example } from '../support/needs.ts';
import { closeWindow, environmentWith, executablePath, skipWithoutApp } from './desktop.ts';
import { doMainJob } from './main-job.ts';
import { button, fitShown, status, watchForErrors } from './window.ts';

const isRunning = (pid) => {
  try {
    return !execFileSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).startsWith('Z');
  } catch {
    return false;
  }
};

test('the packaged app does the main job, and owns its service', { tag: '@slow' }, async () => {
  skipWithoutApp();
  const home = newFolder();
  const env = environmentWith(home);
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
    await button(page, 'Run').click();
    await expect(status(page)).toHaveText(/Measuring transistors/);
    process.kill(servicePid(), 'SIGKILL');
    await expect(page.getByRole('alert')).toContainText('The analysis service stopped');
    await page.getByLabel('Library').selectOption('ptm65');
    await button(page, 'Run').click();
    await expect(fitShown(page)).toBeVisible({ timeout: 120_000 });
    // The views reach the native menu over the bridge.
    await app.evaluate(() =>
      process.mainModule.require('electron').Menu.getApplicationMenu().getMenuItemById('projects').click(),
    );
    await expect(button(page, /^multiplier/)).toContainText('1 run');

    const report = join(newFolder(), 'report.html');
    await app.evaluate((_, filePath) => {
      const { BrowserWindow, dialog, Menu } = process.mainModule.require('electron');
      dialog.showSaveDialog = async () => ({ canceled: false, filePath });
      Menu.getApplicationMenu().getMenuItemById('saveReport').click();
      BrowserWindow.getAllWindows()[0].setSize(1100, 700);
    }, report);
    await expect
      .poll(() => existsSync(report) && readFileSync(report, 'utf8'))
      .toEqual(expect.stringContaining('Soft error rate of alu'));
    expect(errors).toEqual([]);
    lastPid = servicePid();
  } finally {
    await closeWindow(app);
  }
  await expect.poll(() => isRunning(lastPid)).toBe(false);

  const restarted = await _electron.launch({ executablePath, env });
  try {
    const page = await restarted.firstWindow();
    await expect(button(page, /^alu/)).toContainText('FIT');
    expect(await page.evaluate(() => innerWidth)).toBe(1100);
  } finally {
    await closeWindow(restarted);
  }
});
