/** Data folders for the store's tests, and ways to see that one has not changed. */
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { gunzipSync } from 'node:zlib';
import { Store } from '../../electron/store/store.ts';
import { LAUNCHER } from '../support/command.ts';
import { newFolder, written } from '../support/files.ts';
import { ROOT } from '../support/needs.ts';
import { TINY_CELLS, TINY_MODELS } from '../support/tiny-library.ts';

export const FIXTURES = join(ROOT, 'test', 'fixtures', 'stores');
export const databaseIn = (home) => join(home, 'setscope.db');
export const fixtureBytes = (name) => gunzipSync(readFileSync(join(FIXTURES, `${name}.db.gz`)));

export function homeWith(bytes, home = newFolder()) {
  written('setscope.db', bytes, home);
  return home;
}

export const fixtureHome = (name = 'v2-sealed', home = undefined) => homeWith(fixtureBytes(name), home);

export const hashOf = (content) => createHash('sha256').update(content).digest('hex');

/** Every file of a folder, hidden ones too, with the hash of its bytes. */
export const filesIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { withFileTypes: true }).map((entry) => [
      entry.name,
      entry.isFile() ? hashOf(readFileSync(join(folder, entry.name))) : 'no plain file',
    ]),
  );

export function withStore(home, work) {
  const store = new Store(home);
  try {
    return work(store);
  } finally {
    store.close();
  }
}

/** Through Node's own build of SQLite, not the store's. */
export function inDatabase(home, work) {
  const database = new DatabaseSync(databaseIn(home), { timeout: 60_000 });
  try {
    return work(database);
  } finally {
    database.close();
  }
}

const CLOCK_COLUMNS = ['openedAt', 'createdAt', 'seconds'];

/** Every row in short, without its times. It throws if SQLite finds a fault. */
export function rowsIn(home) {
  if (!existsSync(databaseIn(home))) return [];
  return inDatabase(home, (database) => {
    const faults = database.prepare('PRAGMA integrity_check').get().integrity_check;
    if (faults !== 'ok') throw new Error(faults);
    const short = (value) => (value?.length > 70 ? hashOf(value) : value);
    const lineOf = (row) =>
      Object.keys(row).flatMap((column) =>
        CLOCK_COLUMNS.includes(column) ? [] : String(short(row[column])),
      );
    return database
      .prepare("SELECT name FROM sqlite_schema WHERE type = 'table' AND name != 'sqlite_sequence'")
      .all()
      .flatMap(({ name }) =>
        database
          .prepare(`SELECT * FROM ${name}`)
          .all()
          .map((row) => [name, ...lineOf(row)].join(' ')),
      )
      .sort();
  });
}

/** Runs a program to its end. */
export async function finished([program, ...args], env = {}) {
  const child = spawn(program, args, { env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) child[name].on('data', (text) => (output[name] += text));
  const [status, signal] = await once(child, 'close');
  return { status, signal, ...output };
}

export const SETSCOPE = [process.execPath, LAUNCHER];

/** `prefix` is a program that runs the command under some constraint. */
export const setscopeIn = (home, args, prefix = []) =>
  finished([...prefix, ...SETSCOPE, ...args], { SETSCOPE_HOME: home });

/** A script on the store alone, which starts much sooner than a command. It has `store`. */
export const storeScript = (code) => [
  process.execPath,
  '--input-type=module',
  '-e',
  `import { Store } from ${JSON.stringify(join(ROOT, 'electron/store/store.ts'))};
   const store = new Store(process.env.SETSCOPE_HOME);
   ${code}`,
];

/** So many inverters that all have the same transistors. */
export const inverterFiles = (count) => ({
  cells: [
    written(
      'cells.sp',
      Array.from({ length: count }, (_, i) =>
        TINY_CELLS.slice(0, TINY_CELLS.indexOf('.subckt nand2')).replace('not1', `not${i + 1}`),
      ).join(''),
    ),
  ],
  models: [written('models.sp', TINY_MODELS)],
});

export const importArgs = (name, { cells, models }, vdd = 1.8) => [
  'library',
  'import',
  name,
  '--vdd',
  String(vdd),
  '--cells',
  ...cells,
  '--models',
  ...models,
];
