/**
 * The files of one design, read from the disk or from the copies that a project keeps. It also guards against
 * includes that loop or multiply.
 */
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { InputError, LIMITS, type Locate, pastLimit, type Place, quoted } from '../base/index.ts';
import { readTextFile } from './text-file.ts';

const INCLUDE = /`include\s*"([^"\n]+)"|^[ \t]*(?:\.search|source(?:[ \t]+-\w+)*)[ \t]+["{]?([^\s"}]+)/gm;

const besideFile = (file: string, written: string): string =>
  isAbsolute(written) ? written : join(dirname(file), written.replaceAll('\\', '/'));

/** The paths that a text seems to include, whether or not a condition leaves them out. */
export const includesIn = (text: string, file: string): string[] =>
  Array.from(text.matchAll(INCLUDE), (match) => besideFile(file, match.at(1) ?? match[2]));

/** From the line `first` of a text that joins several files, the lines are those of `file` from `line` on. */
export interface FileStart {
  first: number;
  file: string;
  line: number;
}

export const locateAmong =
  (starts: FileStart[]): Locate =>
  (at) => {
    const { first, file, line } = starts.findLast((start) => start.first <= at) ?? starts[0];
    return { file, line: line + at - first };
  };

export class DesignFiles {
  /** Every file that has been read, the netlist first. */
  readonly paths = new Set<string>();
  private readonly copyOf?: (path: string) => string | undefined;
  private includeCount = 0;

  /** With `copyOf`, the disk is never read. */
  constructor(copyOf?: (path: string) => string | undefined) {
    this.copyOf = copyOf;
  }

  read(file: string): string {
    this.paths.add(file);
    const text = this.copyOf ? this.copyOf(file) : readTextFile(file);
    if (text === undefined) throw new InputError('no such file, and the project has no copy of it', { file });
    return text;
  }

  /** The path of a file that is included at `place`. `chain` has the files that are open, the outermost first. */
  included(written: string, place: Place, chain: string[]): string {
    const path = besideFile(chain[chain.length - 1], written);
    if (!(this.copyOf ? this.copyOf(path) !== undefined : existsSync(path)))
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
