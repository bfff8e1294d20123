/** The calls that split work into shards, and merge those. */
import type { Request, Result } from '../api/contract.ts';
import { InputError } from '../engine/input-error.ts';
import type { CornerShard } from '../engine/shards/shard-schema.ts';
import { readShardSet } from '../engine/shards/shard-set.ts';
import { AnalysisMerger } from './analysis-shards.ts';
import { mergeCharacterization } from './corner-shards.ts';
import type { Context } from './workspace.ts';

export { analyzeShard, planAnalysis } from './analysis-shards.ts';
export { characterizeShard, planCharacterization } from './corner-shards.ts';

export function mergeShards(
  { files, analysisOnly }: Request<'mergeShards'>,
  context: Context,
): Result<'mergeShards'> {
  const analysis = new AnalysisMerger();
  const corners: CornerShard[] = [];
  for (const shard of readShardSet(files)) {
    if (shard.kind === 'analysis') analysis.add(shard);
    else if (analysisOnly)
      throw new InputError('these shards are of a characterization, which has no FIT, plots or report');
    else corners.push(shard);
  }
  return corners.length > 0 ? mergeCharacterization(corners, context) : { analysis: analysis.result() };
}
