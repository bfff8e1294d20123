/** The folder that a run shares with its tasks: their script, data, logs and shards. The shards are all its state. */
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { join } from 'node:path';
import type { Result } from '../../api/contract.ts';
import type { Fingerprint } from '../../api/shards.ts';
import { digestOf } from '../../engine/base/digest.ts';
import { InputError } from '../../engine/base/input-error.ts';
import { systemCause } from '../../engine/formats/text-file.ts';
import { DamagedShard, readShard } from '../../service/shards/shard-file.ts';
import { differences } from '../../service/shards/shard-set.ts';

const shortDigest = (data: unknown): string => digestOf(data).slice(0, 10);

export class WorkFolder {
  readonly path: string;
  readonly count: number;
  /** What each task copies as its data folder. */
  readonly home: string;
  readonly script: string;
  /** The same command finds its earlier jobs by this. */
  readonly jobName: string;
  private readonly fingerprint: Fingerprint;
  private readonly isKept: boolean;

  /** The default folder is named after the inputs, so that the same command resumes, and no other. */
  constructor({ name, fingerprint }: Result<'planAnalysis'>, count: number, given?: string) {
    const run = shortDigest([fingerprint, count]);
    const path = given ?? `${name.replace(/[^\w-]+/g, '_').slice(0, 60)}-${run}.shards`;
    this.path = usingFolder(path, () => {
      mkdirSync(path, { recursive: true });
      return realpathSync(path);
    });
    if (this.path.includes('\\'))
      throw new InputError('Slurm cannot write logs to a path with a backslash; name another --slurm-dir', {
        file: this.path,
      });
    this.count = count;
    this.home = join(this.path, `home-${run}`);
    this.script = join(this.path, 'task.sh');
    this.jobName = `setscope-${shortDigest([run, this.path])}`;
    this.fingerprint = fingerprint;
    this.isKept = given !== undefined;
  }

  shardFile(index: number): string {
    return join(this.path, `${index}.shard`);
  }

  logFile(index: number): string {
    return join(this.path, `${index}.log`);
  }

  /** One that is there already stays, since tasks may be copying it. */
  adoptHome(packed: string): void {
    if (existsSync(this.home)) return;
    const partial = `${this.home}.${process.pid}.partial`;
    usingFolder(this.path, () => {
      // A library may be under a non-disclosure agreement.
      mkdirSync(partial, { mode: 0o700 });
      cpSync(packed, partial, { recursive: true });
      renameSync(partial, this.home);
    });
  }

  /** Those of `indices` that are whole. A shard of another run is an error, and is never overwritten. */
  finished(indices: number[]): number[] {
    // Listing the folder makes a network file system look again, where it might remember a file as missing.
    const names = new Set(usingFolder(this.path, () => readdirSync(this.path)));
    return indices.filter((index) => names.has(`${index}.shard`) && this.isWhole(index));
  }

  lastLogLine(index: number): string | undefined {
    const file = this.logFile(index);
    return existsSync(file) ? readFileSync(file, 'utf8').trim().split('\n').at(-1) : undefined;
  }

  /** Once the shards have been merged. */
  tidy(): void {
    rmSync(this.isKept ? this.home : this.path, { recursive: true, force: true, maxRetries: 5 });
  }

  private isWhole(index: number): boolean {
    const file = this.shardFile(index);
    try {
      const { place, fingerprint } = readShard(file);
      const isInPlace = place.index === index && place.count === this.count;
      const parts = differences(fingerprint, this.fingerprint);
      if (isInPlace && !parts) return true;
      const reason = parts ? `they differ in ${parts}` : `it is shard ${place.index} of ${place.count}`;
      throw new InputError(
        `this shard does not belong to this run: ${reason}; remove it, or name another --slurm-dir`,
        { file },
      );
    } catch (error) {
      if (error instanceof DamagedShard) return false;
      throw error;
    }
  }
}

function usingFolder<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new InputError(`the folder cannot be used: ${systemCause(error)}`, { file: path });
  }
}
