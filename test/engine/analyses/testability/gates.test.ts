// @module-tag quick
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { countDetections } from '../../../../electron/engine/analyses/testability/sampling.ts';
import { settleStuckAt } from '../../../../electron/engine/analyses/testability/stuck-at-tests.ts';
import { range } from '../../../../electron/engine/base/arrays.ts';
import { studentQuantile } from '../../../../electron/engine/base/confidence.ts';
import { kernels } from '../../../../electron/engine/base/kernels.ts';
import { LogicBlock } from '../../../../electron/engine/simulate/logic/logic-block.ts';
import { allVectors, evaluate } from '../../../support/circuits.ts';
import { written } from '../../../support/files.ts';
import { anyModel, benchText, forAll, fromFile } from '../../../support/logic.ts';
import { lacksShared, SHARED } from '../../../support/needs.ts';
import { callsTo } from '../../../support/service.ts';
import { plainDetection } from '../../../support/testability.ts';

const call = callsTo();
const benchmark = (name) => join(SHARED, 'data/circuits', `${name}.bench`);
const countsOf = ({ nets }, total) =>
  Object.fromEntries(
    nets.map(({ name, stuckAt0, stuckAt1 }) => [name, `${stuckAt0 * total},${stuckAt1 * total}`]),
  );
const listed = (text) => Object.fromEntries(text.split(' ').map((entry) => entry.split(':')));

/** Whether the vector shows the gate's output stuck at that value. */
function detects(graph, vector, net, value) {
  const good = evaluate(graph, vector);
  const faulty = evaluate(graph, vector, net - graph.sourceCount);
  return good[net] !== value && graph.endpointNet.some((endpoint) => good[endpoint] !== faulty[endpoint]);
}

describe.skipIf(lacksShared())('on public benchmarks', { tags: 'slow' }, () => {
  test.each([
    [
      'iscas85/c17',
      32,
      '1:6,6 2:11,11 3:9,9 6:6,6 7:6,6 10:14,6 11:18,6 16:19,11 19:14,6 22:18,14 23:18,14',
      '6:6,5 11:17,6',
    ],
    [
      'iscas89/s27',
      128,
      'G0:60,60 G1:19,19 G2:48,48 G3:6,6 G5:22,22 G6:14,14 G7:19,19 G8:14,42 G9:42,22 G10:60,68 G11:22,106 G12:19,57 G13:48,80 G14:60,60 G15:22,18 G16:22,6 G17:106,22',
      'G6:14,8 G8:14,24',
    ],
  ])(
    '%s has its exact values, and tracing is off where it is known to be',
    async (name, total, exact, traced) => {
      const netlist = benchmark(name);
      expect(countsOf(await call('testability', { netlist }), total)).toEqual(listed(exact));
      expect(countsOf(await call('testability', { netlist, stems: 'traced' }), total)).toEqual(
        listed(`${exact} ${traced}`),
      );
    },
  );

  test('c432 is within 0.005 of plain fault simulation, at any thread count, and has its three redundant nets', async () => {
    const netlist = benchmark('iscas85/c432');
    const result = await call('testability', { netlist, threads: 2 });
    const { model, net } = fromFile(netlist);
    const plain = plainDetection(
      model.graph,
      result.nets.map(({ name }) => net(name)),
      3000,
      3,
    );
    const errors = result.nets.flatMap(({ stuckAt0, stuckAt1 }, i) => [
      stuckAt0 - plain[i][0],
      stuckAt1 - plain[i][1],
    ]);
    expect(errors.filter((error) => Math.abs(error) > 0.005).length).toBeLessThan(0.01 * errors.length);
    expect(Math.max(...result.nets.map(({ within }) => within))).toBeLessThan(0.005);
    expect(result.unhit.map((fault) => `${result.nets[fault.net].name} ${fault.status}`)).toEqual([
      '259 redundant',
      '347 redundant',
      '379 redundant',
    ]);
    expect((await call('testability', { netlist, threads: 1 })).nets).toEqual(result.nets);
  });
});

test("Student's t is that of the tables", () => {
  expect(studentQuantile(9, 0.001)).toBeCloseTo(4.781, 3);
});

test('exact stems agree with enumeration, on every instruction set', () => {
  forAll(anyModel, ({ graph, sites }) => {
    const { sums } = countDetections({ graph, hasExactStems: true, patternsPerBatch: 1024, batches: [0] });
    for (const net of sites.map((gate) => graph.sourceCount + gate))
      for (const value of [0, 1])
        expect(sums[3 * net + 1 + value] / 32).toBe(
          allVectors(5).filter((vector) => detects(graph, vector, net, value)).length,
        );
    for (const set of kernels().instructionSets) {
      const block = new LogicBlock(graph, set);
      const counts = new Int32Array(sums.length);
      block.simulateCounting(0);
      block.kernel.observe(Uint32Array.from(range(4).flatMap(() => [...block.values])), true, counts);
      expect([...counts]).toEqual([...sums]);
    }
  });
});

test("SAT's vectors detect their faults, and its redundant faults have no vector", async () => {
  const circuits = [];
  forAll(anyModel, (model) => circuits.push(model), 30);
  for (const { graph, sites } of circuits) {
    const faults = sites.flatMap((gate) => [0, 1].map((value) => ({ net: graph.sourceCount + gate, value })));
    for (const [i, { status, vector }] of (await settleStuckAt({ graph, faults, timeoutS: 60 })).entries()) {
      const tried = status === 'detected' ? [vector] : allVectors(5);
      expect(tried.some((each) => detects(graph, each, faults[i].net, faults[i].value))).toBe(
        status !== 'redundant',
      );
    }
  }
});

test('a fault that no pattern hits has an upper bound, and is never called redundant without SAT', async () => {
  const netlist = written(
    'wide.bench',
    benchText(
      'y',
      `y=AND(${range(40)
        .map((i) => `a${i}`)
        .join()})`,
    ),
  );
  const settled = await call('testability', { netlist });
  const open = await call('testability', { netlist, sat: false });
  const output = settled.nets.findIndex(({ name }) => name === 'y');
  expect(settled.unhit.find(({ net }) => net === output)).toMatchObject({
    stuckAt: 0,
    status: 'detected',
    vector: '1'.repeat(40),
  });
  expect(settled.nets[output].within * settled.patterns).toBeCloseTo(6.9, 1);
  expect(new Set(open.unhit.map(({ status }) => status))).toEqual(new Set(['unhit']));
});
