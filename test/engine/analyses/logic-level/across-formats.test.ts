import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bindNetlist } from '../../../../electron/engine/model/circuit/bind.ts';
import { stateStatistics } from '../../../../electron/engine/simulate/logic/state-statistics.ts';
import { bound, PTM45, readNetlistFile } from '../../../support/circuits.ts';
import { inlineJob } from '../../../support/design-context.ts';
import { lacksShared, SHARED } from '../../../support/needs.ts';

/** For each of the file's gates that has one, the probability that a flip of its output reaches an endpoint; in ascending order. */
async function maskingOf({ circuit, instances }) {
  const { reach, stateStart } = await stateStatistics(inlineJob(), circuit, 1);
  return [...instances]
    .filter(({ gates }) => gates.length > 0)
    .map(({ gates }) =>
      reach.subarray(stateStart[gates.at(-1)], stateStart[gates.at(-1) + 1]).reduce((a, b) => a + b),
    )
    .sort((a, b) => a - b);
}

const cell = (type, connections) => ({ type, connections });
const port = (direction, bit) => ({ direction, bits: [bit] });

test.each([
  ['x.bench', 'INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\np = AND(a, b)\nq = AND(p, c)\ny = AND(q, a)'],
  ['x.blif', '.inputs a b c\n.outputs y\n.names a b p\n11 1\n.names p c q\n0- 0\n-0 0\n.names q a y\n11 1'],
  ['x.aag', 'aag 6 3 0 1 3\n2\n4\n6\n12\n8 2 4\n10 8 6\n12 10 2\n'],
  [
    'x.v',
    'module m (input a, b, c, output y); and (p, a, b); assign q = p & c; AND2_X1 u (q, a, y); endmodule',
  ],
  [
    'x.json',
    JSON.stringify({
      modules: {
        m: {
          ports: { a: port('input', 2), b: port('input', 3), c: port('input', 4), y: port('output', 7) },
          cells: {
            p: cell('$_AND_', { A: [2], B: [3], Y: [5] }),
            q: cell('$_AND_', { A: [5], B: [4], Y: [6] }),
            u: cell('$_AND_', { A: [6], B: [2], Y: [7] }),
          },
        },
      },
    }),
  ],
])('%s has the masking that is plain to see', async (name, text) => {
  expect(await maskingOf(bound(name, text))).toEqual([0.25, 0.5, 1]);
});

describe.skipIf(lacksShared())('one public circuit in two formats', { tags: 'slow' }, () => {
  const masking = (name) =>
    maskingOf(bindNetlist(readNetlistFile(join(SHARED, 'data/circuits', name)), PTM45));

  test.each([
    ['iscas85/c17.bench', 'iscas85/c17.v'],
    ['iscas85/c432.bench', 'iscas85/c432.v'],
    ['iscas85/c880.bench', 'iscas85/c880.v'],
    ['iscas89/s27.bench', 'iscas89/s27.v'],
    ['epfl/ctrl.blif', 'epfl/ctrl.v'],
  ])('%s and %s have the same', async (a, b) => {
    expect(await masking(a)).toEqual(await masking(b));
  });

  // AIGER needs an inverter of its own where the others invert a gate's output, and that adds flips that always arrive.
  test.each(['epfl/ctrl', 'epfl/adder'])('%s has the same in BLIF and AIGER', async (name) => {
    const blif = await masking(`${name}.blif`);
    const aiger = await masking(`${name}.aig`);
    expect(aiger.filter((probability) => probability < 1)).toEqual(
      blif.filter((probability) => probability < 1),
    );
  });
});
