/**
 * Makes a fixture with the code of any commit: `node test/store/make-fixture.ts CHECKOUT NAME FOLDER`. It writes the
 * database, that code's own answers about it, and its export files. FOLDER gets the designs; its path is stored.
 */
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { newFolder, written } from '../support/files.ts';
import { FLOW, TINY_LIBERTY } from '../support/flow.ts';
import { TINY_CELLS, TINY_MODELS, TINY_NETLIST } from '../support/tiny-library.ts';

const [checkout, name, designs] = process.argv.slice(2);
const { CALLS } = await import(resolve(checkout, 'electron/api/contract.ts'));
const { Service } = await import(resolve(checkout, 'electron/service/service.ts'));
const { Store } = await import(resolve(checkout, 'electron/store/store.ts'));
const home = newFolder();
const service = new Service(home);
const call = (callName, request = {}) => service.call(callName, request);
const output = (extension, content) =>
  writeFileSync(join(import.meta.dirname, '..', 'fixtures', 'stores', `${name}.${extension}`), content);

const answers = [];
async function record(callName, request, keys) {
  const result = await call(callName, request);
  answers.push([callName, request, Object.fromEntries(keys.map((key) => [key, result[key]]))]);
  return result;
}

const cells = {
  vdd: 1.8,
  cells: [written('c.sp', TINY_CELLS, designs)],
  models: [written('m.sp', TINY_MODELS, designs)],
};
const readsFlows = 'timing' in CALLS;
await call('importLibrary', {
  name: 'tiny',
  ...cells,
  ...(readsFlows && { liberty: written('tiny.lib', TINY_LIBERTY, designs) }),
});
await call('characterize', { name: 'tiny', cells: ['not1'] });
await record('showLibrary', { name: 'tiny' }, ['name', 'cells']);

if ('openFile' in CALLS) {
  const netlist = written('pair.v', TINY_NETLIST, designs);
  const { id: project } = await call('openFile', { file: netlist });
  const choices = { library: 'tiny', method: 'descriptor', settings: { clockPs: 500 } };
  await call('updateProject', { project, choices });
  await call('runProject', { project });
  written('pair.v', `// The second version\n${TINY_NETLIST}`, designs);
  const flow = readsFlows && { sdc: written('pair.sdc', 'set_load 0.004 [all_outputs]\n', designs) };
  await call('updateProject', { project, choices: { ...choices, ...flow, method: 'auto', precision: 0.2 } });
  await call('runProject', { project });
  await call('saveView', { project, view: { name: 'the nand', gate: 'first', cursorsPs: [10, 20] } });
  await call('openFile', { file: 'chip.v', base64: btoa(FLOW.v) });
  await call('remember', { preferences: { panes: '[30,70]' } });

  await record('remember', { preferences: {} }, ['preferences']);
  for (const { id } of (await record('listProjects', {}, ['projects'])).projects) {
    const keys = ['name', 'netlist', 'source', 'choices', 'runs', 'views'];
    for (const run of (await record('showProject', { project: id }, keys)).runs)
      await record('openRun', { run: run.id }, ['choices', 'result', 'libraryChanged']);
  }
  output('setscope', (await call('exportProject', { project })).text);
  output('setscope-library', (await call('exportLibrary', { name: 'tiny' })).text);
}
service.close();

const file = join(home, 'setscope.db');
// A fixture must be small, and all cached measurements have one layout.
const database = new Database(file).exec('DELETE FROM characterizations WHERE length(tables) > 1000; VACUUM');
const keys = database.prepare('SELECT key FROM characterizations').pluck().all();
const store = new Store(home);
const plain = (tables) =>
  Object.entries(tables).map(([table, values]) => [table, Array.from(values, String)]);
const cached = Object.fromEntries(keys.map((key) => [key, plain(store.get(key))]));
output('json', `${JSON.stringify({ answers, cached })}\n`);
output('db.gz', gzipSync(readFileSync(file), { level: 9 }));
rmSync(home, { recursive: true });
