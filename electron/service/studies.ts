/** The calls that study a design beyond its FIT, and those of the latch lab. */
import { bddOptions } from '../api/analysis.ts';
import type { Request, Result } from '../api/contract.ts';
import { BUILT_IN_LATCHES, type LatchRequest, latchSheet } from '../api/latches.ts';
import type { Settings } from '../api/settings.ts';
import { DEFAULT_ENVIRONMENT, DEFAULT_STUDY, type Studies } from '../api/studies.ts';
import { Characterizer } from '../engine/cells/characterizer.ts';
import { pairFailures } from '../engine/four-valued/pair-failures.ts';
import { InputError, quoted } from '../engine/input-error.ts';
import { rateEnvironments } from '../engine/ser/environments.ts';
import { worstPairs } from '../engine/ser/worst-pairs.ts';
import { resolveSettings } from '../engine/settings.ts';
import { findLatch } from '../engine/storage/latch-files.ts';
import { traceLatch as traceStrike } from '../engine/storage/latch-lab.ts';
import { studyFlipFlops } from '../engine/storage/over-cycles.ts';
import type { StorageInput } from '../engine/storage/storage-bench.ts';
import { reporting } from '../engine/workshop.ts';
import { DEFAULT_SEED } from './designs.ts';
import type { Context } from './workspace.ts';

/** A cross-section is needed at a dozen charges. */
const ENVIRONMENT_PRECISION = 0.05;
const LAB_CHARGE_OVER_QS = 10;

export async function study(
  request: Request<'study'>,
  { workspace, job }: Context,
): Promise<Result<'study'>> {
  const {
    studies: wanted,
    seed = DEFAULT_SEED,
    method = 'auto',
    precision = ENVIRONMENT_PRECISION,
  } = request;
  const subject = await workspace.designs.subject(request, job);
  const { design } = subject;
  const studies: Studies = {};
  if (wanted.pairs) {
    const pair = wanted.pairs.gates?.map((name) => {
      const gate =
        design.instances.find((instance) => instance.name === name)?.gates.at(-1) ??
        design.gateNames.indexOf(name);
      if (gate < 0) throw new InputError(`there is no gate ${quoted(name)}`, { file: design.file });
      return gate;
    });
    if (pair && pair[0] === pair[1]) throw new InputError('a pair needs two different gates');
    studies.pairs = await worstPairs(job, subject, {
      seed,
      pair,
      count: wanted.pairs.count ?? DEFAULT_STUDY.count,
    });
  }
  if (wanted.mepp) {
    const { widthPs = DEFAULT_STUDY.widthPs, sample = DEFAULT_STUDY.sample } = wanted.mepp;
    studies.mepp = await pairFailures(job, subject, { seed, widthPs, sample });
  }
  if (wanted.flipFlops) {
    const { cycles = DEFAULT_STUDY.cycles, within = DEFAULT_STUDY.within } = wanted.flipFlops;
    studies.flipFlops = await studyFlipFlops(job, subject, { seed, cycles, precision: within });
  }
  if (wanted.environments) {
    const stated = Object.entries<unknown>(wanted.environments).filter(([, value]) => value !== undefined);
    studies.environments = await rateEnvironments(
      job,
      subject,
      { ...bddOptions.parse(request), method, precision, seed },
      { ...DEFAULT_ENVIRONMENT, ...Object.fromEntries(stated) },
    );
  }
  return { name: design.name, studies, warnings: [...subject.warnings, ...subject.workload().warnings] };
}

async function latchInputs(
  request: LatchRequest,
  names: string[],
  { workspace, job }: Context,
): Promise<{ inputs: StorageInput[]; settings: Settings; chargeFc: number }> {
  const library = workspace.library(request.library);
  const settings = resolveSettings(library, request.settings);
  const characterizer = new Characterizer(job, library, settings);
  const latches = names.map((name) =>
    findLatch(name, request, library, () => workspace.sourceOf(library.name)?.subcircuits ?? []),
  );
  const inputs = await Promise.all(latches.map(({ cell, pins }) => characterizer.storageInput(cell, pins)));
  return {
    inputs,
    settings,
    chargeFc: settings.chargeFc ?? Math.round(LAB_CHARGE_OVER_QS * settings.qsNmosFc),
  };
}

export async function strikeLatches(
  request: Request<'strikeLatches'>,
  context: Context,
): Promise<Result<'strikeLatches'>> {
  const { job } = context;
  const { inputs, settings, chargeFc } = await latchInputs(
    request,
    request.latches ?? BUILT_IN_LATCHES,
    context,
  );
  const { clockPs } = settings;
  const struck = await reporting(
    job,
    'Striking latches',
    inputs.map((input) =>
      job.run('strikeLatch', { input, chargeFc, clockPs, mostNodes: request.triples ? 3 : 2 }),
    ),
  );
  const latches = struck.map((latch) => {
    if ('refusal' in latch) throw new InputError(latch.refusal);
    return latch;
  });
  return { library: request.library, chargeFc, clockPs, latches };
}

export async function traceLatch(
  request: Request<'traceLatch'>,
  context: Context,
): Promise<Result<'traceLatch'>> {
  const { inputs, chargeFc } = await latchInputs(request, [request.latch], context);
  return traceStrike(inputs[0], request, chargeFc);
}

export async function reportLatches(result: Request<'reportLatches'>): Promise<Result<'reportLatches'>> {
  const { pageOf, sheetHtml } = await import('../engine/reports/sheet-report.ts');
  const sheet = latchSheet(result);
  return { fileName: 'latches.html', text: pageOf(sheet.title, sheetHtml(sheet)) };
}
