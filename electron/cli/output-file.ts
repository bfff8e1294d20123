/** Files that a command writes. */
import { existsSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { systemCause } from '../engine/formats/text-file.ts';
import { InputError } from '../engine/input-error.ts';

/** The format that the file's extension stands for. */
export function formatOf<Format>(file: string, formats: Record<string, Format>): Format {
  const extension = extname(file).slice(1).toLowerCase();
  if (!Object.hasOwn(formats, extension))
    throw new InputError(`the name must end in one of .${Object.keys(formats).join(', .')}`, { file });
  if (!existsSync(dirname(file))) throw new InputError('its folder does not exist', { file });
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
  const partial = `${file}.${process.pid}.partial`;
  try {
    writeFileSync(partial, content);
    renameSync(partial, file);
  } catch (error) {
    if (existsSync(partial)) rmSync(partial);
    throw new InputError(`it cannot be written: ${systemCause(error)}`, { file });
  }
}
