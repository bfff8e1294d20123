import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newFolder, written } from '../support/files.ts';
import { ROOT } from '../support/needs.ts';
import { callsTo, importTiny } from '../support/service.ts';
import { started } from '../support/started-command.ts';
import { TINY_NETLIST } from '../support/tiny-library.ts';

test(
  'shards that share a cold cache merge to the output, reports and status of analyze',
  { tags: 'slow' },
  async () => {
    const cwd = newFolder();
    const home = newFolder();
    for (const each of [home, undefined]) await importTiny(callsTo(each), 'tiny-split');
    written('pair.v', TINY_NETLIST, cwd);
    const run = (...args) => started(args, { cwd, env: { SETSCOPE_HOME: home } }).ended;
    const analyze = ['analyze', 'pair.v', '--library', 'tiny-split', '--strikes', '700', '--threads', '1'];
    await Promise.all(['1/2', '2/2'].map((place) => run(...analyze, '--shard', place)));
    expect(readdirSync(cwd).sort()).toEqual(['pair-1-of-2.shard', 'pair-2-of-2.shard', 'pair.v']);

    const kinds = ['html', 'csv', 'json'];
    const outputs = (stem) => [
      '--max-fit',
      '1e-9',
      '--plots',
      ...kinds.map((kind) => `--report=${stem}.${kind}`),
    ];
    const [merged, single] = await Promise.all([
      run('merge', '.', ...outputs('merged')),
      // On another cache, so on measurements that were made apart.
      started([...analyze, ...outputs('single')], { cwd }).ended,
    ]);
    expect([merged.status, single.status]).toEqual([1, 1]);
    expect(merged.stdout).toBe(single.stdout);
    const read = (name) => readFileSync(join(cwd, name), 'utf8');
    for (const kind of kinds) expect(read(`merged.${kind}`)).toBe(read(`single.${kind}`));
  },
);

const netlist = written('pair.v', TINY_NETLIST);

test.concurrent.each([
  [['analyze', netlist, '--shard', '0/4'], 'i from 1 to n'],
  [['analyze', netlist, '--shard', '1/4', '--max-fit', '1'], '--max-fit needs all the shards'],
  [['analyze', netlist, '--shard', '1/4', '--output', netlist], 'is never overwritten'],
  [['analyze', netlist, '--resubmit', '1'], '--resubmit goes with --slurm'],
  [['analyze', netlist, '--slurm', '2', '--sbatch', '--time=1\nls'], 'on one line'],
  [['library', 'characterize', 'ptm45', '--slurm', '2'], 'sbatch is not on the PATH'],
  [['merge', join(ROOT, 'test/fixtures/tiny-v1.shard'), '--max-fit', '1'], 'has no FIT'],
])('a slip is refused before any work, case %#', async (args, cause) => {
  const { status, stderr } = await started(args, { env: { PATH: '' } }).ended;
  expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
});
