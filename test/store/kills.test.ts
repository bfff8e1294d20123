/** Real processes die by SIGKILL inside a system call that writes the store; kill-at-write.c picks the call. */
// @module-tag slow
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { Random } from '../../electron/engine/base/random.ts';
import { Service } from '../../electron/service/service.ts';
import { newFolder, written } from '../support/files.ts';
import { lacksTool, ROOT } from '../support/needs.ts';
import {
  databaseIn,
  filesIn,
  finished,
  fixtureBytes,
  fixtureHome,
  FIXTURES,
  hashOf,
  homeWith,
  importArgs,
  inverterFiles,
  rowsIn,
  SETSCOPE,
  storeScript,
  withStore,
} from './homes.ts';

const SEED = Number(process.env.SETSCOPE_TEST_SEED ?? 1);
const NEVER = 0;

let preload;
const killing = (home, at) => ({
  SETSCOPE_HOME: home,
  LD_PRELOAD: preload,
  KILL_FOLDER: home,
  KILL_AT: String(at),
});
const writesIn = (stderr) => stderr.match(/(?<=^write \d+: ).*/gm) ?? [];
const copyOf = (home) => homeWith(readFileSync(databaseIn(home)));

async function inService(home, work) {
  const service = new Service(home);
  try {
    return await work((name, request = {}) => service.call(name, request));
  } finally {
    service.close();
  }
}

/** The desktop app's service process does these calls in turn. Each step makes its call from the results so far. */
async function asDesktop(home, at, steps) {
  const child = fork(join(ROOT, 'dist/node/service/child.js'), {
    env: { ...process.env, ...killing(home, at) },
    execArgv: [],
    silent: true,
  });
  const outcome = { results: [], progress: [], stderr: '' };
  child.stderr.on('data', (text) => (outcome.stderr += text));
  const next = () => {
    const id = outcome.results.length;
    if (id === steps.length) return child.kill();
    const [call, request] = steps[id](outcome.results);
    // It may have died by now.
    child.send({ id, call, request }, () => undefined);
  };
  child.on('message', ({ progress, result, failure }) => {
    if (progress) return outcome.progress.push(progress);
    if (failure) return (outcome.failure = failure) && child.kill();
    outcome.results.push(result);
    next();
  });
  next();
  const [, signal] = await once(child, 'close');
  expect(outcome.failure).toBeUndefined();
  return { ...outcome, signal };
}

/**
 * Plays rounds until `wanted` have ended in a kill. The first is not killed, and shows how many writes there are to
 * choose from. Returns how many kills left a half-written database file.
 */
async function killRounds(wanted, stream, play) {
  const random = new Random(SEED, stream);
  let killCount = 0;
  let tornCount = 0;
  let writeCount = 0;
  for (let round = 0; killCount < wanted; round++) {
    expect(round).toBeLessThan(3 * wanted);
    const at = round === 0 ? NEVER : 1 + Math.floor(random.uniform() * writeCount);
    const { home, signal, stderr, verify } = await play(round, at);
    const writes = writesIn(stderr);
    const left = filesIn(home);
    // The product is the first to open it, and has to undo what was half written.
    await inService(home, (call) => call('checkStore'));
    if (signal === 'SIGKILL') {
      killCount++;
      expect(writes).toHaveLength(at);
      // A journal shows a transaction under way. Only the folder's last sync comes after it.
      if (writes.at(-1) !== 'fsync .') expect(left).toHaveProperty(['setscope.db-journal']);
      if (left['setscope.db'] !== filesIn(home)['setscope.db']) tornCount++;
    } else {
      writeCount = writes.length;
    }
    await verify();
  }
  return tornCount;
}

