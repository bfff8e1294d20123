/** This module prepares RTL before synthesis, for all the handlers that work on it. */
import type { DesignRequest } from '../api/analysis.ts';
import { InputError, type Locate } from '../engine/base/index.ts';
import { readNetlist, readRtlText } from '../engine/formats/netlist-file.ts';
import { type Elaborated, readElaborated } from '../engine/formats/rtl/bit-netlist.ts';
import { elaborateRtlTask } from '../engine/formats/rtl/elaboration.ts';
import type { Span } from '../engine/formats/rtl/expressions.ts';
import { outlineOf, type RtlConstruct } from '../engine/formats/rtl/outline.ts';
import { plainText } from '../engine/formats/rtl/rewriting.ts';
import { Netlist } from '../engine/model/netlist/netlist.ts';
import type { ActiveCall } from './workspace.ts';

export interface RtlDesign {
  text: string;
  top?: string;
  /** Line 0 stands for a place that is not known. */
  locate: Locate;
  sites: RtlConstruct[];
}

const MAX_QUOTED_LENGTH = 200;

export function rtlDesign(request: DesignRequest, { workspace }: ActiveCall): RtlDesign {
  const source = readRtlText(request, workspace.designs.filesOf(request));
  const sites = source ? outlineOf(source) : [];
  if (!source || sites.length === 0)
    throw new InputError('this is not RTL Verilog: it has no assignment', { file: request.netlist, line: 1 });
  return { text: source.text, top: request.top, sites, locate: (line) => source.locate(Math.max(1, line)) };
}

/** Verilog that is as simple as a netlist is read as one. */
export function needsSynthesis(request: DesignRequest, { workspace }: ActiveCall): boolean {
  const files = workspace.designs.filesOf(request);
  return readRtlText(request, files) !== undefined && !(readNetlist(request, files) instanceof Netlist);
}

/** `marked` is the design's text with our marks. */
export async function elaborated(
  rtl: RtlDesign,
  marked: string,
  isSimulated: boolean,
  { workspace, job }: ActiveCall,
): Promise<Elaborated> {
  const input = { text: marked, top: rtl.top, isSimulated };
  const outcome = await workspace.designs.throughYosys(elaborateRtlTask, input, job);
  if ('json' in outcome) return readElaborated(outcome.json, rtl.locate);
  // A mistake of the user's reads better without the marks.
  const plain = await job.run(elaborateRtlTask, { ...input, text: rtl.text });
  const { text, line = 0 } = 'error' in plain ? plain.error : outcome.error;
  throw new InputError(`Yosys: ${text}`, rtl.locate(line));
}

export function placeOf(
  { text, locate }: RtlDesign,
  span: Span,
): { file: string; line: number; text: string } {
  const { file = '', line = 1 } = locate(span.line);
  return { file, line, text: plainText(text, span).replace(/ +/g, ' ').trim().slice(0, MAX_QUOTED_LENGTH) };
}
