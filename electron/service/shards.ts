/** The calls that split work into shards, and merge those. */
import type { Request, Result } from '../api/contract.ts';
import { InputError } from '../engine/base/input-error.ts';
import { AnalysisMerger } from './shards/analysis-shards.ts';
import { mergeCharacterization } from './shards/corner-shards.ts';
import type { CornerShard } from './shards/shard-schema.ts';
import { readShardSet } from './shards/shard-set.ts';
import type { ActiveCall } from './workspace.ts';

export { analyzeShard, planAnalysis } from './shards/analysis-shards.ts';
export { characterizeShard, planCharacterization } from './shards/corner-shards.ts';

export function mergeShards(
  { files, analysisOnly }: Request<'mergeShards'>,
  call: ActiveCall,
): Result<'mergeShards'> {
  const analysis = new AnalysisMerger();
  const corners: CornerShard[] = [];
  for (const shard of readShardSet(files)) {
    if (shard.kind === 'analysis') analysis.add(shard);
    else if (analysisOnly)
      throw new InputError('these shards are of a characterization, which has no FIT, plots or report');
    else corners.push(shard);
  }
  return corners.length > 0 ? mergeCharacterization(corners, call) : { analysis: analysis.result() };
}