function importing() {
  const home = fixtureHome();
  const files = inverterFiles(100);
  const reported = new Map();
  return async (round, at) => {
    // Some replace a library, and some add one.
    const name = `lib${round % 7}`;
    const vdd = 1 + round / 100;
    const before = rowsIn(home);
    const outcome = await finished([...SETSCOPE, ...importArgs(name, files, vdd)], killing(home, at));
    const verify = () => {
      const found = withStore(home, (store) => store.findLibrary(name)?.read());
      if (outcome.signal === null) expect(outcome.stdout).toContain(`Imported 100 cells as ${name}.`);
      if (outcome.signal === null || found?.vdd === vdd) {
        expect([found.vdd, found.subcircuits.length]).toEqual([vdd, 100]);
        reported.set(name, vdd);
        const others = (rows) => rows.filter((row) => !row.startsWith(`libraries ${name} `));
        expect(others(rowsIn(home))).toEqual(others(before));
      } else {
        expect(rowsIn(home)).toEqual(before);
      }
      expect(withStore(home, (store) => store.listLibraries())).toEqual(
        expect.arrayContaining([...reported].map(([name, vdd]) => ({ name, vdd }))),
      );
    };
    return { home, ...outcome, verify };
  };
}

/** Each round starts from `measured`, whose transistors are cached, and measures the cells' pulses at a new corner. */
function characterizing(measured) {
  const request = { name: 'inverters', settings: { tauPs: 30 }, threads: 1 };
  const before = rowsIn(measured);
  let whole;
  return async (round, at) => {
    const home = copyOf(measured);
    const outcome = await asDesktop(home, at, [() => ['characterizeCorner', request]]);
    const verify = async () => {
      const rows = rowsIn(home);
      whole ??= rows;
      expect(rows).toEqual(expect.arrayContaining(before));
      expect(whole).toEqual(expect.arrayContaining(rows));
      const reported = outcome.progress.map(({ cell }) => cell).filter((cell) => cell.status === 'cached');
      if (round === 0) expect(reported).toHaveLength(2);
      const { cells } = await inService(home, (call) => call('cornerStatus', request));
      expect(cells).toEqual(expect.arrayContaining(reported));
    };
    return { home, ...outcome, verify };
  };
}

const CHAIN =
  'module m (input a, output y); wire n; not1 p (.in(a), .out(n)); not2 q (.in(n), .out(y)); endmodule';

