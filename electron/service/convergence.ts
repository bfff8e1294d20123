/**
 * This handler sends pulses into one cell. The simulated fixture is kept between calls, so that a slider is
 * answered at once.
 */
import type { CONVERGENCE_CALLS } from '../api/convergence.ts';
import { ConvergenceBench } from '../engine/analyses/inspection/convergence.ts';
import { Characterizer } from '../engine/characterize/characterizer.ts';
import { type Library, logicCell, referenceInverter } from '../engine/model/library/library.ts';
import { resolveSettings } from '../engine/model/settings.ts';
import { strikeInNgspiceTask } from '../engine/simulate/spice/strike-deck.ts';
import type { Handlers } from './workspace.ts';

const benches = new WeakMap<Library, { key: string; bench: ConvergenceBench }>();

export const CONVERGENCE_HANDLERS: Handlers<typeof CONVERGENCE_CALLS> = {
  async converge(request, { workspace, job }) {
    const library = workspace.libraries.get(request.library);
    const settings = resolveSettings(library, request.settings);
    const cells = [logicCell(library, request.cell), referenceInverter(library)];
    const key = JSON.stringify([cells[0].name, settings]);
    let known = benches.get(library);
    if (known?.key !== key) {
      const models = await new Characterizer(job, library, settings).models(cells);
      const bench = new ConvergenceBench(cells[0], cells[1], (cell) => models[cells.indexOf(cell)], settings);
      benches.set(library, (known = { key, bench }));
    }
    return known.bench.run(
      known.bench.resolve(request.pulses ?? [{}, {}], request.state),
      request.engine === 'ngspice' ? (strike) => job.run(strikeInNgspiceTask, strike) : undefined,
    );
  },
};
