/**
 * Picks the reader for a netlist by its extension, or failing that by its content. A design that is not at gate
 * level is returned as RTL, for the caller to synthesise.
 */
import { basename } from 'node:path';
import { inFile, InputError, type Locate, placed, quoted } from '../base/index.ts';
import type { Netlist } from '../model/netlist/netlist.ts';
import { readAiger } from './aiger.ts';
import { readBench } from './bench.ts';
import { readBlif } from './blif/blif.ts';
import type { DesignFiles } from './design-files.ts';
import { elaborate } from './verilog/elaborate.ts';
import { preprocess, type VerilogText } from './verilog/preprocessor.ts';
import { parseVerilog } from './verilog/syntax.ts';
import { parseYosysJson } from './yosys/json.ts';
import type { SynthesisInput } from './yosys/synthesis.ts';
import type { Synthesised } from './yosys/yosys.ts';

export interface NetlistRequest {
  netlist: string;
  /** More files with its modules. */
  verilog?: string[];
  top?: string;
}

/** A design that is not at gate level. `refusal` says where it first shows. */
export interface Rtl extends SynthesisInput {
  locate: Locate;
  refusal: InputError;
}

const FORMATS = [
  { name: 'aiger', extension: /\.a[ai]g$/i, content: /^aag \d/ },
  { name: 'json', extension: /\.json$/i, content: /^\s*\{/ },
  { name: 'bench', extension: /\.bench$/i, content: /^[ \t]*(input|output)[ \t]*\(/im },
  { name: 'blif', extension: /\.e?blif$/i, content: /^[ \t]*\.(model|inputs|names)\s/im },
  { name: 'verilog', extension: /\.(v|vg|gv|vm|sv)$/i, content: /\bmodule\s/ },
] as const;
const RTL_WORDS =
  /\b(always\w*|assign|function|generate|(local|def)?param(eter)?|package|typedef|interface|initial|signed|logic|reg|wand|wor)\b|\bwire\b[^;]*=|\.\*/;
const MAX_YOSYS_WARNINGS = 10;

function formatOf(
  file: string,
  files: DesignFiles,
): { name: string; text: string; format: (typeof FORMATS)[number]['name'] } {
  const name = basename(file).replace(/\.gz$/i, '');
  const text = files.read(file);
  if (!/\S/.test(text)) throw new InputError('the file is empty', { file, line: 1 });
  const format = (
    FORMATS.find(({ extension }) => extension.test(name)) ?? FORMATS.find(({ content }) => content.test(text))
  )?.name;
  if (!format)
    throw new InputError('this is not Verilog, BLIF, .bench, AIGER or Yosys JSON', { file, line: 1 });
  return { name, text, format };
}

/** The design's text, if it is Verilog with more than instances in it. */
export function readRtlText(
  { netlist: file, verilog = [] }: NetlistRequest,
  files: DesignFiles,
): VerilogText | undefined {
  const source =
    formatOf(file, files).format === 'verilog' ? preprocess([file, ...verilog], files) : undefined;
  return source && RTL_WORDS.test(source.text) ? source : undefined;
}

export function readNetlist(
  { netlist: file, verilog = [], top }: NetlistRequest,
  files: DesignFiles,
): Netlist | Rtl {
  const { name, text, format } = formatOf(file, files);
  if (format === 'verilog') return readVerilog([file, ...verilog], files, top);
  if (verilog.length > 0)
    throw new InputError('only a Verilog netlist can have more Verilog files', { key: ['verilog'] });
  const designName = name.replace(/(?<=.)\.[^.]*$/, '');
  if (format === 'blif') return readBlif(file, files, designName, top);
  if (format !== 'json') return (format === 'aiger' ? readAiger : readBench)(text, file, designName);
  const { modules, coarse, top: marked } = parseYosysJson(text, file);
  if (!coarse) return elaborate(modules, file, inFile(file), top ?? marked);
  const refusal = new InputError(`${quoted(coarse.type)} is not a gate`, { file, line: coarse.line });
  return { language: 'json', text, top: top ?? marked, locate: () => refusal.place, refusal };
}

function readVerilog(paths: string[], files: DesignFiles, top?: string): Netlist | Rtl {
  const { text, locate } = preprocess(paths, files);
  try {
    return elaborate(parseVerilog({ text, locate }), paths[0], locate, top);
  } catch (error) {
    if (!(error instanceof InputError) || !error.reason.startsWith('syntax error') || !RTL_WORDS.test(text))
      throw error;
    return { language: 'verilog', text, top, locate, refusal: error };
  }
}

export function synthesisedNetlist(file: string, { locate, refusal }: Rtl, outcome: Synthesised): Netlist {
  if ('error' in outcome)
    throw new InputError(
      `Yosys: ${outcome.error.text}`,
      outcome.error.line ? locate(outcome.error.line) : refusal.place,
    );
  const { modules, top, coarse } = parseYosysJson(outcome.json, file, true);
  if (coarse)
    throw new InputError(`Yosys cannot turn ${quoted(coarse.type)} into gates`, locate(coarse.line));
  const netlist = elaborate(modules, file, locate, top);
  netlist.isSynthesised = true;
  for (const warning of outcome.warnings.slice(0, MAX_YOSYS_WARNINGS))
    netlist.warnings.push(placed(`Yosys: ${warning.text}`, warning.line ? locate(warning.line) : { file }));
  return netlist;
}
