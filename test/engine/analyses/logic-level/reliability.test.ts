// @module-tag quick
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  defectEffects,
  errorReach,
  failureMatrix,
  failureVector,
  flipProbabilities,
} from '../../../../electron/engine/analyses/logic-level/reliability/defects.ts';
import { reliabilityTask } from '../../../../electron/engine/analyses/logic-level/reliability/methods.ts';
import { rotated } from '../../../../electron/engine/analyses/logic-level/reliability/tpc.ts';
import { range, sum } from '../../../../electron/engine/base/arrays.ts';
import { PTM45, stateOf } from '../../../support/circuits.ts';
import {
  anyModel,
  enumeratedMasking,
  fanOutFreeModel,
  forAll,
  meanOverVectors,
  OPTIONS,
  signalsBy,
  small,
  worstOff,
} from '../../../support/logic.ts';
import { lacksShared, SHARED } from '../../../support/needs.ts';
import { callsTo } from '../../../support/service.ts';

const near = (values, decimals = 6) => values.map((value) => expect.closeTo(value, decimals));

const oneCycle = (method, model, error) =>
  reliabilityTask.run({
    method,
    model,
    errors: new Float64Array(model.sites.length).fill(error),
    registers: [],
    cycles: 1,
    faultyCycles: 1,
    options: OPTIONS,
  }).cycles[0];

/** The outputs' probabilities and then the mismatch, over every vector and every set of failed gates. */
function enumerated(model, error) {
  const { graph, sites } = model;
  const outputsOf = (vector, failed) => {
    const values = [0, 1, ...[...vector].map(Number)];
    for (const gate of sites)
      values.push(
        graph.cells[graph.gateCell[gate]].truth[stateOf(graph, gate, values)] ^ ((failed >> gate) & 1),
      );
    return Array.from(graph.endpointNet, (net) => values[net]);
  };
  return meanOverVectors(model, (vector) => {
    const right = outputsOf(vector, 0).join();
    const rows = range(1 << sites.length).map((failed) => {
      const outputs = outputsOf(vector, failed);
      const weight = sites.reduce((own, gate) => own * ((failed >> gate) & 1 ? error : 1 - error), 1);
      return [...outputs, outputs.join() !== right].map((value) => weight * value);
    });
    return rows[0].map((_, i) => sum(rows.map((row) => row[i])));
  });
}

test('the transfer matrices equal enumeration, and Monte Carlo stays near its interval', () =>
  forAll(
    anyModel,
    (model) => {
      const expected = enumerated(model, 0.05);
      for (const [method, within] of Object.entries({ ptm: 1e-12, 'monte-carlo': 0.01 })) {
        const { faulty, mismatch } = oneCycle(method, model, 0.05);
        expect(worstOff([...faulty, mismatch], expected), method).toBeLessThan(within);
      }
    },
    15,
  ));

test('with no fan-out SAMPLE is exact, and the rotation is within its second order', () =>
  forAll(
    fanOutFreeModel,
    (model) => {
      const { faulty } = oneCycle('ptm', model, 1e-4);
      expect(worstOff(oneCycle('sample', model, 1e-4).faulty, faulty)).toBeLessThan(1e-12);
      expect(worstOff(oneCycle('tpc', model, 1e-4).faulty, faulty)).toBeLessThan(2.5e-5);
    },
    20,
  ));

test('under reconvergence SAMPLE is right to first order, where a block holds it all', () =>
  forAll(anyModel, (model) =>
    expect(
      worstOff(oneCycle('sample', model, 1e-5).faulty, oneCycle('ptm', model, 1e-5).faulty),
    ).toBeLessThan(2e-8),
  ));

test("Yu's AND gate and his rotation", () => {
  const { model } = small('y', 'y=AND(a,b)');
  expect(['ptm', 'tpc'].map((method) => oneCycle(method, model, 0.1).faulty[0])).toEqual(
    near([0.3, 0.30155], 4.9),
  );
  const offAt = (probability) => rotated(probability, 1e-5) - (probability + 1e-5 * (1 - 2 * probability));
  expect([offAt(1e-4) / 2.5e-7, offAt(5e-3) / 4.88e-9]).toEqual(near([1, 1], 2));
  expect(rotated(1e-8, 1e-3)).toBeCloseTo(1e-3, 7);
});

