/** What a shard holds. Merging needs nothing else: no design, no library and no solver. */
import { z } from 'zod';
import { analyzeResult, warnings } from '../../api/analysis.ts';
import { characterizeResult, statusResult } from '../../api/libraries.ts';
import { fingerprint, shardPlace } from '../../api/shards.ts';
import { SUM_NAMES } from '../../engine/analyses/fit/sampling/strike-totals.ts';

const count = z.int().min(0);
const rates = z.array(z.number());

const common = z.object({
  /** Of the design or the library. */
  name: z.string(),
  place: shardPlace,
  /** Of the inputs, and the version of SETscope. */
  fingerprint,
  /** Of something that every shard computes. It shows another solver or processor under the same version. */
  probe: z.string(),
});

const totals = z.object({
  batchCount: count,
  capturedCount: count,
  // Far above any rate, and within what the sums can hold.
  sums: z.record(z.enum(SUM_NAMES), z.array(z.array(z.number().min(-1e150).max(1e150)).min(1))),
});

const basis = z.object({
  strikesPerBatch: count,
  precision: z.number().optional(),
  isSteadied: z.boolean(),
  map: z.object({ waterfall: analyzeResult.shape.waterfall, gateFit: rates, endpointFit: rates }),
  endpointNets: z.array(count),
  clocksPs: z.array(z.number()),
  statistics: analyzeResult.shape.statistics,
});

const outline = analyzeResult
  .pick({
    name: true,
    library: true,
    libraryHash: true,
    method: true,
    seed: true,
    settings: true,
    flipFlops: true,
    leftOut: true,
    workload: true,
    wires: true,
    dieUm: true,
    studies: true,
  })
  .extend({
    warnings,
    instances: z.array(
      analyzeResult.shape.gates.element
        .omit({ fit: true })
        .extend({ gates: z.array(count), sharers: z.int().min(1), rawFit: z.number() }),
    ),
    endpointNames: z.array(z.string()),
    moduleTypes: z.array(z.tuple([z.string(), z.string()])),
  });

/** `totals` and `bases` have an entry for the design's own supply, and then one for each of `supplies`. */
const analysisShard = common.extend({
  kind: z.literal('analysis'),
  totals: z.array(totals).min(1),
  /** The first shard alone has it. */
  whole: z.object({ outline, supplies: z.array(z.number()).optional(), bases: z.array(basis) }).optional(),
});

const record = statusResult.shape.corner.extend({
  library: z.string(),
  cell: z.string(),
  cellHash: z.string(),
  key: z.string(),
  failure: z.string().nullable(),
});

const cornerShard = common.extend({
  kind: z.literal('characterization'),
  libraryHash: z.string(),
  /** Each has its `position` in the list of all the shards' cells. */
  cells: z.array(z.object({ position: count, report: characterizeResult.shape.cells.element })),
  skipped: z.array(characterizeResult.shape.skipped.element.extend({ position: count })),
  /** By cache key and by name, little-endian 32-bit floats. */
  measurements: z.record(z.string(), z.record(z.string(), z.base64())),
  records: z.array(record),
});

export const shardSchema = z.discriminatedUnion('kind', [analysisShard, cornerShard]);

export type AnalysisShard = z.infer<typeof analysisShard>;
export type CornerShard = z.infer<typeof cornerShard>;
export type Shard = z.infer<typeof shardSchema>;
