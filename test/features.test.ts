/**
 * A feature lives in its own files, and three lists name it. `timing` is the example.
 * @module-tag quick
 */
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CALLS } from '../electron/api/contract.ts';
import { menuCommands } from '../electron/api/desktop.ts';
import { ROOT } from './support/needs.ts';

const filesOf = (...patterns) => globSync(patterns, { cwd: ROOT }).sort();
const textOf = (file) => readFileSync(join(ROOT, file), 'utf8');

test('the call, command and view of timing are named in its own files and three lists', () => {
  const names =
    /['"]timing['"]|TIMING_(CALLS|HANDLERS)|addTimingCommand|TimingView|\/timing(-command)?\.ts|timing\/view/;
  // The engine knows no calls, and has the word for Liberty's timing groups.
  const sources = filesOf(
    'electron/{api,cli,main,presentation,service,store}/**/*.ts',
    'renderer/**/*.{ts,svelte}',
  );
  const own = [
    'electron/api/timing.ts',
    'electron/service/timing.ts',
    'electron/cli/timing-command.ts',
    'renderer/timing/view.ts',
    'renderer/timing/TimingView.svelte',
  ];
  const lists = ['electron/api/contract.ts', 'electron/service/service.ts', 'electron/cli/main.ts'];
  // Hardening makes the call, for the delay before and after.
  const callers = ['electron/service/hardening.ts'];
  expect(sources.filter((file) => names.test(textOf(file)))).toEqual([...own, ...lists, ...callers].sort());
});

test('the contract lists every call that a feature declares, and no two have one name', async () => {
  const modules = await Promise.all(filesOf('electron/api/*.ts').map((file) => import(join(ROOT, file))));
  const declared = modules
    .flatMap(Object.entries)
    .filter(([name]) => name.endsWith('_CALLS'))
    .flatMap(([, calls]) => Object.keys(calls));
  expect(declared.sort()).toEqual(Object.keys(CALLS).sort());
});

test('no two views or commands of the window share an id, a key or a place', () => {
  const views = filesOf('renderer/*/view.ts').map(textOf).join('\n');
  const commands = textOf('renderer/state/commands.ts');
  const found = (text, pattern) => Array.from(text.matchAll(pattern), ([, value]) => value);
  for (const values of [
    [...found(views, /\bid: '(\w+)'/g), ...found(commands, /^ {2}(\w+): \{/gm)],
    found(views + commands, /\bkey: '(.+?)'/g),
    found(views, /\border: (\d+)/g),
  ]) {
    expect(values.length).toBeGreaterThan(10);
    expect(values).toEqual([...new Set(values)]);
  }
});

test('the main process takes only plain commands for its menu', () => {
  const command = { id: 'timing', menu: 'View', label: 'Timing', key: 'Alt+5' };
  expect(menuCommands.parse([{ ...command, role: 'quit', submenu: [] }])).toEqual([command]);
  for (const wrong of [{ menu: 'Edit' }, { key: 'five' }, { label: 5 }, { id: '' }])
    expect(menuCommands.safeParse([{ ...command, ...wrong }]).success).toBe(false);
});
