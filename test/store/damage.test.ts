import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Random } from '../../electron/engine/base/random.ts';
import { CHECKED_WHOLE_BYTES } from '../../electron/store/connection.ts';
import { Store } from '../../electron/store/store.ts';
import { newFolder, written } from '../support/files.ts';
import { example } from '../support/needs.ts';
import { callsTo } from '../support/service.ts';
import {
  databaseIn,
  filesIn,
  finished,
  fixtureBytes,
  fixtureHome,
  hashOf,
  homeWith,
  importArgs,
  inDatabase,
  inverterFiles,
  rowsIn,
  setscopeIn,
  withStore,
} from './homes.ts';

const PAGE_BYTES = 4096;
const IMPORT = importArgs('more', inverterFiles(1));
const FLOATS = Float32Array.from({ length: 8000 }, (_, i) => i);

/** The fixture, and a measurement of several pages. */
function soundBytes(paddingBytes = 0) {
  const home = fixtureHome();
  withStore(home, (store) => {
    store.put('long', { table: FLOATS });
    if (paddingBytes > 0) store.put('padding', { table: new Float32Array(paddingBytes / 4) });
  });
  return readFileSync(databaseIn(home));
}

const SOUND = soundBytes();
const SOUND_ROWS = rowsIn(homeWith(SOUND));
const A_FLOAT = Buffer.from(FLOATS.slice(4000, 4002).buffer);

/** Flips the lowest bit of the last byte of `part`, wherever it is. A digit stays a digit. */
const flipped = (part) => (bytes) => {
  expect(bytes.includes(part)).toBe(true);
  for (let at = bytes.indexOf(part); at >= 0; at = bytes.indexOf(part, at + 1))
    bytes[at + part.length - 1] ^= 1;
  return bytes;
};

const pageOf = (part) => (bytes) => {
  const start = bytes.indexOf(part) - (bytes.indexOf(part) % PAGE_BYTES);
  return bytes.fill(0xff, start, start + PAGE_BYTES);
};

const withVersion = (version) => (bytes) => (bytes.writeInt32BE(version, 60), bytes);

/** What is damaged, how, the message, the rows that recovery may lose or change, and what it says that it lost. */
const DAMAGES = [
  ['the header', (bytes) => bytes.fill(0, 0, 100), 'its header is not that of a database', /^$/, []],
  ['the version, to zero', withVersion(0), "its tables are not SETscope's", /^$/, []],
  ['the version, below zero', withVersion(-5), "its tables are not SETscope's", /^$/, []],
  [
    'a page in the middle',
    pageOf(A_FLOAT),
    'some of its pages are malformed',
    /^characterizations long/,
    ['a cached measurement'],
  ],
  [
    'the end, cut off',
    (bytes) => bytes.subarray(0, -2 * PAGE_BYTES),
    'some of its pages are malformed or missing',
    /^characterizations long/,
    ['a cached measurement'],
  ],
  [
    'one bit of a float',
    flipped(A_FLOAT),
    'a cached measurement is corrupt',
    /^characterizations long/,
    ['a cached measurement'],
  ],
  [
    'a digit of a model card',
    flipped('vto=0.45'),
    "library 'tiny' is corrupt",
    /^libraries tiny/,
    ["library 'tiny'"],
  ],
  ['a digit of a run', flipped('"method":"auto","seed":1'), 'run 2 is corrupt', /^runs 2/, ['run 2']],
  ['a view', flipped('"cursorsPs":[10'), "view 'the nand' is corrupt", /^views/, ["view 'the nand'"]],
  [
    'a netlist',
    flipped('module chip'),
    'the copy of a netlist is corrupt',
    /^(sources|projects 2)/,
    ['the copy of a netlist', "the netlist of project 'chip'"],
  ],
  [
    'the page of the projects',
    pageOf('pair/srv/designs/pair.v'),
    'some of its pages are malformed',
    /^projects/,
    ['perhaps more projects, on pages that cannot be read'],
  ],
  [
    'all but one byte',
    (bytes) => bytes.subarray(0, 1),
    'it is cut short',
    /./,
    [expect.stringMatching(/^everything/)],
  ],
  [
    'all of it',
    () => Buffer.from('This is not a database. '.repeat(200)),
    'its header is not that of a database',
    /./,
    [expect.stringMatching(/^everything/)],
  ],
];

test.each(DAMAGES)(
  'damage to %s is named and left, and recovery keeps the rest',
  async (_, spoil, cause, mayLose, lost) => {
    const damaged = spoil(Buffer.from(SOUND));
    const home = homeWith(damaged);
    const { status, stderr } = await setscopeIn(home, IMPORT);
    expect(status).toBe(2);
    expect(stderr).toContain(`${databaseIn(home)}: the database is damaged: ${cause}`);
    expect(stderr).toMatch(/^[^\n]*left as it was\. `setscope store recover`[^\n]*\n$/);
    expect(filesIn(home)).toEqual({ 'setscope.db': hashOf(damaged) });

    const call = callsTo(home);
    expect(await call('recoverStore')).toMatchObject({ lost, keptAs: join(home, 'setscope-damaged.db') });
    expect(filesIn(home)).toEqual({
      'setscope.db': expect.any(String),
      'setscope-damaged.db': hashOf(damaged),
    });
    expect(rowsIn(home)).toEqual(expect.arrayContaining(SOUND_ROWS.filter((row) => !mayLose.test(row))));
    for (const { id } of (await call('listProjects')).projects)
      for (const run of (await call('openProject', { project: id })).runs)
        await call('openRun', { run: run.id });
  },
);

