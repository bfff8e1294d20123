/** An analysis in shards. They split the strikes; the first also does all that is not sampled from those. */
import { type AnalyzeResult, bddOptions, designInputs } from '../../api/analysis.ts';
import type { Request, Result } from '../../api/contract.ts';
import type { Fingerprint } from '../../api/shards.ts';
import { analysisResult, outlineOf } from '../../engine/analyses/fit/analysis-result.ts';
import { rawFitAndFlipFlops, samplingBasis, samplingOf } from '../../engine/analyses/fit/analyze.ts';
import { rateByDescriptors } from '../../engine/analyses/fit/descriptor/rated-design.ts';
import { sampleShare } from '../../engine/analyses/fit/sampling/sampled-estimate.ts';
import { sampledLogic } from '../../engine/analyses/fit/sampling/sampled-logic.ts';
import { StrikeTotals } from '../../engine/analyses/fit/sampling/strike-totals.ts';
import { digestOf, InputError } from '../../engine/base/index.ts';
import { Characterizer } from '../../engine/characterize/characterizer.ts';
import type { DesignContext } from '../../engine/characterize/design-context.ts';
import { sequentialTablesByCell } from '../../engine/characterize/sequential/register-cells.ts';
import { transientModel } from '../../engine/characterize/transient-model.ts';
import { flowPaths, withPaths } from '../../engine/formats/flow-paths.ts';
import { fileNameOf } from '../../store/exchange.ts';
import { analysisOptions, checkSamples, studiesOf } from '../analysis.ts';
import type { ActiveCall } from '../workspace.ts';
import { digestsOfFiles, fingerprintOf } from './fingerprint.ts';
import { packHome } from './portable-home.ts';
import { RecordingCache } from './recording-cache.ts';
import { writeShard } from './shard-file.ts';
import { SHARD_EXTENSION, shardStem } from './shard-names.ts';
import type { AnalysisShard } from './shard-schema.ts';

const suppliesOf = ({ supplies }: Request<'analyze'>): number[] | undefined =>
  supplies?.toSorted((a, b) => a - b);

/** The design at its own supply, and then at each of the others. */
async function* contextsOf(
  request: Request<'analyze'>,
  { workspace, job }: ActiveCall,
): AsyncGenerator<DesignContext> {
  yield await workspace.designs.context(request, job);
  for (const vdd of suppliesOf(request) ?? []) {
    job.stagePrefix = `${vdd} V: `;
    yield await workspace.designs.context({ ...request, settings: { ...request.settings, vdd } }, job);
  }
  job.stagePrefix = '';
}

async function identityOf(
  request: Request<'analyze'>,
  { workspace, job }: ActiveCall,
): Promise<{ name: string; fingerprint: Fingerprint }> {
  const { design, library, settings } = await workspace.designs.contextWithDefaultWindow(request, job);
  const { method, seed, precision, strikes, studies } = analysisOptions(request);
  const inputs = withPaths(designInputs.parse(request), () => '');
  const files = digestsOfFiles([request.netlist, ...flowPaths(request)], workspace.designs.filesOf(request));
  const fingerprint = fingerprintOf({
    // A later probability overrides an earlier one, so their order counts.
    design: [files, inputs, Object.keys(inputs.probabilities ?? {})],
    library: library.hash(),
    // The latch window is measured unless it is stated.
    settings: [settings, request.settings?.setupPs, request.settings?.holdPs],
    method,
    seed,
    precision,
    strikes,
    supplies: suppliesOf(request),
    studies: studies && [studies, bddOptions.parse(request)],
  });
  return { name: design.name, fingerprint };
}

export async function analyzeShard(
  request: Request<'analyzeShard'>,
  call: ActiveCall,
): Promise<Result<'analyzeShard'>> {
  const { job } = call;
  const { shard: place } = request;
  const options = analysisOptions(request);
  checkSamples(options, 'shard');
  job.startThreads();
  const identity = await identityOf(request, call);
  const probes: unknown[] = [];
  const totals: AnalysisShard['totals'] = [];
  let whole: AnalysisShard['whole'];
  let warnings: string[] | undefined;
  let { strikes } = options;
  for await (const context of contextsOf(request, call)) {
    const rated = await rateByDescriptors(job, context, options.seed);
    const sampling = samplingOf(context, rated, options);
    const share = sampling && (await sampleShare(job, sampling, { ...options, strikes }, place));
    // The other supplies get as many, so that one number of strikes repeats the whole run.
    strikes ??= share?.strikeCount;
    probes.push([strikes, sampling?.proposal, share?.firstBatch]);
    totals.push((share?.totals ?? new StrikeTotals()).serialized());
    warnings ??= [...context.warnings, ...context.workload().warnings];
    if (place.index > 1) continue;
    if (!whole) {
      const rest = await rawFitAndFlipFlops(job, context, rated, options.seed);
      const outline = outlineOf(context, options, rest, await studiesOf(request, call));
      whole = {
        outline: { ...outline, instances: [...outline.instances] },
        supplies: suppliesOf(request),
        bases: [],
      };
    }
    whole.bases.push(samplingBasis(context, rated, options));
  }
  return {
    fileName: fileNameOf(shardStem(identity.name, place), SHARD_EXTENSION),
    text: writeShard({ kind: 'analysis', ...identity, place, probe: digestOf(probes), totals, whole }),
    warnings: warnings ?? [],
  };
}

/** Checks the inputs and characterizes the design's cells, once for all the shards. */
export async function planAnalysis(
  request: Request<'planAnalysis'>,
  call: ActiveCall,
): Promise<Result<'planAnalysis'>> {
  const { workspace, job } = call;
  checkSamples(analysisOptions(request), 'method');
  const identity = await identityOf(request, call);
  const { library } = await workspace.designs.contextWithDefaultWindow(request, job);
  const cache = new RecordingCache(job);
  for await (const given of contextsOf(request, call)) {
    given.workload();
    const context = {
      ...given,
      characterizer: new Characterizer(cache.recordingJob, library, given.settings),
    };
    await transientModel(context);
    await context.characterizer.pulses(context.design.circuit.cells);
    await sequentialTablesByCell(context);
  }
  packHome(request.home, library.name, cache.used, workspace);
  return identity;
}

export class AnalysisMerger {
  private readonly totals: StrikeTotals[] = [];
  private whole: AnalysisShard['whole'];

  add({ totals, whole }: AnalysisShard): void {
    for (const [i, stored] of totals.entries()) (this.totals[i] ??= new StrikeTotals()).addSerialized(stored);
    this.whole ??= whole;
  }

  result(): AnalyzeResult {
    const { whole, totals } = this;
    if (whole?.bases.length !== totals.length) throw new InputError('shard 1 is damaged; run it again');
    const [own, ...others] = whole.bases.map((basis, i) => sampledLogic(basis, totals[i]));
    const bySupply = whole.supplies?.map((vdd, i) => ({
      vdd,
      fit: others[i].fit,
      interval: others[i].interval,
    }));
    return analysisResult(whole.outline, own, bySupply);
  }
}
