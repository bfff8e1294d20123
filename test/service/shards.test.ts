import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { range } from '../../electron/engine/base/arrays.ts';
import { readShard, writeShard } from '../../electron/service/shards/shard-file.ts';
import { Store } from '../../electron/store/store.ts';
import { newFolder, written } from '../support/files.ts';
import { example, ROOT } from '../support/needs.ts';
import { callsTo, elsewhere, importTiny } from '../support/service.ts';
import { TINY_CELLS, TINY_NETLIST } from '../support/tiny-library.ts';

const FIXTURES = join(ROOT, 'test/fixtures');
const [FIRST, SECOND] = [1, 2].map((index) => join(FIXTURES, `shards-v1/pair-${index}-of-2.shard`));
const CORNER = join(FIXTURES, 'tiny-v1.shard');

const call = callsTo();
/** It has no library and no cache. */
const merge = (...files) => elsewhere()('mergeShards', { files });

async function shardOf(request, index, count, name = 'analyzeShard') {
  const { fileName, text } = await call(name, { threads: 1, ...request, shard: { index, count } });
  return written(fileName, text);
}

const shardsOf = (request, count) => Promise.all(range(count).map((i) => shardOf(request, i + 1, count)));

async function expectLikeSingle(request, count) {
  const { analysis } = await merge(...(await shardsOf(request, count)).reverse());
  const strikes = request.strikes ?? (analysis.sampledStrikes || 1);
  expect(analysis).toEqual(await call('analyze', { ...request, strikes, threads: 1 }));
  return analysis;
}

describe('an analysis', () => {
  const pair = { netlist: written('pair.v', TINY_NETLIST), library: 'tiny-shards' };
  beforeAll(() => importTiny(call, pair.library));

  test('merges to the single run, flip-flops and studies included', async () => {
    const request = {
      netlist: example('crc8.bench'),
      strikes: 1500,
      seed: 5,
      studies: { flipFlops: { cycles: 2 } },
    };
    // Or each shard would characterize the cells by itself.
    await call('analyze', { netlist: request.netlist, method: 'descriptor' });
    const { fit, flipFlopFit, sampledStrikes, studies } = await expectLikeSingle(request, 3);
    expect(Math.min(fit, flipFlopFit)).toBeGreaterThan(0);
    expect(sampledStrikes).toBeGreaterThanOrEqual(1500);
    expect(studies.flipFlops.cycles).toBe(2);
  });

  test('plans its strikes for a precision, and reaches it', { tags: 'slow' }, async () => {
    const request = { ...pair, method: 'transient', precision: 0.02, supplies: [1.8] };
    const { fit, interval, bySupply, warnings } = await expectLikeSingle(request, 2);
    expect(interval[1] / fit - 1).toBeGreaterThan(0.012);
    expect(interval[1] / fit - 1).toBeLessThanOrEqual(0.02);
    expect(bySupply).toEqual([{ vdd: 1.8, fit, interval }]);
    expect(warnings).toEqual([]);
  });

  test('is the plain run where the pilot is enough', { tags: 'slow' }, async () => {
    const request = { ...pair, precision: 0.5 };
    expect((await merge(...(await shardsOf(request, 2)))).analysis).toEqual(await call('analyze', request));
  });

  test('may have more shards than batches, or nothing to strike', async () => {
    expect((await expectLikeSingle({ ...pair, strikes: 1 }, 3)).sampledStrikes).toBeGreaterThan(0);
    const netlist = written('wire.v', 'module wire_only (input a, output y); assign y = a; endmodule');
    expect(await expectLikeSingle({ ...pair, netlist }, 2)).toMatchObject({ fit: 0, interval: [0, 0] });
  });

  test('takes no shard of other inputs, wherever their files lie', async () => {
    const request = { ...pair, strikes: 100 };
    const first = await shardOf(request, 1, 2);
    const mergeWith = async (change) => merge(first, await shardOf({ ...request, ...change }, 2, 2));
    await mergeWith({ netlist: written('moved.v', TINY_NETLIST.replaceAll('\n', '\r\n')) });
    await expect(mergeWith({ probabilities: { a: 0.1 } })).rejects.toThrow(/they differ in design$/);
    await importTiny(call, 'tiny-more', TINY_CELLS + TINY_CELLS.replace(/not1|nand2|pulldown/g, '$&_too'));
    const netlist = written('pair.v', TINY_NETLIST.replace('.x(a), .y(b)', '.x(b), .y(a)'));
    await expect(
      mergeWith({ netlist, library: 'tiny-more', settings: { clockPs: 900 }, seed: 2 }),
    ).rejects.toThrow(/they differ in design, library, settings and seed$/);
  });

  test('by a method that samples nothing is refused', async () => {
    await expect(shardOf({ ...pair, method: 'bdd' }, 1, 2)).rejects.toThrow('bdd samples no strikes');
    await expect(call('analyze', { ...pair, method: 'descriptor', strikes: 9 })).rejects.toThrow(
      'samples no',
    );
  });
});

