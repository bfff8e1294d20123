/** On the real Slurm that `.ci/slurm` starts, never on the user's own. Tasks are held until a test has set its scene. */
// @module-tag slow
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, renameSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { newFolder, written } from '../support/files.ts';
import { lacks } from '../support/needs.ts';
import { callsTo, importTiny } from '../support/service.ts';
import { started } from '../support/started-command.ts';
import { TINY_NETLIST } from '../support/tiny-library.ts';

const env = { SLURM_CONF: process.env.SETSCOPE_TEST_SLURM };
const lacksSlurm = lacks('the Slurm of .ci/slurm, in SETSCOPE_TEST_SLURM', Boolean(env.SLURM_CONF));

const slurm = (command, ...args) =>
  execFileSync(command, args, { env: { ...process.env, ...env }, encoding: 'utf8' }).trim();
const statesOf = (job) =>
  slurm('squeue', '--noheader', '--array', '--states=all', `--jobs=${job}`, '--format=%T');
const until = (check) => vi.waitFor(check, { timeout: 120_000, interval: 200 });

const LIBRARY = 'tiny "on" $lurm';
const NETLIST = "-it's a `pair` $(of) %j.v";
const call = callsTo();

/** In a folder of its own, whose name needs quoting too. */
function scene() {
  const cwd = join(newFolder(), `a b'c"; $HOME %a`);
  const netlist = written(NETLIST, TINY_NETLIST, cwd);
  const args = ['analyze', '--library', LIBRARY, '--strikes', '600', '--probability', 'a*=30%', '--json'];
  const start = (...more) => started([...args, '--statistics', ...more, '--', NETLIST], { cwd, env });
  const single = () =>
    call('analyze', { netlist, library: LIBRARY, strikes: 600, probabilities: { 'a*': 0.3 } });
  return { cwd, netlist, start, single };
}

const jobOf = async (run, shards) => (await run.says(new RegExp(`Submitted ${shards} as job (\\d+)`)))[1];

describe.skipIf(lacksSlurm).concurrent('--slurm', () => {
  beforeAll(async () => {
    await importTiny(call, LIBRARY);
    await call('characterize', { name: LIBRARY });
  });

  test('submits a task again that is cancelled while it runs, and gives the single run', async () => {
    const { cwd, netlist, start, single } = scene();
    const run = start('--slurm', '3', '--sbatch', '--hold --comment="two words"', '--threads', '2');
    const job = await jobOf(run, 'shards 1-3 of 3');
    expect(slurm('squeue', '--noheader', `--jobs=${job}`, '--format=%k %C')).toBe('two words 2');

    // With a pipe for a netlist, the task cannot end by itself.
    renameSync(netlist, `${netlist}.kept`);
    execFileSync('mkfifo', [netlist]);
    slurm('scontrol', 'release', `${job}_2`);
    await until(() => expect(statesOf(job)).toContain('RUNNING'));
    slurm('scancel', `${job}_2`);
    const again = await jobOf(run, 'shard 2 of 3');
    renameSync(`${netlist}.kept`, netlist);
    slurm('scontrol', 'release', `${job}_1,${job}_3,${again}`);

    const { status, stdout, stderr } = await run.ended;
    expect([status, stderr]).toEqual([0, expect.stringContaining('Lost shard 2 (CANCELLED)')]);
    expect(JSON.parse(stdout)).toEqual(await single());
    expect(readdirSync(cwd)).toEqual([NETLIST]);
  });

  test('gives up at the limit, and says why', async () => {
    const { netlist, start } = scene();
    const run = start('--slurm', '1', '--resubmit', '1', '--sbatch=--hold');
    const job = await jobOf(run, 'shard 1 of 1');
    rmSync(netlist);
    slurm('scontrol', 'release', job);
    slurm('scontrol', 'release', (await run.says(/Lost shard 1 \(FAILED\)[^]*as job (\d+)/))[1]);
    const { status, stderr } = await run.ended;
    expect(status).toBe(2);
    expect(stderr.match(/Submitted/g)).toHaveLength(2);
    expect(stderr).toMatch(/shard 1 of 1 did not finish \(FAILED\).*1\.log ends with: .*\.v: no such file/);
  });

  test('cancels its tasks when interrupted, takes them over after a hang-up, and resumes', async () => {
    const { cwd, start, single } = scene();
    const split = ['--slurm', '3', '--slurm-dir', 'kept'];
    const first = start(...split, '--sbatch=--hold');
    const job = await jobOf(first, 'shards 1-3 of 3');
    first.child.kill('SIGHUP');
    await first.ended;

    const second = start(...split);
    await second.says(/Resuming with 0 of 3 shards done, and 3 in the queue/);
    slurm('scontrol', 'release', `${job}_[1-2]`);
    await second.says(/2 of 3 shards done/);
    second.child.kill('SIGINT');
    expect(await second.ended).toMatchObject({
      status: 130,
      stderr: expect.not.stringContaining('Submitted'),
    });
    expect(statesOf(job).split('\n').sort()).toEqual(['CANCELLED', 'COMPLETED', 'COMPLETED']);
    // The tasks found the library and every measurement in their own data folders.
    expect(readFileSync(join(cwd, 'kept/1.log'), 'utf8')).toMatch(/^Simulating logic[^]*^Wrote/m);
    expect(readFileSync(join(cwd, 'kept/1.log'), 'utf8')).not.toMatch(/Measuring|Fitting|Characterizing/);

    const foreign = await start(...split, '--seed', '2').ended;
    expect(foreign).toMatchObject({ status: 2, stderr: expect.stringContaining('they differ in seed') });

    truncateSync(join(cwd, 'kept/2.shard'), 500);
    const third = await start(...split).ended;
    expect(third.stderr).toContain('Submitted shards 2-3 of 3');
    expect(JSON.parse(third.stdout)).toEqual(await single());
  });

  test('characterizes a library', async () => {
    const args = [
      'library',
      'characterize',
      LIBRARY,
      'not1',
      'nand2',
      '--load-ff',
      '5',
      '--slurm',
      '2',
      '--json',
    ];
    const { stdout } = await started(args, { cwd: newFolder(), env }).ended;
    const single = await call('characterize', { name: LIBRARY, cells: ['not1', 'nand2'], loadFf: 5 });
    expect(JSON.parse(stdout)).toEqual(single);
  });

  test("passes on sbatch's refusal", async () => {
    const { status, stderr } = await scene().start('--slurm', '2', '--sbatch', '-p nowhere').ended;
    expect([status, stderr]).toEqual([2, expect.stringMatching(/sbatch failed: invalid partition.*nowhere/)]);
  });
});
