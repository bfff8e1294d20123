import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { readLibraryFiles } from '../../electron/engine/formats/library-files.ts';
import { Store } from '../../electron/store/store.ts';
import { LAUNCHER, setscopeJson } from '../support/command.ts';
import { newFolder, written } from '../support/files.ts';
import { example } from '../support/needs.ts';
import { TINY_CELLS, TINY_MODELS } from '../support/tiny-library.ts';
import { inDatabase } from './homes.ts';

test('libraries and tables come back as they went in, whatever their names', { tags: 'quick' }, () => {
  const home = newFolder();
  const name = `'; DROP TABLE libraries; -- é`;
  const { source } = readLibraryFiles(name, 1.8, {
    cells: [written('c.sp', TINY_CELLS)],
    models: [written('m.sp', TINY_MODELS)],
  });
  const tables = {
    first: Float32Array.of(1.5, Infinity, -2).subarray(1),
    empty: new Float32Array(),
    last: Float32Array.of(10),
  };
  const store = new Store(home);
  store.saveLibrary(source);
  store.put('key', tables);
  store.close();
  expect(store.findLibrary(name).read()).toEqual({ ...source, devices: undefined });
  expect([store.get('key'), store.get('other')]).toEqual([tables, undefined]);
  expect([store.removeLibrary(name), store.listLibraries()]).toEqual([true, []]);
});

test('any text is stored as a netlist without looking like damage', () => {
  const store = new Store(newFolder());
  for (const text of ['', 'é\0\u{1f600}', '\ufeffmark', 'half a pair \ud800'])
    expect(store.projects.sourceText(store.projects.saveSource(text))).toBe(text.toWellFormed());
  expect(() => store.check()).not.toThrow();
});

test(
  'killed while characterizing, a run leaves a sound database, resumes, and gives the same result',
  { tags: 'slow' },
  async () => {
    const home = newFolder();
    const args = ['analyze', example('alu.v')];
    new Store(home).remember({ made: 'now' });
    const rows = () =>
      inDatabase(home, (database) => database.prepare('SELECT rowid, key FROM characterizations').all());
    let kept = [];
    for (const atLeast of [2, 12]) {
      const child = spawn(process.execPath, [LAUNCHER, ...args], {
        env: { ...process.env, SETSCOPE_HOME: home },
        stdio: 'ignore',
      });
      while (rows().length < atLeast && child.exitCode === null) await setTimeout(10);
      child.kill('SIGKILL');
      expect(await once(child, 'exit')).toEqual([null, 'SIGKILL']);
      expect(
        inDatabase(home, (database) => database.prepare('PRAGMA integrity_check').get().integrity_check),
      ).toBe('ok');
      expect(rows()).toEqual(expect.arrayContaining(kept));
      kept = rows();
    }
    expect(setscopeJson(args, { SETSCOPE_HOME: home })).toEqual(setscopeJson(args));
    // A row that was measured again would have a new rowid.
    expect(rows()).toEqual(expect.arrayContaining(kept));
    expect(rows().length).toBeGreaterThan(kept.length);
  },
);
