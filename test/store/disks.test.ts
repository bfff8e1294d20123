// @module-tag slow
import { chmodSync, lstatSync, mkdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { newFolder, written } from '../support/files.ts';
import { example, lacksTool } from '../support/needs.ts';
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
  setscopeIn,
  storeScript,
} from './homes.ts';
import { canDropRoot, canMount, smallDisk, UNPRIVILEGED } from './small-disk.ts';

const IMPORT = importArgs('more', inverterFiles(200));
const FULL = 'nothing can be saved: the disk is full. The database is left as it was. Free some space';

async function newDisk(options) {
  const disk = await smallDisk(options);
  onTestFinished(() => void disk.remove());
  return { ...disk, setscope: (...args) => setscopeIn(disk.folder, args, disk.enter) };
}

/** Exit status 2, one line that names the file and the cause, and no byte changed in the folder. */
async function expectRefusal(folder, run, file, cause) {
  const before = filesIn(folder);
  const { status, stderr } = await run();
  const lines = stderr
    .trimEnd()
    .split('\n')
    .filter((line) => !line.endsWith('...'));
  expect([status, lines]).toEqual([2, [expect.stringContaining(`${file}: ${cause}`)]]);
  expect(filesIn(folder)).toEqual(before);
}

const jsonOn = async (disk, ...args) => JSON.parse((await disk.setscope(...args, '--json')).stdout);

const refusedOn = (disk, args, cause) =>
  expectRefusal(disk.seen, () => disk.setscope(...args), databaseIn(disk.folder), cause);

describe.skipIf(!canMount)('on a disk of its own', () => {
  test('when it is full, saves are refused and reads go on; with space again, so do saves', async () => {
    const disk = await newDisk();
    fixtureHome(undefined, disk.seen);
    disk.fill();
    await refusedOn(disk, IMPORT, FULL);
    await refusedOn(disk, ['project', 'open', example('alu.v')], FULL);
    await refusedOn(disk, ['project', 'delete', 'pair'], FULL);
    expect((await jsonOn(disk, 'project', 'show', 'pair')).views).toMatchObject([{ name: 'the nand' }]);
    // There is room for a cell's status, and the full disk must not be noted as that cell's failure.
    disk.fill(40);
    const { status, stderr } = await disk.setscope(
      'library',
      'characterize',
      'tiny',
      'not1',
      '--threads',
      '1',
    );
    expect([status, stderr]).toEqual([2, expect.stringContaining(FULL)]);
    disk.free();
    const { cells } = await jsonOn(disk, 'library', 'status', 'tiny');
    expect(cells.map((cell) => cell.status)).not.toContain('failed');
    expect((await disk.setscope(...IMPORT)).status).toBe(0);
  });

  test.each([
    ['a save', fixtureBytes('v2-sealed'), "store.put('key', { table: new Float32Array(10000) })", 8],
    ['a migration', fixtureBytes('v1'), 'store.listLibraries()', 8],
    ['a recovery', fixtureBytes('v2-sealed').fill(0, 0, 16), 'store.recover()', 20],
  ])('%s changes no byte and leaves no file, wherever the space runs out', async (_, bytes, code, stepKb) => {
    const disk = await newDisk();
    homeWith(bytes, disk.seen);
    let refusals = 0;
    for (; ; refusals++) {
      disk.fill(refusals * stepKb);
      const before = filesIn(disk.seen);
      const { status, stderr } = await finished([...disk.enter, ...storeScript(code)], {
        SETSCOPE_HOME: disk.folder,
      });
      if (status === 0) break;
      expect(stderr).toContain(FULL);
      expect(filesIn(disk.seen)).toEqual(before);
    }
    expect(refusals).toBeGreaterThan(4);
  });

  test('a first save on a full disk leaves no database', async () => {
    const disk = await newDisk();
    disk.fill(8);
    await refusedOn(disk, IMPORT, FULL);
  });

  test('a disk that has space but can hold no more files counts as full', async () => {
    const disk = await newDisk('size=2m,nr_inodes=2');
    fixtureHome(undefined, disk.seen);
    await refusedOn(disk, IMPORT, FULL);
  });

  test('an output that does not fit leaves the old file whole', async () => {
    const disk = await newDisk();
    const home = fixtureHome();
    const [exported, report] = ['pair.setscope', 'pair.html'].map((name) => {
      written(name, 'old', disk.seen);
      return join(disk.folder, name);
    });
    // The first bytes do fit.
    disk.fill(4);
    for (const [args, file] of [
      [['project', 'export', 'pair', exported], exported],
      [['library', 'export', 'ptm45', exported], exported],
      [['project', 'report', '1', '--report', report], report],
    ])
      await expectRefusal(
        disk.seen,
        () => setscopeIn(home, args, disk.enter),
        file,
        'it cannot be written: the disk is full',
      );
    // The file's last page has room for the start of the text.
    written('out.json', ' '.repeat(4000), disk.seen);
    const redirected = [...disk.enter, 'sh', '-c', 'exec "$@" >> "$0"', join(disk.folder, 'out.json')];
    expect(await setscopeIn(home, ['library', 'show', 'ptm45', '--json'], redirected)).toMatchObject({
      status: 2,
      stderr: 'standard output: it cannot be written: the disk is full\n',
    });
  });

  test('when it is read-only, saves and migrations are refused, and reads go on', async () => {
    const disk = await newDisk();
    const old = await newDisk();
    const empty = await newDisk();
    fixtureHome(undefined, disk.seen);
    fixtureHome('v1', old.seen);
    for (const each of [disk, old, empty]) each.remount('ro');
    const cause = 'nothing can be saved: the disk is read-only';
    await refusedOn(disk, IMPORT, cause);
    await refusedOn(old, ['library', 'list'], cause);
    await refusedOn(empty, IMPORT, cause);
    expect((await disk.setscope('project', 'report', '2')).status).toBe(0);
    expect((await jsonOn(empty, 'library', 'list')).libraries.map(({ name }) => name)).toContain('ptm45');
  });
});

