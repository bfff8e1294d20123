/** These handlers run the latch lab. */
import { BUILT_IN_LATCHES, type LATCH_CALLS, type LatchRequest } from '../api/latches.ts';
import type { Settings } from '../api/settings.ts';
import { findLatch } from '../engine/analyses/latches/latch-files.ts';
import { strikeLatchTask, traceLatch as traceStrike } from '../engine/analyses/latches/latch-lab.ts';
import { InputError, reporting } from '../engine/base/index.ts';
import { Characterizer } from '../engine/characterize/characterizer.ts';
import type { SequentialInput } from '../engine/characterize/sequential/sequential-bench.ts';
import { resolveSettings } from '../engine/model/settings.ts';
import { latchSheet } from '../presentation/sheets/latches.ts';
import type { ActiveCall, Handlers } from './workspace.ts';

const LAB_CHARGE_OVER_QS = 10;

async function latchInputs(
  request: LatchRequest,
  names: string[],
  { workspace, job }: ActiveCall,
): Promise<{ inputs: SequentialInput[]; settings: Settings; chargeFc: number }> {
  const library = workspace.libraries.get(request.library);
  const settings = resolveSettings(library, request.settings);
  const characterizer = new Characterizer(job, library, settings);
  const latches = names.map((name) =>
    findLatch(name, request, library, () => workspace.libraries.sourceOf(library.name)?.subcircuits ?? []),
  );
  const inputs = await Promise.all(
    latches.map(({ cell, pins }) => characterizer.sequentialInput(cell, pins)),
  );
  return {
    inputs,
    settings,
    chargeFc: settings.chargeFc ?? Math.round(LAB_CHARGE_OVER_QS * settings.qsNmosFc),
  };
}

export const LATCH_HANDLERS: Handlers<typeof LATCH_CALLS> = {
  async strikeLatches(request, call) {
    const { inputs, settings, chargeFc } = await latchInputs(
      request,
      request.latches ?? BUILT_IN_LATCHES,
      call,
    );
    const { clockPs } = settings;
    const struck = await reporting(
      call.job,
      'Striking latches',
      inputs.map((input) =>
        call.job.run(strikeLatchTask, { input, chargeFc, clockPs, mostNodes: request.triples ? 3 : 2 }),
      ),
    );
    const latches = struck.map((latch) => {
      if ('refusal' in latch) throw new InputError(latch.refusal);
      return latch;
    });
    return { library: request.library, chargeFc, clockPs, latches };
  },

  async traceLatch(request, call) {
    const { inputs, chargeFc } = await latchInputs(request, [request.latch], call);
    return traceStrike(inputs[0], request, chargeFc);
  },

  async reportLatches(result) {
    const { pageOf, sheetHtml } = await import('../presentation/reports/sheet-report.ts');
    const sheet = latchSheet(result);
    return { fileName: 'latches.html', text: pageOf(sheet.title, sheetHtml(sheet)) };
  },
};
