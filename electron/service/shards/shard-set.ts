/** Checks that shards are of one run, and that they are all of it. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Fingerprint } from '../../api/shards.ts';
import { InputError, range } from '../../engine/base/index.ts';
import { readShard } from './shard-file.ts';
import { SHARD_EXTENSION, shardsNamed } from './shard-names.ts';
import type { Shard } from './shard-schema.ts';

/** The parts that differ, in words; empty if none does. */
export const differences = (a: Fingerprint, b: Fingerprint): string =>
  new Intl.ListFormat('en-GB').format(Object.keys({ ...a, ...b }).filter((part) => a[part] !== b[part]));

function filesIn(path: string): string[] {
  let names: string[];
  try {
    names = readdirSync(path).filter((name) => name.endsWith(`.${SHARD_EXTENSION}`));
  } catch {
    // It is a file, or else reading it gives the cause.
    return [path];
  }
  if (names.length === 0) throw new InputError(`the folder has no .${SHARD_EXTENSION} file`, { file: path });
  return names.sort(new Intl.Collator('en', { numeric: true }).compare).map((name) => join(path, name));
}

type Identity = Pick<Shard, 'kind' | 'place' | 'fingerprint' | 'probe'>;

function whyForeign(shard: Identity, first: Identity): string | undefined {
  if (shard.kind !== first.kind) return 'one is of an analysis, and one of a characterization';
  const parts = differences(shard.fingerprint, first.fingerprint);
  if (parts) return `they differ in ${parts}`;
  if (shard.place.count !== first.place.count)
    return `it is one of ${shard.place.count}, and that is one of ${first.place.count}`;
  return shard.probe === first.probe
    ? undefined
    : 'their solvers give different results; run all with one build of SETscope, on one kind of processor';
}

/** One at a time, since together they may not fit in memory. Only after the last is it known that none is missing. */
export function* readShardSet(paths: string[]): Generator<Shard, void> {
  const fileByIndex = new Map<number, string>();
  let first: (Identity & { file: string }) | undefined;
  for (const file of paths.flatMap(filesIn)) {
    const shard = readShard(file);
    const { kind, place, fingerprint, probe } = shard;
    first ??= { kind, place, fingerprint, probe, file };
    const reason = whyForeign(shard, first);
    if (reason) throw new InputError(`this shard does not belong with ${first.file}: ${reason}`, { file });
    const twin = fileByIndex.get(place.index);
    if (twin !== undefined)
      throw new InputError(
        `shard ${place.index} of ${place.count} is given twice${twin === file ? '' : `, here and in ${twin}`}`,
        { file },
      );
    fileByIndex.set(place.index, file);
    yield shard;
  }
  const count = first?.place.count ?? 0;
  const missing = range(count + 1).filter((index) => index > 0 && !fileByIndex.has(index));
  if (missing.length > 0)
    throw new InputError(
      `${shardsNamed(missing)} of ${count} ${missing.length === 1 ? 'is' : 'are'} missing; --shard ${missing[0]}/${count} writes ${missing.length === 1 ? 'it' : 'the first'}`,
    );
}