test(
  'a flipped bit anywhere is refused with no byte changed, or alters no library, measurement, netlist or result',
  { tags: 'slow' },
  async ({ annotate }) => {
    const random = new Random(1, 0);
    const places = [...Array(100).keys()];
    while (places.length < 300) {
      const at = Math.floor(random.uniform() * SOUND.length);
      if (SOUND[at] !== 0) places.push(at);
    }
    const contentsOf = (store) => ({
      library: store.findLibrary('tiny').text,
      table: hashOf(store.get('long').table),
      runs: [1, 2].map(store.projects.getRun, store.projects).map(({ choices, result }) => [choices, result]),
      projects: [1, 2]
        .map(store.projects.get, store.projects)
        .map(({ id, name, source, choices }) => [
          name,
          choices,
          store.projects.sourceText(source),
          store.projects.viewsOf(id),
        ]),
    });
    const sound = withStore(homeWith(SOUND), contentsOf);
    let refusals = 0;
    for (const at of places) {
      const damaged = Buffer.from(SOUND);
      damaged[at] ^= 1 << Math.floor(random.uniform() * 8);
      const home = homeWith(damaged);
      withStore(home, (store) => {
        let failure;
        try {
          store.remember({ a: 'save' });
        } catch (error) {
          failure = error.failure ?? error;
        }
        if (!failure) return expect(contentsOf(store), `byte ${at}`).toEqual(sound);
        refusals++;
        expect(failure, `byte ${at}`).toMatchObject({
          kind: at >> 2 === 15 ? expect.stringMatching(/damaged|newer/) : 'damaged',
        });
        expect(filesIn(home), `byte ${at}`).toEqual({ 'setscope.db': hashOf(damaged) });
        if (failure.kind === 'damaged') expect(store.recover().keptAs, `byte ${at}`).toBeDefined();
      });
      rmSync(home, { recursive: true });
    }
    await annotate(`${refusals} of ${places.length} were refused`);
    expect(refusals).toBeGreaterThan(places.length / 2);
  },
);

test('recovery reaches the rows beyond a broken page', () => {
  const home = newFolder();
  const entries = Array.from({ length: 2000 }, (_, i) => [`key ${i}`, `value ${i} `.repeat(5)]);
  withStore(home, (store) => store.remember(Object.fromEntries(entries)));
  homeWith(pageOf('value 1000 ')(readFileSync(databaseIn(home))), home);
  const bytes = readFileSync(databaseIn(home));
  const { lost } = withStore(home, (store) => store.recover());
  expect(lost).toEqual(['perhaps more preferences, on pages that cannot be read']);
  const kept = withStore(home, (store) => store.remember({}));
  expect(kept).toEqual(Object.fromEntries(entries.filter(([key]) => key in kept)));
  expect(Object.keys(kept).length).toBeGreaterThan(2000 - PAGE_BYTES / 60);
  expect(entries.filter(([key, value]) => key in kept && !bytes.includes(value))).toEqual([]);
});

test('a large store refuses a damaged record when it is read, and any save once a page is broken', () => {
  const large = soundBytes(CHECKED_WHOLE_BYTES);
  const [record, page] = [flipped(A_FLOAT), pageOf(A_FLOAT)].map((spoil) =>
    homeWith(spoil(Buffer.from(large))),
  );
  const before = [record, page].map(filesIn);
  for (const home of [record, page])
    withStore(home, (store) => {
      expect(store.projects.getRun(1).result.gates).toHaveLength(2);
      expect(() => store.get('long')).toThrow('the database is damaged');
      expect(() => store.check()).toThrow('the database is damaged');
      if (home === page) expect(() => store.remember({ a: 'save' })).toThrow('pages are malformed');
    });
  expect([record, page].map(filesIn)).toEqual(before);
});

test('a damaged old database is neither backed up nor migrated, and can be recovered', () => {
  const damaged = flipped('"subcircuits":[')(fixtureBytes('v1'));
  const home = homeWith(damaged);
  expect(() => new Store(home).listLibraries()).toThrow("library 'tiny' is corrupt");
  expect(filesIn(home)).toEqual({ 'setscope.db': hashOf(damaged) });
  expect(new Store(home).recover()).toMatchObject({
    lost: ["library 'tiny'"],
    contents: { characterizations: 1 },
  });
});

