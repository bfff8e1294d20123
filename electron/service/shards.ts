/** These handlers split work into shards, and merge the shards. */
import type { SHARD_CALLS } from '../api/shards.ts';
import { InputError } from '../engine/base/index.ts';
import { AnalysisMerger, analyzeShard, planAnalysis } from './shards/analysis-shards.ts';
import { characterizeShard, mergeCharacterization, planCharacterization } from './shards/corner-shards.ts';
import type { CornerShard } from './shards/shard-schema.ts';
import { readShardSet } from './shards/shard-set.ts';
import type { Handlers } from './workspace.ts';

export const SHARD_HANDLERS: Handlers<typeof SHARD_CALLS> = {
  analyzeShard,
  characterizeShard,
  planAnalysis,
  planCharacterization,

  mergeShards({ files, analysisOnly }, call) {
    const analysis = new AnalysisMerger();
    const corners: CornerShard[] = [];
    for (const shard of readShardSet(files)) {
      if (shard.kind === 'analysis') analysis.add(shard);
      else if (analysisOnly)
        throw new InputError('these shards are of a characterization, which has no FIT, plots or report');
      else corners.push(shard);
    }
    return corners.length > 0 ? mergeCharacterization(corners, call) : { analysis: analysis.result() };
  },
};
