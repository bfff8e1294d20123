/** How shards are named, in files and in messages. */
import type { ShardPlace } from '../../api/shards.ts';

export const SHARD_EXTENSION = 'shard';

/** `alu-2-of-8`. */
export const shardStem = (name: string, { index, count }: ShardPlace): string =>
  `${name.slice(0, 60)}-${index}-of-${count}`;

/** Ascending numbers as `1-3,7`, which Slurm reads too. */
export function rangesOf(numbers: number[]): string {
  const runs: [first: number, last: number][] = [];
  for (const number of numbers) {
    const run = runs.at(-1);
    if (run?.[1] === number - 1) run[1] = number;
    else runs.push([number, number]);
  }
  return runs.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(',');
}

export const shardsNamed = (indices: number[]): string =>
  `${indices.length === 1 ? 'shard' : 'shards'} ${rangesOf(indices)}`;
