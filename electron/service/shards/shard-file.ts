/** A shard as a file: JSON with a format name, a version and a checksum. */
import { digestOf, InputError } from '../../engine/base/index.ts';
import { readTextFile } from '../../engine/formats/text-file.ts';
import { type Shard, shardSchema } from './shard-schema.ts';

const FORMAT = 'setscope-shard';
const VERSION = 1;

/** One that running it again will mend. */
export class DamagedShard extends InputError {}

export const writeShard = (shard: Shard): string =>
  `${JSON.stringify({ format: FORMAT, version: VERSION, checksum: digestOf(shard), shard })}\n`;

export function readShard(file: string): Shard {
  const { version, checksum, shard } = parsed(readTextFile(file), file);
  if (typeof version === 'number' && version > VERSION)
    throw new InputError(`a newer SETscope wrote this shard, in version ${version} of the format`, { file });
  if (version !== VERSION || shard === undefined || checksum !== digestOf(shard))
    throw new DamagedShard('the shard is damaged or was edited: its checksum does not match; run it again', {
      file,
    });
  const issue = shardSchema.safeParse(shard).error?.issues[0];
  if (issue)
    throw new DamagedShard(`the shard is damaged at ${issue.path.map(String).join('.')}: ${issue.message}`, {
      file,
    });
  // The parser's copy would have its keys in another order than a single run prints them.
  return shard as Shard;
}

function parsed(text: string, file: string): Record<string, unknown> {
  const start = text.slice(0, 1000).replace(/\s/g, '');
  const mark = `"format":"${FORMAT}"`;
  try {
    const content = JSON.parse(text) as Record<string, unknown> | null;
    if (content?.format === FORMAT) return content;
  } catch {
    if (start === '') throw new DamagedShard('the file is empty; run its shard again', { file });
    if (start.includes(mark) || `{${mark}`.startsWith(start))
      throw new DamagedShard('the shard is cut short or damaged; run it again', { file });
  }
  throw new InputError('this is not a shard; --shard writes one', { file });
}
