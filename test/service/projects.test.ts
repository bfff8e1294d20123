import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { newFolder, written } from '../support/files.ts';
import { ROOT } from '../support/needs.ts';
import { callsTo, elsewhere, importTiny } from '../support/service.ts';
import { TINY_CELLS, TINY_NETLIST } from '../support/tiny-library.ts';

const call = callsTo();
const ONE = 'INPUT(a)\nOUTPUT(y)\ny = NOT(a)';
const TWO = 'INPUT(a)\nOUTPUT(y)\nx = NOT(a)\ny = NOT(x)';
const choices = { method: 'descriptor', settings: { clockPs: 500 } };

test('a project notices its file changing and going, and each run keeps its own netlist', async () => {
  const file = written('changing.bench', ONE);
  const { id: project } = await call('openFile', { file });
  await call('updateProject', { project, choices });
  const first = await call('runProject', { project });
  expect(first.result).toEqual(await call('analyze', { netlist: file, ...choices }));

  writeFileSync(file, TWO);
  expect(await callsTo()('openFile', { file })).toMatchObject({ id: project, file: 'changed', choices });
  const second = await call('runProject', { project });
  expect((await call('openProject', { project })).file).toBe('same');
  rmSync(file);
  expect((await call('openProject', { project })).file).toBe('missing');
  expect((await call('runProject', { project })).result.fit).toBe(second.result.fit);
  const gatesOf = async ({ request }) => (await call('drawCone', { ...request, gate: 'y' })).gates.length;
  expect([await gatesOf(first), await gatesOf(second)]).toEqual([1, 2]);

  const { gates, differences } = await call('compareRuns', { before: first.id, after: second.id });
  const fitOf = ({ result }, name) => result.gates.find((gate) => gate.name === name)?.fit ?? null;
  expect(gates.map(({ name, before, after }) => [name, before, after]).sort()).toEqual(
    ['x', 'y'].map((name) => [name, fitOf(first, name), fitOf(second, name)]),
  );
  expect(differences.map(({ what }) => what)).toEqual(['Netlist']);
});

test('a copy is independent of its original, and names are text', async () => {
  const name = `a'; DROP TABLE projects; --`;
  const { id: project } = await call('openFile', { file: written('x.bench', ONE), name });
  await call('updateProject', { project, choices });
  const { result } = await call('runProject', { project });
  await call('saveView', { project, view: { name, gate: 'y', cursorsPs: [5] } });
  const copy = await call('duplicateProject', { project });
  await expect(call('updateProject', { project: copy.id, name })).rejects.toThrow(
    /there is a project .* already/,
  );
  await call('deleteProject', { project });
  await expect(call('openProject', { project })).rejects.toThrow(/no project/);
  expect(copy).toMatchObject({ name: `${name} (2)`, views: [{ name, gate: 'y', cursorsPs: [5] }] });
  const run = await call('openRun', { run: copy.runs[0].id });
  expect(run.result).toEqual(result);
  expect((await call('info', run.request)).gates).toBe(1);
});

test(
  "an export opens on another machine with its library, and replaces nothing of that machine's",
  { tags: 'slow' },
  async () => {
    const here = elsewhere();
    const there = elsewhere();
    await importTiny(here);
    const file = written('pair.v', TINY_NETLIST);
    const { id: project } = await here('openFile', { file });
    await here('updateProject', { project, choices });
    const { result } = await here('runProject', { project });
    const { text } = await here('exportProject', { project });
    expect(text).not.toContain(file);

    await importTiny(there, 'tiny', TINY_CELLS.replace('w=1u', 'w=2u'));
    const opened = await there('openFile', {
      file: 'pair.setscope',
      base64: Buffer.from(text).toString('base64'),
    });
    const run = await there('openRun', { run: opened.runs[0].id });
    expect([opened.file, run.libraryChanged, run.result]).toEqual([
      'unlinked',
      false,
      { ...result, library: 'tiny (2)', warnings: [expect.stringMatching(/^pair.v: using library/)] },
    ]);
    expect((await there('runProject', { project: opened.id })).result.fit).toBe(result.fit);

    await there('renameLibrary', { name: 'tiny (2)', newName: 'theirs' });
    expect(await there('openRun', { run: run.id })).toMatchObject({
      request: { library: 'theirs' },
      libraryChanged: false,
    });
    expect(
      (await there('listLibraries')).libraries.slice(4).map(({ name, projects }) => [name, projects]),
    ).toEqual([
      ['theirs', ['pair']],
      ['tiny', []],
    ]);
    await there('removeLibrary', { name: 'theirs' });
    expect((await there('openRun', { run: run.id })).libraryChanged).toBe(true);
  },
);

const fixture = join(ROOT, 'test', 'fixtures', 'pair-v1.setscope');

test('a project of format version 1 opens whole', async () => {
  const there = elsewhere();
  const project = await there('openFile', { file: fixture });
  expect(project).toMatchObject({
    name: 'pair',
    choices: { settings: { clockPs: 500 } },
    views: [{ gate: 'first' }],
  });
  const { request, result, libraryChanged } = await there('openRun', { run: project.runs[0].id });
  expect([result.gates.length, (await there('info', request)).gates, libraryChanged]).toEqual([2, 2, false]);
});

test.each([
  ['cut short', (text) => text.slice(0, 500), /damaged or cut short/],
  ['that is empty', () => '', /damaged or cut short/],
  ['from a newer version', (text) => text.replace('"version":1', '"version":2'), /a newer SETscope/],
  ['of another kind', () => '{"clockPs": 5}', /not an exported project/],
  [
    'with a command in a model card',
    (text) => text.replace('level=1', 'level=1\\\\n.control'),
    /damaged at libraries/,
  ],
  ['without its netlist', (text) => text.replace('"source":0', '"source":7'), /a netlist is missing/],
])('an export %s is refused, and nothing of it is stored', async (_, spoil, message) => {
  const there = elsewhere();
  const file = written('x.setscope', spoil(readFileSync(fixture, 'utf8')));
  await expect(there('openFile', { file })).rejects.toThrow(message);
  expect([(await there('listProjects')).projects, (await there('listLibraries')).libraries.length]).toEqual([
    [],
    4,
  ]);
});

test('a database of version 1 gains projects and keeps its libraries', async () => {
  const home = newFolder();
  await importTiny(callsTo(home));
  const database = new Database(join(home, 'setscope.db'));
  for (const table of ['views', 'runs', 'projects', 'sources', 'preferences', 'cell_records'])
    database.exec(`DROP TABLE ${table}`);
  database.pragma('user_version = 1');
  database.close();
  const later = callsTo(home);
  const { netlist, source } = await later('openFile', { file: written('pair.v', TINY_NETLIST) });
  expect((await later('info', { netlist, source })).library).toBe('tiny');
});
