// @module-tag quick
import { expect, test } from 'vitest';
import { range } from '../../../../electron/engine/base/arrays.ts';
import { kernels } from '../../../../electron/engine/base/kernels.ts';
import { eventReader } from '../../../../electron/engine/model/circuit/named-events.ts';
import {
  StrikeSimulator,
  wrongNets,
} from '../../../../electron/engine/simulate/transient/strike-simulator.ts';
import { waveformsOf, wrongIntervals } from '../../../../electron/engine/simulate/transient/waveform.ts';
import { withContext } from '../../../support/design-context.ts';
import { written } from '../../../support/files.ts';
import { simulateSlowly } from '../../../support/transient-oracle.ts';
import { meanSquaredError } from '../../../support/waveforms.ts';

const netlist = written(
  'x.bench',
  'INPUT(a)\nINPUT(b)\nOUTPUT(y)\nOUTPUT(z)\np = NAND(a, b)\nq = NOT(p)\nr = AND(q, a)\ny = NOR(p, r)\nz = XOR(r, b)',
);
const strike = (instance, node, junction, chargeFc) => ({ instance, node, junction, chargeFc });

test.each([
  ['a pulse that meets itself', '10', [strike('p', 'Y', 'n', 60)]],
  ['a node inside a stack', '10', [strike('p', 'n1', 'n', 45)]],
  ['the first stage of a cell', '11', [strike('r', 'yb', 'p', 50)]],
  ['two strikes at once', '11', [strike('p', 'Y', 'p', 70), strike('q', 'Y', 'n', 40)]],
])('every instruction set agrees with the plain solver on %s', (_, vector, strikes) =>
  withContext({ netlist }, ({ design, model }) => {
    const event = eventReader(design)({ vector, strikes }, []);
    const probes = range(design.gateNames.length).map((gate) => ({
      net: design.circuit.sourceCount + gate,
      node: 0,
    }));
    const expected = simulateSlowly(model, event, 220, 0.25);
    expect(expected.flatMap((waveform) => wrongIntervals(waveform, model.vdd)).length).toBeGreaterThan(1);
    for (const instructionSet of kernels().instructionSets) {
      const simulator = new StrikeSimulator(model, instructionSet);
      simulator.block.simulateVectors([vector]);
      const outcome = simulator.run({ lane: 0, strikes: event.strikes, probes });
      for (const [gate, waveform] of waveformsOf(outcome, probes).entries()) {
        const edgesPs = wrongIntervals(expected[gate], model.vdd).flat();
        // To within 0.5 ps.
        expect((wrongNets(outcome).get(probes[gate].net) ?? []).flat()).toEqual(
          edgesPs.map((ps) => expect.closeTo(ps, 0)),
        );
        expect(meanSquaredError(waveform, expected[gate], 220, 500)).toBeLessThan(1e-4);
      }
    }
  }),
);

test('a run does not depend on the one before it, however violent that was', () =>
  withContext({ netlist }, ({ design, model }) => {
    const [usual, huge, none] = [50, 10000, 0].map((chargeFc) =>
      eventReader(design)({ vector: '10', strikes: [strike('p', 'n1', 'n', chargeFc)] }, []),
    );
    const [first, afterHuge, afterNone, again] = new StrikeSimulator(model).runEvents([
      usual,
      huge,
      none,
      usual,
    ]);
    expect([first.size, afterHuge.size > 0, afterNone.size]).toEqual([2, true, 0]);
    expect(again).toEqual(first);
  }));