test("another program's database is not taken over", () => {
  const home = newFolder();
  inDatabase(home, (database) => database.exec('CREATE TABLE addresses (name)'));
  const before = filesIn(home);
  expect(() => new Store(home).remember({ a: 'save' })).toThrow("its tables are not SETscope's");
  expect(filesIn(home)).toEqual(before);
});

test('`store check` and `store recover` say what they found', async () => {
  const home = homeWith(flipped('vto=0.45')(Buffer.from(SOUND)));
  expect((await setscopeIn(home, ['store', 'check'])).status).toBe(2);
  expect((await setscopeIn(home, ['store', 'recover'])).stdout.split('\n')).toEqual([
    'Recovered 0 imported libraries, 2 projects, 2 runs, 1 view and 3 cached measurements.',
    "Lost: library 'tiny'",
    `The damaged file is kept as ${join(home, 'setscope-damaged.db')}.`,
    '',
  ]);
  const before = filesIn(home);
  expect((await setscopeIn(home, ['store', 'recover'])).stdout).toMatch(
    /sound; format 2.*nothing to recover/s,
  );
  expect(filesIn(home)).toEqual(before);
});

test.each([
  ['closed', 'PRAGMA user_version = 99', false],
  ['that keeps a write-ahead log', 'PRAGMA journal_mode = WAL; PRAGMA user_version = 99', false],
  [
    'that was killed with rows in its log',
    'PRAGMA user_version = 99; PRAGMA journal_mode = WAL; DELETE FROM views',
    true,
  ],
  [
    'that was killed with its version in its log',
    'PRAGMA journal_mode = WAL; PRAGMA user_version = 99',
    true,
  ],
])('the database of a newer version %s is refused and left, by recovery too', async (name, sql, isKilled) => {
  const home = fixtureHome();
  const script = `const database = new (require('node:sqlite').DatabaseSync)(${JSON.stringify(databaseIn(home))});
    database.exec(${JSON.stringify(sql)});
    ${isKilled ? "process.kill(process.pid, 'SIGKILL')" : 'database.close()'}`;
  await finished([process.execPath, '-e', script]);
  const before = filesIn(home);
  // To read a log, SQLite must rebuild its index, which holds no data.
  if (name.includes('version in its log')) before['setscope.db-shm'] = expect.any(String);
  const { status, stderr } = await setscopeIn(home, IMPORT);
  expect([status, stderr]).toEqual([
    2,
    expect.stringContaining('a newer SETscope wrote this database: its format is 99'),
  ]);
  expect(() => new Store(home).recover()).toThrow('a newer SETscope');
  expect(filesIn(home)).toEqual(before);
});

test('a window that stays open notices a newer version, a restored backup and a deleted file', async () => {
  const home = fixtureHome();
  const call = callsTo(home);
  const count = async () => (await call('listProjects')).projects.length;
  expect(await count()).toBe(2);
  inDatabase(home, (database) => database.exec('PRAGMA user_version = 3'));
  const before = filesIn(home);
  await expect(call('deleteProject', { project: 1 })).rejects.toThrow('a newer SETscope');
  expect(filesIn(home)).toEqual(before);
  writeFileSync(databaseIn(home), SOUND);
  expect(await count()).toBe(2);
  renameSync(databaseIn(fixtureHome('v1')), databaseIn(home));
  expect(await count()).toBe(0);
  rmSync(databaseIn(home));
  await call('openFile', { file: example('alu.v') });
  expect(rowsIn(home).map((row) => row.split(' ')[0])).toEqual(['projects', 'sources']);
});

test('the journal of a deleted database is not replayed into a new one', async () => {
  const home = homeWith(SOUND);
  const script = `const database = new (require('node:sqlite').DatabaseSync)(${JSON.stringify(databaseIn(home))});
    database.exec("PRAGMA cache_size = 1; BEGIN; DELETE FROM runs; INSERT INTO characterizations VALUES ('x', zeroblob(500000))");
    process.kill(process.pid, 'SIGKILL')`;
  await finished([process.execPath, '-e', script]);
  rmSync(databaseIn(home));
  expect(readFileSync(`${databaseIn(home)}-journal`)[0]).not.toBe(0);
  withStore(home, (store) => store.remember({ a: 'save' }));
  expect(rowsIn(home)).toEqual(['preferences a save']);
});

test('commands that need no store work beside a damaged one', async () => {
  const home = homeWith('This is not a database. '.repeat(20));
  const before = filesIn(home);
  const netlist = example('crc8.bench');
  const { cells, models } = inverterFiles(1);
  const onBuiltInCells = written(
    'one.v',
    'module one (input a, output y); INV_X1 i (.A(a), .Y(y)); endmodule',
  );
  for (const args of [
    ['info', onBuiltInCells],
    ['masking', netlist, '--method', 'epp'],
    ['testability', netlist],
    ['library', 'show', 'ptm45'],
    ['library', 'preview', '--cells', ...cells, '--models', ...models],
  ]) {
    const { status, stderr } = await setscopeIn(home, args);
    expect(status, stderr).toBe(0);
  }
  expect(filesIn(home)).toEqual(before);
});
