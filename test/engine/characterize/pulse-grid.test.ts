import { expect, test } from 'vitest';
import { analyze } from '../../../electron/engine/analyses/fit/analyze.ts';
import { range } from '../../../electron/engine/base/arrays.ts';
import { HEIGHTS, KIND_COUNT, PulseGrid } from '../../../electron/engine/characterize/pulses/pulse-grid.ts';
import { withContext } from '../../support/design-context.ts';
import { exhaustiveFit } from '../../support/exhaustive.ts';
import { written } from '../../support/files.ts';

const inverters = range(24).map((i) => `n${i + 1} = NOT(n${i})`);
const netlist = written('chain.bench', ['INPUT(n0)', 'OUTPUT(n24)', ...inverters].join('\n'));

test('each pulse of the grid is found at its own place', () =>
  withContext({ netlist }, async ({ characterizer, settings }) => {
    const grid = new PulseGrid(await characterizer.shapes(), settings.vdd);
    for (const kind of range(KIND_COUNT)) {
      for (const height of HEIGHTS.keys()) {
        const { stepPs, volts } = grid.sampled(kind, height, 7);
        const place = grid.placeOf(kind, { timesPs: volts.map((_, i) => i * stepPs), volts });
        expect(place).toEqual({ width: expect.closeTo(7, 1), height: expect.closeTo(height, 1) });
      }
    }
  }));

test('errors of the tables do not add up along a chain of inverters', () =>
  withContext({ netlist }, async ({ context, model, settings, job }) => {
    const { fit } = await analyze(job, context, { method: 'descriptor', seed: 1 });
    expect(Math.abs(fit / exhaustiveFit(model, settings).fit - 1)).toBeLessThan(0.08);
  }));
