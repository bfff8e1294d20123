/** These calls split work into shards, and merge the shards. */
import { z } from 'zod';
import { analyzeRequest, analyzeResult, exported, warnings } from './analysis.ts';
import { MAX_SHARDS } from './defaults.ts';
import { characterizeRequest, characterizeResult } from './libraries.ts';

/** The first has the index 1. */
export const shardPlace = z
  .object({ index: z.int().min(1), count: z.int().min(1).max(MAX_SHARDS) })
  .refine(({ index, count }) => index <= count, 'the index is higher than the count');

/** Hashes of what a shard was made from, by what each covers. Shards merge only if all agree. */
export const fingerprint = z.record(z.string(), z.string());
const shardResult = exported.extend({ warnings });
const planResult = z.object({ name: z.string(), fingerprint });

export const SHARD_CALLS = {
  analyzeShard: { request: analyzeRequest.extend({ shard: shardPlace }), result: shardResult },
  characterizeShard: { request: characterizeRequest.extend({ shard: shardPlace }), result: shardResult },
  /** Each plan prepares what all the shards need, and says what their fingerprint must be. */
  planAnalysis: {
    /** `home` is a new data folder. It gets the library and the measurements that the shards need, and nothing else. */
    request: analyzeRequest.extend({ home: z.string().min(1) }),
    result: planResult,
  },
  planCharacterization: {
    request: characterizeRequest.extend({ home: z.string().min(1) }),
    result: planResult,
  },
  mergeShards: {
    request: z.object({
      /** Shards, or folders of them. */
      files: z.array(z.string().min(1)).min(1),
      /** Refuses a characterization, and so stores nothing. */
      analysisOnly: z.boolean().optional(),
    }),
    result: z.union([
      z.object({ analysis: analyzeResult }),
      z.object({ characterization: characterizeResult, warnings }),
    ]),
  },
};

export type ShardPlace = z.infer<typeof shardPlace>;
export type Fingerprint = z.infer<typeof fingerprint>;
