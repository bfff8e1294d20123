/** The files of one design, read from the disk or from a project's stored copies. */
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { InputError, type Place, quoted } from '../base/input-error.ts';
import { LIMITS, pastLimit } from '../base/limits.ts';
import { readTextFile } from './text-file.ts';

const INCLUDE = /`include\s*"([^"\n]+)"|^[ \t]*(?:\.search|source(?:[ \t]+-\w+)*)[ \t]+["{]?([^\s"}]+)/gm;

export const besideFile = (file: string, written: string): string =>
  isAbsolute(written) ? written : join(dirname(file), written.replaceAll('\\', '/'));

/** The paths that a text seems to include, whether or not a condition leaves them out. */
export const includesIn = (text: string, file: string): string[] =>
  Array.from(text.matchAll(INCLUDE), (match) => besideFile(file, match.at(1) ?? match[2]));

export class DesignFiles {
  /** Every file that has been read, the netlist first. */
  readonly paths = new Set<string>();
  private readonly stored?: (path: string) => string | undefined;
  private includeCount = 0;

  /** With `stored`, the disk is never read. */
  constructor(stored?: (path: string) => string | undefined) {
    this.stored = stored;
  }

  read(file: string): string {
    this.paths.add(file);
    const text = this.stored ? this.stored(file) : readTextFile(file);
    if (text === undefined) throw new InputError('no such file, and the project has no copy of it', { file });
    return text;
  }

  /** The path of a file that is included at `place`. `chain` has the files that are open, the outermost first. */
  included(written: string, place: Place, chain: string[]): string {
    const path = besideFile(chain[chain.length - 1], written);
    if (!(this.stored ? this.stored(path) !== undefined : existsSync(path)))
      throw new InputError(`the included file ${quoted(written)} does not exist`, place);
    // A guard may end one round, so a file may be open twice.
    if (chain.filter((open) => open === path).length > 1)
      throw new InputError(`${quoted(written)} includes itself`, place);
    if (chain.length > LIMITS.nesting)
      throw new InputError(pastLimit('includes nest', LIMITS.nesting, 'levels'), place);
    if (++this.includeCount > LIMITS.includes)
      throw new InputError(pastLimit('there are', LIMITS.includes, 'includes'), place);
    return path;
  }
}