/** The store must equal a twin that was never killed: after the calls that were answered, or after one more. */
function saving(measured) {
  const home = copyOf(measured);
  return async (round, at) => {
    const netlist = written('chain.v', `${`// Round ${round}\n`.repeat(2000)}${CHAIN}`);
    const choices = { library: 'inverters', method: 'descriptor' };
    const steps = [
      () => ['openFile', { file: netlist }],
      ([own]) => ['updateProject', { project: own.id, name: `own ${round}`, choices }],
      ([own]) => ['saveView', { project: own.id, view: { name: 'first', gate: 'p' } }],
      () => ['openFile', { file: join(FIXTURES, 'v2-flows.setscope'), name: `adopted ${round}` }],
      (results) => ['duplicateProject', { project: results[3].id }],
      () => ['renameLibrary', { name: 'tiny', newName: `tiny ${round}` }],
      (results) => ['deleteProject', { project: results[3].id }],
      ([own]) => ['runProject', { project: own.id, threads: 1 }],
    ];
    const twin = copyOf(home);
    const outcome = await asDesktop(home, at, steps);
    const verify = () =>
      inService(twin, async (call) => {
        const results = [];
        const states = [rowsIn(twin)];
        for (const step of steps.slice(0, outcome.results.length + 1)) {
          results.push(await call(...step(results)));
          states.push(rowsIn(twin));
          expect(states.at(-1)).not.toEqual(states.at(-2));
        }
        expect(states.slice(outcome.results.length)).toContainEqual(rowsIn(home));
      });
    return { home, ...outcome, verify };
  };
}

/** Kills the program in each of its writes in turn, each time in a new folder. Returns how many there are. */
async function atEveryWrite(newHome, program, verify) {
  for (let at = 1; ; at++) {
    const home = newHome();
    const { status, signal, stderr } = await finished(program(home), killing(home, at));
    if (signal !== 'SIGKILL') expect(status, stderr).toBe(0);
    await verify(home, signal === 'SIGKILL');
    if (signal !== 'SIGKILL') return at - 1;
  }
}

describe.skipIf(process.platform !== 'linux' || lacksTool('cc'))('SIGKILL inside a write', () => {
  beforeAll(() => {
    preload = join(newFolder(), 'kill-at-write.so');
    execFileSync('cc', [
      '-shared',
      '-fPIC',
      '-o',
      preload,
      join(import.meta.dirname, 'kill-at-write.c'),
      '-ldl',
    ]);
  });

  test(
    '100 times in import, characterization and saving: the database opens, and holds all that was reported',
    { timeout: 900_000 },
    async ({ annotate }) => {
      const measured = newFolder();
      const imports = killRounds(45, 0, importing());
      const others = inService(measured, async (call) => {
        await call('importLibrary', { name: 'inverters', vdd: 1.8, ...inverterFiles(2) });
        await call('characterizeCorner', { name: 'inverters', threads: 1 });
        await call('analyze', { netlist: written('chain.v', CHAIN), method: 'descriptor', threads: 1 });
      }).then(() =>
        Promise.all([killRounds(15, 1, characterizing(measured)), killRounds(40, 2, saving(measured))]),
      );
      const torn = (await Promise.all([imports, others])).flat();
      await annotate(`${torn.join(', ')} of the 45, 15 and 40 kills left the file half written`);
      for (const count of torn) expect(count).toBeGreaterThan(0);
    },
  );

  test('at each write of the first save: the database opens, and the next save clears up', async () => {
    const count = await atEveryWrite(
      newFolder,
      () => storeScript("store.remember({ first: 'kept' })"),
      (home, wasKilled) => {
        const { first } = withStore(home, (store) => store.remember({ second: 'too' }));
        expect(wasKilled ? [undefined, 'kept'] : ['kept']).toContain(first);
        expect(readdirSync(home)).toEqual(['setscope.db']);
      },
    );
    expect(count).toBeGreaterThan(10);
  });

  test('at each write of a migration: all is there, and each backup is the old file', async () => {
    const rows = rowsIn(fixtureHome('v1'));
    const hash = hashOf(fixtureBytes('v1'));
    const count = await atEveryWrite(
      () => fixtureHome('v1'),
      () => storeScript('store.listLibraries()'),
      (home) => {
        expect(withStore(home, (store) => store.remember({ migrated: 'yes' }))).toEqual({ migrated: 'yes' });
        expect(rowsIn(home)).toEqual([...rows, 'preferences migrated yes']);
        const backups = Object.entries(filesIn(home)).filter(([name]) => name !== 'setscope.db');
        expect(backups.length).toBeGreaterThan(0);
        for (const backup of backups)
          expect(backup).toEqual([expect.stringMatching(/^setscope-v1-backup/), hash]);
      },
    );
    expect(count).toBeGreaterThan(20);
  });

  test('at each write of a recovery: the damaged file is never lost, and another try finishes', async () => {
    const rows = rowsIn(fixtureHome());
    const damaged = fixtureBytes('v2-sealed').fill(0, 0, 16);
    const count = await atEveryWrite(
      () => homeWith(damaged),
      () => storeScript('store.recover()'),
      (home) => {
        withStore(home, (store) => store.recover());
        expect(rowsIn(home)).toEqual(rows);
        expect(filesIn(home)['setscope-damaged.db']).toBe(hashOf(damaged));
        expect(readdirSync(home).filter((name) => !name.endsWith('.db'))).toEqual([]);
      },
    );
    expect(count).toBeGreaterThan(10);
  });

  test('at each write of an export: the file is the old one or the new one, and the next export clears up', async () => {
    const home = fixtureHome();
    const whole = readFileSync(join(FIXTURES, 'v2-sealed.setscope-library'), 'utf8');
    const folder = newFolder();
    const file = written('tiny.setscope-library', 'old', folder);
    const program = () => ['env', `SETSCOPE_HOME=${home}`, ...SETSCOPE, 'library', 'export', 'tiny', file];
    const seen = [];
    await atEveryWrite(
      () => folder,
      program,
      () => seen.push(readFileSync(file, 'utf8')),
    );
    expect([...new Set(seen)]).toEqual(['old', whole]);
    expect(readdirSync(folder)).toEqual(['tiny.setscope-library']);
  });
});
