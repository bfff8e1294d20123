/**
 * The benches of Watkins (2016), chapter 2: two chains of two gates, each struck at its first gate, meet at a NAND
 * or NOR. Its output is compared with ngspice's at 2,400 points over 1.2 ns.
 */
// @module-tag slow
import { describe, expect, test } from 'vitest';
import { range, sum } from '../../../../electron/engine/base/arrays.ts';
import { Random } from '../../../../electron/engine/base/random.ts';
import { eventReader } from '../../../../electron/engine/model/circuit/named-events.ts';
import { strikeInNgspiceTask } from '../../../../electron/engine/simulate/spice/strike-deck.ts';
import { StrikeSimulator } from '../../../../electron/engine/simulate/transient/strike-simulator.ts';
import { waveformsOf, wrongIntervals } from '../../../../electron/engine/simulate/transient/waveform.ts';
import { withContext } from '../../../support/design-context.ts';
import { written } from '../../../support/files.ts';
import { meanSquaredError } from '../../../support/waveforms.ts';

const CASES = 15;
/** The 3 to 16 fC of Watkins (2016) flip none of our larger cells, so the range is this many times theirs. */
const CHARGE_SCALE = 12;

function benchOf(cell) {
  const idle = cell.startsWith('NAND') ? "1'b1" : "1'b0";
  const gate = (name, inputs, output) =>
    `${cell}_X1 ${name} (${[...inputs, idle, idle].slice(0, Number(cell.at(-1)))}, ${output});`;
  const chain = (name) =>
    `${gate(`${name}1`, ['in'], `${name}x`)} ${gate(`${name}2`, [`${name}x`], `${name}y`)}`;
  return `module bench (input in, output out); ${chain('p')} ${chain('q')} ${gate('meet', ['py', 'qy'], 'out')} endmodule`;
}

describe.each(['ptm32', 'ptm45', 'ptm65'])('convergent pulses on %s', (library) => {
  test.each(['NAND2', 'NOR2', 'NAND3'])(
    'at a %s, rising and falling, are within 1e-4 V2 of ngspice',
    (cell) =>
      withContext(
        { netlist: written('bench.v', benchOf(cell)), library, settings: { tauPs: 90 } },
        async ({ design, model, settings, job }) => {
          const { circuit } = design;
          const probes = [{ net: circuit.endpointNet[0], node: 0 }];
          const simulator = new StrikeSimulator(model);
          const random = new Random(1, 0);
          for (const [direction, vector, junction] of [
            ['rising', '1', 'p'],
            ['falling', '0', 'n'],
          ]) {
            const events = range(CASES).map(() => {
              const strikes = ['p1', 'q1'].map((instance) => ({
                instance,
                node: 'Y',
                junction,
                chargeFc: CHARGE_SCALE * (3 + 13 * random.uniform()),
              }));
              return eventReader(design)({ vector, strikes }, []);
            });
            const common = {
              circuit,
              fixedFf: model.fixedFf,
              conditions: settings,
              probes,
              wholeCircuit: true,
              stopPs: 1200,
            };
            const references = await Promise.all(
              events.map((event) => job.run(strikeInNgspiceTask, { ...common, event })),
            );
            simulator.block.simulateVectors([vector]);
            const errors = events.map(({ strikes }, i) => {
              const [ours] = waveformsOf(simulator.run({ lane: 0, strikes, probes }), probes);
              return meanSquaredError(ours, references[i].waveforms[0], 1200, 2400);
            });
            const flips = references.filter(
              ({ waveforms }) => wrongIntervals(waveforms[0], settings.vdd).length > 0,
            ).length;
            const mean = sum(errors) / CASES;
            const worst = Math.max(...errors);
            console.log(
              `${library} ${cell} ${direction}: mean ${mean.toExponential(1)}, worst ${worst.toExponential(1)} V2; ${flips} of ${CASES} flip`,
            );
            expect(flips).toBeGreaterThanOrEqual(CASES / 3);
            expect(mean).toBeLessThan(1e-4);
          }
        },
      ),
  );
});