describe.skipIf(lacksShared())('on the public circuits', { tags: 'slow' }, () => {
  const call = callsTo();
  const [c17, s27] = ['iscas85/c17', 'iscas89/s27'].map((name) => ({
    netlist: join(SHARED, `data/circuits/${name}.bench`),
    method: 'ptm',
  }));

  test("c17's shift, mismatch and vulnerability are three things", async () => {
    const { shift, mismatch, vulnerability } = await call('reliability', { ...c17, error: 1e-3 });
    expect([shift / 4.98e-7, mismatch / 4.9243e-3, vulnerability / 0.822917]).toEqual(near([1, 1, 1], 2));
    const large = await call('reliability', { ...c17, error: 0.05 });
    expect([...large.outputs.map(({ oneWithErrors }) => oneWithErrors), large.mismatch]).toEqual(
      near([0.56350625, 0.56350625, 0.21607873], 8),
    );
  });

  test('s1238 has no loop, and has lost the errors of its first cycle by the fifth', async () => {
    const netlist = join(SHARED, 'data/circuits/iscas89/s1238.bench');
    const { byCycle } = await call('reliability', { netlist, cycles: 6, faultyCycles: 1, within: 0.01 });
    const [first, second, , , ...late] = byCycle.map(({ mismatch }) => mismatch > 0);
    expect([first, second, ...late]).toEqual([true, true, false, false]);
  });

  test('s27 over 100 cycles, exactly and with independent flip-flops', async () => {
    const run = (more) => call('reliability', { ...s27, error: 1e-7, cycles: 100, ...more });
    const inErrors = ({ byCycle }, key) => [0, 1, 2, 99].map((cycle) => byCycle[cycle][key] / 1e-7);
    const exact = await run({});
    const sample = await run({ method: 'sample' });
    expect(inErrors(exact, 'shift')).toEqual(near([2.25, 2.156, 2.307, 2.916], 2.9));
    expect(inErrors(exact, 'mismatch')).toEqual(near([5.25, 6.969, 7.463, 7.586], 2.9));
    expect(inErrors(await run({ faultyCycles: 1 }), 'shift')).toEqual(near([2.25, 0.656, 0.266, 0], 2.9));
    expect(inErrors(sample, 'shift')).toEqual(near([2.25, 2.459, 2.743, 3.021], 2.9));
    expect([exact, sample].map(({ outputs }) => outputs[0].one)).toEqual(near([0.84314, 0.88235], 4.9));
    expect(sample.mismatch).toBeNull();
    const { mismatchInterval } = await run({ method: 'monte-carlo', error: 0.01, cycles: 5, within: 0.005 });
    const { mismatch } = await run({ error: 0.01, cycles: 5 });
    expect(mismatchInterval.map((end) => Math.sign(end - mismatch))).toEqual([-1, 1]);
  });
});

describe('defects', () => {
  test("Slimani's Fig. 2", () => {
    const through = (vector, matrix) =>
      [0, 1].map((to) => vector[0] * matrix[0][to] + vector[1] * matrix[1][to]);
    const afterXor = through([0.1, 0.2], failureMatrix([0, 1, 1, 0], 0, [0.5, 0.3]));
    expect(afterXor).toEqual(near([0.13, 0.17]));
    expect(through(afterXor, failureMatrix([1, 1, 1, 0], 0, [0.5, 0.75]))).toEqual(near([0.1275, 0.0975]));
  });

  test('with no fan-out, a gate that is always wrong has its vulnerability', () =>
    forAll(
      fanOutFreeModel,
      (model) => {
        const signals = signalsBy('exact', model);
        const reach = errorReach(model.graph, signals);
        const nets = model.sites.map((gate) => model.graph.sourceCount + gate);
        const found = nets.map(
          (net) => (1 - signals[net]) * reach[2 * net] + signals[net] * reach[2 * net + 1],
        );
        expect(worstOff(found, enumeratedMasking(model))).toBeLessThan(1e-9);
      },
      30,
    ));

  test("a NAND's eight defects, as worked out by hand", () => {
    const cell = PTM45.cells.get('nand2_x1');
    const effects = defectEffects(cell);
    // One input low: its PMOS open floats the output, and its NMOS shorted fights. Both high: either of each.
    expect(effects).toEqual({
      defectCount: 8,
      wrong: [0, 0, 0, 0],
      floating: [0, 1 / 8, 1 / 8, 2 / 8],
      doubtful: [0, 1 / 8, 1 / 8, 2 / 8],
    });
    expect(failureVector(cell.truth, flipProbabilities(cell, effects, 0.75), [0.5, 0.5])).toEqual(
      near([(0.75 + 0.5) / 16, (0.25 + 0.5) / 16]),
    );
  });
});
