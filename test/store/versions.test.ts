/** Every fixture in test/fixtures/stores was written by an earlier commit, and must open in every later one. */
import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EXPORT_VERSION } from '../../electron/store/exchange.ts';
import { STORE_VERSION } from '../../electron/store/schema.ts';
import { Store } from '../../electron/store/store.ts';
import { newFolder, written } from '../support/files.ts';
import { callsTo, elsewhere } from '../support/service.ts';
import {
  databaseIn,
  filesIn,
  finished,
  fixtureBytes,
  fixtureHome,
  FIXTURES,
  hashOf,
  inDatabase,
  rowsIn,
  storeScript,
} from './homes.ts';

const namesOf = (extension) =>
  readdirSync(FIXTURES).flatMap((file) => (file.endsWith(extension) ? file.slice(0, -extension.length) : []));
const recorded = (name) => JSON.parse(readFileSync(join(FIXTURES, `${name}.json`), 'utf8'));
const answersOf = (name, call) =>
  recorded(name).answers.flatMap((each) => (each[0] === call ? [each[2]] : []));
/** Reading may add a warning, and an export takes the folders out of them. */
const figuresOf = (result) => ({ ...result, warnings: expect.any(Array) });
const versionOf = (name) => fixtureBytes(name).readInt32BE(60);
const upTo = (last) => new Set(Array.from({ length: last }, (_, i) => i + 1));

test('each version of the database and of both export files has a fixture', () => {
  expect(new Set(namesOf('.db.gz').map(versionOf))).toEqual(upTo(STORE_VERSION));
  for (const extension of ['.setscope', '.setscope-library']) {
    const texts = namesOf(extension).map((name) => readFileSync(join(FIXTURES, name + extension), 'utf8'));
    expect(new Set(texts.map((text) => JSON.parse(text).version))).toEqual(upTo(EXPORT_VERSION));
  }
});

test.each(namesOf('.db.gz'))('the database %s gives its old answers', { tags: 'quick' }, async (name) => {
  const home = fixtureHome(name);
  const call = callsTo(home);
  const { answers, cached } = recorded(name);
  for (const [callName, request, answer] of answers) {
    const result = await call(callName, request);
    expect(result).toMatchObject(answer.result ? { ...answer, result: figuresOf(answer.result) } : answer);
    if (callName !== 'openRun') continue;
    expect(result.result.warnings).toEqual(expect.arrayContaining(answer.result.warnings));
    expect((await call('info', result.request)).gates).toBe(2);
    expect((await call('reportRun', { ...request, format: 'html' })).text).toContain('nand2');
  }
  expect(Object.keys(cached).length).toBeGreaterThan(0);
  for (const [key, tables] of Object.entries(cached))
    expect(
      Object.entries(new Store(home).get(key)).map(([table, values]) => [table, Array.from(values, String)]),
    ).toEqual(tables);

  // Reading changes nothing, unless it migrates, and then the old file is there byte for byte.
  const kept = versionOf(name) < STORE_VERSION ? `setscope-v${versionOf(name)}-backup.db` : 'setscope.db';
  expect(filesIn(home)).toEqual({ 'setscope.db': expect.any(String), [kept]: hashOf(fixtureBytes(name)) });

  await call('renameLibrary', { name: 'tiny', newName: 'small' });
  for (const { id } of (await call('listProjects')).projects)
    for (const run of (await call('duplicateProject', { project: id })).runs)
      expect(await call('openRun', { run: run.id })).toMatchObject({
        result: { library: 'small' },
        libraryChanged: false,
      });
  expect((await call('checkStore')).version).toBe(STORE_VERSION);
});

test.each(namesOf('.setscope'))(
  'the exported project %s opens with its runs, views and library',
  async (name) => {
    const call = elsewhere();
    const project = await call('openFile', { file: join(FIXTURES, `${name}.setscope`) });
    expect(project.views).toEqual(answersOf(name, 'showProject').find((each) => each.name === 'pair').views);
    const runs = await Promise.all(project.runs.map(({ id }) => call('openRun', { run: id })));
    expect(runs).toMatchObject(
      answersOf(name, 'openRun').map(({ result }) => ({ result: figuresOf(result), libraryChanged: false })),
    );
    expect(new Set(runs.map(({ request }) => request.source)).size).toBe(2);
    for (const { request } of runs) expect((await call('info', request)).gates).toBe(2);
  },
);

