/** This module writes a command's files, and never overwrites an input or the database. */
import { existsSync, fstatSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import { checkWritable, writeCause, writeWholeFile } from '../engine/base/atomic-write.ts';
import { InputError } from '../engine/base/input-error.ts';

const DATABASE_NAME = /^setscope(-.+)?\.db$/;
const STANDARD_OUTPUT = 1;

/** The format that the file's extension stands for. It refuses a file that cannot be written, before any long run. */
export function formatOf<Format>(file: string, formats: Record<string, Format>): Format {
  const extension = extname(file).slice(1).toLowerCase();
  if (!Object.hasOwn(formats, extension))
    throw new InputError(`the name must end in one of .${Object.keys(formats).join(', .')}`, { file });
  if (!existsSync(dirname(file))) throw new InputError('its folder does not exist', { file });
  writing(file, () => checkWritable(file));
  return formats[extension];
}

export const VERILOG_FORMATS = { v: 'verilog', vg: 'verilog', sv: 'verilog' } as const;

/** Links and other spellings of a path count too. */
export function checkNotInput(file: string, inputs: string[]): void {
  const identityOf = (path: string): string | undefined => {
    try {
      const { dev, ino } = statSync(path, { bigint: true });
      return `${dev} ${ino}`;
    } catch {
      return undefined;
    }
  };
  const own = identityOf(file);
  if (own !== undefined && inputs.some((input) => identityOf(input) === own))
    throw new InputError('this is an input, and is never overwritten', { file });
}

/** An earlier file of that name stays whole if this one cannot be written. */
export function writeOutput(file: string, content: string | Buffer): void {
  if (existsSync(file) && DATABASE_NAME.test(basename(file)))
    throw new InputError('this is the database or a copy of it, and is never overwritten', { file });
  writing(file, () => writeWholeFile(file, content));
}

/** Where standard output is a file, Node's stream would cut the text short on a full disk, and say nothing. */
export function printText(text: string): void {
  const target = fstatSync(STANDARD_OUTPUT);
  if (target.isFile() || (target.isCharacterDevice() && !process.stdout.isTTY))
    writing('standard output', () => writeFileSync(STANDARD_OUTPUT, text));
  else process.stdout.write(text);
}

function writing(file: string, step: () => void): void {
  try {
    step();
  } catch (error) {
    throw new InputError(`it cannot be written: ${writeCause(error)}`, { file });
  }
}