test('a characterization merges to the single run, and fills the cache', async () => {
  const fresh = elsewhere();
  const request = { name: 'tiny-corner', cells: ['not1', 'nand2_odd', 'nand2'], loadFf: 4 };
  const broken = TINY_CELLS.replace(/not1|nand2|pulldown/g, '$&_odd').replace(
    'y gnd gnd nfet',
    'y gnd gnd odd',
  );
  const cells = `.model odd nmos level=54 toxe=-1n\n${TINY_CELLS}${broken}`;
  for (const each of [call, fresh]) await importTiny(each, request.name, cells);
  const files = await Promise.all(range(4).map((i) => shardOf(request, i + 1, 4, 'characterizeShard')));
  const single = await call('characterize', request);
  expect(single.cells.map(({ name }) => name)).toEqual(['not1', 'nand2']);
  expect(single.skipped).toEqual([{ cell: 'nand2_odd', reason: expect.stringContaining('ngspice failed') }]);
  expect(await fresh('mergeShards', { files })).toEqual({ characterization: single, warnings: [] });

  const stages = [];
  const onProgress = ({ stage }) => stages.push(stage);
  const again = await fresh('characterize', { ...request, cells: ['not1', 'nand2'] }, { onProgress });
  expect(again.cells).toEqual(single.cells);
  expect((await fresh('cornerStatus', request)).cells[1].status).toBe('failed');
  expect(stages).toEqual([]);
});

describe('shards of format version 1', () => {
  test('merge to what the single run gave when they were made', async () => {
    expect((await merge(join(FIXTURES, 'shards-v1'))).analysis).toMatchObject({
      fit: 5.1534671755360405e-6,
      interval: [4.825025943293953e-6, 5.481908407778128e-6].map((fit) => expect.closeTo(fit, 9)),
      gates: [{ name: 'first', cell: 'nand2' }, { name: 'second' }],
      sampledStrikes: 1024,
    });
  });

  test('give their measurements to the cache', async () => {
    const home = newFolder();
    const { characterization, warnings } = await callsTo(home)('mergeShards', { files: [CORNER] });
    expect(characterization.cells).toMatchObject([{ name: 'not1', pins: [{ name: 'in' }] }]);
    expect(warnings).toEqual([expect.stringContaining("library 'tiny' is not here")]);
    const stored = Object.keys(readShard(CORNER).measurements).map((key) => new Store(home).get(key));
    expect([...stored.find((tables) => tables.restV).restV]).toEqual([
      expect.closeTo(1.8),
      expect.closeTo(0),
    ]);
  });

  const text = readFileSync(SECOND, 'utf8');
  const second = readShard(SECOND);
  const changed = (change) => writeShard({ ...second, ...change });

  test.each([
    ['doubled', readFileSync(FIRST), `shard 1 of 2 is given twice, here and in ${FIRST}`],
    ['of another split', changed({ place: { index: 2, count: 3 } }), 'it is one of 3, and that is one of 2'],
    ['of another solver', changed({ probe: '0' }), 'their solvers give different results'],
    [
      'of another release',
      changed({ fingerprint: { ...second.fingerprint, version: '9' } }),
      'differ in version',
    ],
    ['of another kind', readFileSync(CORNER), 'one is of an analysis, and one of a characterization'],
    ['newer', text.replace('"version":1', '"version":2'), 'a newer SETscope wrote this shard'],
    ['edited', text.replace('"batchCount":8', '"batchCount":9'), 'its checksum does not match'],
    ['malformed', changed({ totals: [{ batchCount: -1 }] }), 'damaged at totals.0.batchCount'],
    ['cut short', text.slice(0, -100), 'the shard is cut short'],
    ['cut very short', text.slice(0, 12), 'the shard is cut short'],
    ['empty', '', 'the file is empty'],
    ['a result', '{"fit": 1}', 'this is not a shard'],
    ['a netlist', TINY_NETLIST, 'this is not a shard'],
  ])('a file that is %s is refused by name', async (_, content, cause) => {
    const file = written('other.shard', content);
    const { message } = await merge(FIRST, file).catch((error) => error);
    expect(message.startsWith(`${file}: `)).toBe(true);
    expect(message).toContain(cause);
  });

  test('those that are missing are listed', async () => {
    await expect(merge(SECOND)).rejects.toThrow('shard 1 of 2 is missing');
    const files = [2, 6].map((index) => written('a.shard', changed({ place: { index, count: 7 } })));
    await expect(merge(...files)).rejects.toThrow('shards 1,3-5,7 of 7 are missing');
    await expect(merge(newFolder())).rejects.toThrow('the folder has no .shard file');
  });

  test('one that an editor has laid out anew still merges', async () => {
    const laidOut = `\ufeff${JSON.stringify(JSON.parse(text), null, 2).replaceAll('\n', '\r\n')}`;
    expect(await merge(FIRST, written('a.shard', laidOut))).toEqual(await merge(FIRST, SECOND));
  });
});
