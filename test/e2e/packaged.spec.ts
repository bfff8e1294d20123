/** The ways into the packaged app: its command line, and the files that the system gives it. */
import { execFile, spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { _electron, expect, test } from '@playwright/test';
import { setscope, setscopeJson } from '../support/command.ts';
import { newFolder, written } from '../support/files.ts';
import { example, ROOT } from '../support/needs.ts';
import { closeWindow, environmentWith, executablePath, skipWithoutApp } from './desktop.ts';
import { button, screenshot, watchForErrors } from './window.ts';

test.beforeEach(skipWithoutApp);

test('the packaged app is the command line too, through a link and with no display', { tag: '@slow' }, () => {
  const link = join(newFolder(), 'setscope');
  symlinkSync(executablePath, link);
  const env = { ...environmentWith(process.env.SETSCOPE_HOME), DISPLAY: '' };
  const run = (args, changes = {}) =>
    spawnSync(link, args, { encoding: 'utf8', env: { ...env, ...changes } });

  // RTL, SAT and a PNG need the dependencies that the main job does not.
  const analysis = ['analyze', example('alu.v'), '--method', 'descriptor'];
  const expected = setscopeJson(analysis);
  expect(JSON.parse(run([...analysis, '--json']).stdout)).toEqual(expected);
  const { tests } = JSON.parse(run(['atpg', example('rtl/buffered_latch.v'), '--json']).stdout);
  expect(tests.length).toBeGreaterThan(0);
  const picture = join(newFolder(), 'pulses.png');
  const gate = expected.gates[0].name;
  expect(run(['waveforms', example('alu.v'), '--gate', gate, '--output', picture]).status).toBe(0);
  expect(readFileSync(picture, 'latin1').slice(1, 4)).toBe('PNG');

  expect(run(['--no-sandbox', 'info', 'no such.v'])).toMatchObject({
    status: 2,
    stderr: 'no such.v: no such file\n',
  });
  // Under Electron's own Node.
  expect(run(['analyze', '--help'], { SETSCOPE_NODE: '' }).stdout).toBe(
    setscope(['analyze', '--help']).stdout,
  );
});

test('the packaged app opens files from arguments, a second start and macOS', { tag: '@slow' }, async () => {
  const env = environmentWith(newFolder());
  const startAgain = (file, cwd) => promisify(execFile)(executablePath, ['--no-sandbox', file], { env, cwd });
  const copyAs = (name) => written(name, readFileSync(example('crc8.bench')));
  const app = await _electron.launch({ executablePath, env, args: [example('reconvergence.blif')] });
  const openAsMacOs = (file) =>
    app.evaluate(
      (_, path) =>
        process.mainModule.require('electron').app.emit('open-file', { preventDefault() {} }, path),
      file,
    );
  try {
    const page = await app.firstWindow();
    const errors = watchForErrors(page);
    const shown = (file) => page.getByRole('banner').getByTitle(file);
    await expect(shown(example('reconvergence.blif'))).toBeVisible();
    await screenshot(page, 'desktop-opened-file');

    const relative = copyAs('from here.bench');
    await startAgain('from here.bench', dirname(relative));
    await expect(shown(relative)).toBeVisible();

    const byUrl = copyAs('ü #1.bench');
    await startAgain(pathToFileURL(byUrl).href);
    await expect(shown(byUrl)).toBeVisible();

    // Another data folder has a window of its own.
    const other = await _electron.launch({
      executablePath,
      args: [example('crc8.bench')],
      env: { ...env, SETSCOPE_HOME: newFolder() },
    });
    await expect(await other.firstWindow())
      .toHaveTitle(/^crc8 /)
      .finally(() => closeWindow(other));

    await button(page, /^Settings/).click();
    await openAsMacOs(join(ROOT, 'test', 'fixtures', 'pair-v1.setscope'));
    await expect(page.getByRole('dialog')).toBeVisible();
    await expect(shown(byUrl)).toBeVisible();
    await page.keyboard.press('Escape');
    await expect(page).toHaveTitle(/^pair/);

    await openAsMacOs(join(newFolder(), 'gone.blif'));
    await expect(page.getByRole('alert')).toContainText('gone.blif: no such file');
    expect(errors).toEqual([]);
  } finally {
    await closeWindow(app);
  }
});