test.each(namesOf('.setscope-library'))('the exported library %s loads with the same cells', async (name) => {
  const call = elsewhere();
  await call('loadLibrary', { file: join(FIXTURES, `${name}.setscope-library`) });
  expect(await call('showLibrary', { name: 'tiny' })).toMatchObject(answersOf(name, 'showLibrary')[0]);
  // The project's copy of it is then not stored again, as its hash is the same.
  await call('openFile', { file: join(FIXTURES, `${name}.setscope`) });
  expect((await call('checkStore')).contents.libraries).toBe(1);
});

test.each([
  [
    'from a newer version',
    (text) => text.replace('"version":1', '"version":7'),
    /a newer SETscope .* format is 7/,
  ],
  ['with no version', (text) => text.replace('"version":1,', ''), /damaged at version/],
  ['cut short', (text) => text.slice(0, -40), /damaged or cut short/],
  [
    'that is a project',
    (text) => text.replace('setscope-library', 'setscope-project'),
    /but a project; .*project open/,
  ],
  ['that is null', () => 'null', /not an exported library$/],
])('a library file %s is refused, and no database is made', async (_, spoil, message) => {
  const home = newFolder();
  const file = written('x', spoil(readFileSync(join(FIXTURES, 'v2-flows.setscope-library'), 'utf8')));
  await expect(callsTo(home)('loadLibrary', { file })).rejects.toThrow(message);
  expect(filesIn(home)).toEqual({});
});

test('an export that another program has sorted, renamed and given local times is the same project', async () => {
  const { format, version, ...rest } = JSON.parse(readFileSync(join(FIXTURES, 'v2-flows.setscope'), 'utf8'));
  rest.runs[0].createdAt = '2026-03-01 12:00:00+05:30';
  const file = written('pair.json', JSON.stringify({ ...rest, version, format }, null, 2));
  const { runs } = await elsewhere()('openFile', { file });
  expect(runs.map(({ createdAt }) => createdAt)).toEqual([
    rest.runs[1].createdAt,
    '2026-03-01T06:30:00.000Z',
  ]);
});

test('a backup replaces no earlier one, and is as private as the database', () => {
  const home = fixtureHome('v1');
  written('setscope-v1-backup.db', 'earlier', home);
  chmodSync(databaseIn(home), 0o600);
  new Store(home).listLibraries();
  expect(filesIn(home)).toMatchObject({
    'setscope-v1-backup.db': hashOf('earlier'),
    'setscope-v1-backup-2.db': hashOf(fixtureBytes('v1')),
  });
  expect(statSync(join(home, 'setscope-v1-backup-2.db')).mode & 0o777).toBe(0o600);
});

test('a backup has what was still in a write-ahead log that the user switched on', () => {
  const home = fixtureHome('v1');
  const killed = `const database = new (require('node:sqlite').DatabaseSync)(${JSON.stringify(databaseIn(home))});
    database.exec('PRAGMA journal_mode = WAL; UPDATE libraries SET vdd = 3');
    process.kill(process.pid, 'SIGKILL');`;
  return finished([process.execPath, '-e', killed]).then(() => {
    expect(statSync(`${databaseIn(home)}-wal`).size).toBeGreaterThan(0);
    expect(new Store(home).listLibraries()).toEqual([{ name: 'tiny', vdd: 3 }]);
    const restored = newFolder();
    written('setscope.db', readFileSync(join(home, 'setscope-v1-backup.db')), restored);
    expect(inDatabase(restored, (database) => database.prepare('SELECT vdd FROM libraries').get().vdd)).toBe(
      3,
    );
  });
});

test.each([
  ['make', newFolder, {}],
  ['migrate', () => fixtureHome('v1'), { 'setscope-v1-backup.db': hashOf(fixtureBytes('v1')) }],
])('eight processes %s one store at once, and all their saves are in it', async (_, newHome, backups) => {
  for (let round = 0; round < 3; round++) {
    const home = newHome();
    const gate = newFolder();
    const before = rowsIn(home);
    // Each waits until all have started.
    const script = (i) => `
      import fs from 'node:fs';
      fs.writeFileSync(process.env.GATE + '/${i}', '');
      while (fs.readdirSync(process.env.GATE).length < 8) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      for (let n = 0; n < 5; n++) store.remember({ ['p${i}-' + n]: 'saved' });`;
    const outcomes = await Promise.all(
      Array.from({ length: 8 }, (_, i) =>
        finished(storeScript(script(i)), { SETSCOPE_HOME: home, GATE: gate }),
      ),
    );
    expect(outcomes.map(({ status, stderr }) => [status, stderr])).toEqual(Array(8).fill([0, '']));
    expect(rowsIn(home)).toEqual([
      ...before,
      ...Array(40).fill(expect.stringMatching(/^preferences p.* saved$/)),
    ]);
    expect(filesIn(home)).toEqual({ 'setscope.db': expect.any(String), ...backups });
  }
});
