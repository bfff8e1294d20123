import { expect, test } from 'vitest';
import { range } from '../../../../electron/engine/base/arrays.ts';
import { written } from '../../../support/files.ts';
import { benchText } from '../../../support/logic.ts';
import { callsTo } from '../../../support/service.ts';
import { countsIn } from '../../../support/statistics.ts';

const call = callsTo();
let fileCount = 0;
const countsOf = async (name, gates, request) =>
  countsIn(
    await call(name, { netlist: written(`counted${fileCount++}.bench`, benchText('y', gates)), ...request }),
  );

const TWO_PATHS = 's=NAND(a,b) p=NAND(s,c) q=NAND(s,d) y=NAND(p,q)';
const THREE_PATHS = 't=NAND(a,f) s=NAND(t,b) p=NAND(s,c) q=NAND(s,d) r=NAND(s,e) y=AND(p,q,r)';
/** Of its 14 gates only y has reconvergence, in a cone of 13 inputs. */
const LONG_LOOP = `${range(12)
  .map((i) => `x${i + 1}=NAND(x${i},a${i})`)
  .join(' ')} n=NOT(x0) y=AND(x12,n)`;

test.for([
  ['independent', TWO_PATHS, {}, { 'signals.stems': [1, 8] }],
  ['exact', TWO_PATHS, {}, { 'exact.signalsByBdd': [0, 1] }],
  ['exact', TWO_PATHS, { probabilities: { a: 0.25 } }, { 'exact.signalsByBdd': [1, 1] }],
  ['correlated', TWO_PATHS, { depth: 0 }, { 'correlation.depthLimit': [1, 1] }],
  ['correlated', TWO_PATHS, {}, { 'correlation.depthLimit': [0, expect.any(Number)] }],
  // The product of coefficients has u and a both 1 a quarter of the time, though u is 1 only an eighth of it.
  [
    'correlated',
    'p=AND(a,b) q=AND(a,c) u=AND(p,q) y=AND(u,a)',
    {},
    { 'correlation.clamped': [1, expect.any(Number)] },
  ],
  ['cones', LONG_LOOP, {}, { 'cones.cut': [1, 14] }],
  ['hybrid', LONG_LOOP, {}, { 'hybrid.simulated': [1, 14] }],
  ['romc', 'y=AND(a,b,c,d)', { sampleBits: 1 }, { 'romc.drawn': [3, 4], 'romc.unproved': [0, 1] }],
])('signals by %s counts its approximations', async ([method, gates, request, expected]) =>
  expect(await countsOf('signals', gates, { method, ...request })).toMatchObject(expected),
);

test.for([
  ['epp', LONG_LOOP, {}, { 'masking.stems': [1, 27], 'hybrid.simulated': [1, 14] }],
  ['exact', TWO_PATHS, { probabilities: { a: 0.25 } }, { 'exact.maskingByBdd': [1, 1] }],
  ['cep', 'x=NOT(a) y=AND(x,b)', { probabilities: { b: 1e-5 } }, { 'correlation.droppedErrors': [1, 3] }],
  ['sat', TWO_PATHS, {}, { 'sat.fewPaths': [3, 4], 'sat.coneTooLarge': [0, 4] }],
  ['sat', THREE_PATHS, {}, { 'sat.fewPaths': [0, 6], 'sat.regionCut': [0, 6], 'sat.overBudget': [0, 6] }],
  // It has seven two-input gates, and all are in the cone of t. One branch's region holds just two of the paths.
  [
    'sat',
    THREE_PATHS,
    { regionGates: 6 },
    { 'sat.coneTooLarge': [1, 6], 'sat.regionCut': [3, 6], 'sat.fewPaths': [1, 6] },
  ],
])('masking by %s counts its approximations', async ([method, gates, request, expected]) =>
  expect(await countsOf('masking', gates, { method, ...request })).toMatchObject(expected),
);

test('the counts of sat do not depend on the threads', async () => {
  const stages = range(40).map(
    (i) => `p${i}=NAND(x${i},a${i}) q${i}=NAND(x${i},b${i}) x${i + 1}=XOR(p${i},q${i})`,
  );
  const request = {
    netlist: written('stages.bench', benchText('x40', stages.join(' '))),
    method: 'sat',
    regionGates: 30,
    depth: 1,
  };
  const [one, two] = await Promise.all(
    [1, 2].map((threads) => callsTo()('masking', { ...request, threads })),
  );
  // Fewer gates than this are not divided among threads.
  expect(one.gates.length).toBeGreaterThan(100);
  expect(countsIn(one)['correlation.depthLimit'][0]).toBeGreaterThan(0);
  expect(two.statistics).toEqual(one.statistics);
});

test('reliability counts cut blocks, and probabilities that could not be rotated', async () => {
  const blocks = await countsOf('reliability', LONG_LOOP, { method: 'sample' });
  expect(blocks['sample.cutBlocks'][0]).toBe(1);
  // The gate has its own probability, and one for each value of each input; a low input makes it 0.
  expect(await countsOf('reliability', 'y=AND(a,b)', { method: 'tpc' })).toEqual({
    'tpc.notRotated': [2, 5],
  });
});

test('testability counts the faults that it leaves to SAT, and those that time out', async () => {
  // Both faults of b are redundant, and so is g stuck at 0. The biased input keeps the patterns from being enumerated.
  const countsWithin = (timeoutS) =>
    countsOf('testability', 'g=AND(a,b) y=OR(a,g)', { probabilities: { a: 0.25 }, timeoutS });
  expect(await countsWithin(60)).toEqual({ 'testability.leftToSat': [3, 8], 'testability.timedOut': [0, 3] });
  expect((await countsWithin(1e-9))['testability.timedOut']).toEqual([3, 3]);
});

test('atpg leaves to SAT just the redundant faults of a small function', async () => {
  const netlist = written(
    'absorbed.v',
    'module m(input a, b, output y);\n  assign y = a | (a & b);\nendmodule\n',
  );
  const result = await call('atpg', { netlist, kinds: ['stuck-data'] });
  // The output and three reads have two faults each. Both of b are redundant, and so is the second a stuck at 0.
  expect(countsIn(result)).toEqual({
    'atpg.leftToSat': [3, 8],
    'atpg.timedOut': [0, 8],
    'atpg.noneFound': [0, 8],
  });
});

test("mepp skips neither of an inverter's two pulses", async () =>
  expect(await countsOf('analyze', 'y=NOT(a)', { method: 'mepp', settings: { chargeFc: 60 } })).toMatchObject(
    { 'mepp.skippedPasses': [0, 2] },
  ));