describe.skipIf(!canDropRoot)('without permission', () => {
  const DENIED = 'permission denied; it or its folder is read-only';

  test.each([
    ['folder', (home) => home, 0o555, `nothing can be saved: ${DENIED}`],
    ['file', databaseIn, 0o444, `nothing can be saved: ${DENIED}`],
  ])('a read-only %s refuses saves, and its projects still open', async (_, pathOf, mode, cause) => {
    const home = fixtureHome();
    const netlist = example('alu.v');
    await setscopeIn(home, ['project', 'open', netlist]);
    chmodSync(pathOf(home), mode);
    onTestFinished(() => chmodSync(home, 0o755));
    await expectRefusal(home, () => setscopeIn(home, IMPORT, UNPRIVILEGED), databaseIn(home), cause);
    await expectRefusal(
      home,
      () => setscopeIn(home, ['project', 'run', 'alu'], UNPRIVILEGED),
      databaseIn(home),
      cause,
    );
    expect(await setscopeIn(home, ['project', 'open', netlist], UNPRIVILEGED)).toMatchObject({
      status: 0,
      stderr: '',
    });
  });

  test('a data folder that cannot be made, and outputs in a read-only folder, are refused before any work', async () => {
    const folder = newFolder();
    const home = join(folder, 'home');
    const report = written('fit.csv', 'old', folder);
    chmodSync(folder, 0o555);
    onTestFinished(() => chmodSync(folder, 0o755));
    await expectRefusal(
      folder,
      () => setscopeIn(home, IMPORT, UNPRIVILEGED),
      databaseIn(home),
      `nothing can be saved: ${DENIED}`,
    );
    const analyze = () => setscopeIn(home, ['analyze', example('alu.v'), '--report', report], UNPRIVILEGED);
    await expectRefusal(folder, analyze, report, `it cannot be written: ${DENIED}`);
  });
});

test.skipIf(lacksTool('prlimit'))('a limit on file size is named, and changes nothing', async () => {
  const home = fixtureHome();
  const empty = newFolder();
  const limited = (bytes) => ['prlimit', `--fsize=${bytes}`];
  const justEnough = limited(statSync(databaseIn(home)).size + 8192);
  await expectRefusal(
    home,
    () => setscopeIn(home, IMPORT, justEnough),
    databaseIn(home),
    'nothing can be saved: the disk is failing, or a quota or size limit',
  );
  await expectRefusal(
    empty,
    () => setscopeIn(empty, IMPORT, limited(4096)),
    databaseIn(empty),
    'nothing can be saved: it would pass the limit on file size',
  );
});

test('a file in the place of the data folder, or a folder in that of the database, is named', async () => {
  const folder = newFolder();
  const home = newFolder();
  const file = written('home', 'mine', folder);
  mkdirSync(databaseIn(home));
  await expectRefusal(
    folder,
    () => setscopeIn(file, IMPORT),
    databaseIn(file),
    'a file stands where its folder should be',
  );
  await expectRefusal(
    home,
    () => setscopeIn(home, IMPORT),
    databaseIn(home),
    'it cannot be used: this is a folder',
  );
});

test('an output goes through a link, keeps the permissions, and replaces neither the database nor the netlist', async () => {
  const home = fixtureHome();
  const folder = newFolder();
  const target = written('target', 'old', folder);
  const link = join(folder, 'link');
  chmodSync(target, 0o640);
  symlinkSync(target, link);
  await setscopeIn(home, ['library', 'export', 'tiny', link]);
  expect(filesIn(folder).target).toBe(hashOf(readFileSync(join(FIXTURES, 'v2-sealed.setscope-library'))));
  expect([lstatSync(link).isSymbolicLink(), statSync(target).mode & 0o777]).toEqual([true, 0o640]);

  const netlist = written('own.v', readFileSync(example('alu.v')), folder);
  await setscopeIn(home, ['project', 'open', netlist]);
  const exportTo = (file) => () => setscopeIn(home, ['project', 'export', 'own', file]);
  await expectRefusal(folder, exportTo(netlist), netlist, 'this is an input');
  await expectRefusal(home, exportTo(databaseIn(home)), databaseIn(home), 'this is the database');
  expect(rowsIn(home).filter((row) => row.startsWith('projects'))).toHaveLength(3);
});
