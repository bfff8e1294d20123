/** Picks the reader for a netlist file: by its extension, or failing that by its content. */
import { basename } from 'node:path';
import type { Netlist } from '../circuit/netlist.ts';
import { InputError } from '../input-error.ts';
import { readBench } from './bench.ts';
import { readBlif } from './blif.ts';
import { readTextFile } from './text-file.ts';
import { readVerilog } from './verilog.ts';

interface Format {
  extension: RegExp;
  content: RegExp;
  read(text: string, file: string, designName: string, top?: string): Netlist;
}

const FORMATS: Format[] = [
  { extension: /\.bench$/i, content: /^[ \t]*(input|output)[ \t]*\(/im, read: readBench },
  { extension: /\.blif$/i, content: /^[ \t]*\.(model|inputs|names)\s/im, read: readBlif },
  {
    extension: /\.(v|vg|gv|sv)$/i,
    content: /\bmodule\s/,
    read: (text, file, _, top) => readVerilog(text, file, top),
  },
];

export const readNetlistFile = (file: string, top?: string): Netlist =>
  readNetlist(readTextFile(file), file, top);

export function readNetlist(text: string, file: string, top?: string): Netlist {
  const name = basename(file).replace(/\.gz$/i, '');
  if (text.trim() === '') throw new InputError('the file is empty', { file, line: 1 });
  const format =
    FORMATS.find(({ extension }) => extension.test(name)) ??
    FORMATS.find(({ content }) => content.test(text));
  if (!format) throw new InputError('this is not a .bench, BLIF or Verilog netlist', { file, line: 1 });
  return format.read(text, file, name.replace(/(?<=.)\.[^.]*$/, ''), top);
}
