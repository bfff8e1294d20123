/** The packaged app that `SETSCOPE_TEST_APP` names. */
import { once } from 'node:events';
import { test } from '@playwright/test';
import { newFolder } from '../support/files.ts';
import { lacks } from '../support/needs.ts';

export const executablePath = process.env.SETSCOPE_TEST_APP;

export const skipWithoutApp = () =>
  test.skip(
    lacks('a packaged app in SETSCOPE_TEST_APP', executablePath),
    'SETSCOPE_TEST_APP names no packaged app',
  );

export const environmentWith = (home) => ({
  ...process.env,
  SETSCOPE_HOME: home,
  SETSCOPE_NODE: process.execPath,
  XDG_CONFIG_HOME: newFolder(),
});

export async function closeWindow(app) {
  const exited = once(app.process(), 'exit');
  await app.evaluate(
    () =>
      void setTimeout(() => process.mainModule.require('electron').BrowserWindow.getAllWindows()[0].close()),
  );
  await exited;
}
