/**
 * Sends marked RTL through Yosys. The result is flat and in single bits, and it is not optimised at all, so that
 * every statement is still there.
 */
import { defineTask } from '../../base/index.ts';
import { checkTopName, runYosys, type Synthesised } from '../yosys/yosys.ts';

export interface ElaborationInput {
  text: string;
  top?: string;
  /**
   * Whether unknown values must spread at least as far as in a Verilog simulator: over a whole sum or comparison, from
   * an address to the word that is read, and past every clause of a full case.
   */
  isSimulated: boolean;
}

/** Its output is unknown if any input is, and otherwise 0. */
export const TAINT_CELL = '$__taint';

const spreadingRule = (type: string, watched: string, ports = ['A', 'B']): string => `
(* techmap_celltype = "$${type}" *) module spread_${type} (${ports.join(', ')}, Y);
  ${ports.map((port) => `parameter ${port}_SIGNED = 0, ${port}_WIDTH = 1; input [${port}_WIDTH-1:0] ${port};`).join(' ')}
  parameter Y_WIDTH = 1; output [Y_WIDTH-1:0] Y;
  wire [Y_WIDTH-1:0] own; wire unknown;
  \\$${type} #(${ports.map((port) => `.${port}_SIGNED(${port}_SIGNED), .${port}_WIDTH(${port}_WIDTH)`).join(', ')}, .Y_WIDTH(Y_WIDTH))
    _TECHMAP_REPLACE_ (${ports.map((port) => `.${port}(${port})`).join(', ')}, .Y(own));
  \\${TAINT_CELL} taint (.A(^{${watched}}), .Y(unknown));
  assign Y = own ^ {Y_WIDTH{unknown}};
endmodule`;

const SPREADING = [
  ...['add', 'sub', 'mul', 'div', 'mod', 'lt', 'le', 'gt', 'ge'].map((type) => spreadingRule(type, 'A, B')),
  ...['shl', 'shr', 'sshl', 'sshr', 'shift', 'shiftx'].map((type) => spreadingRule(type, 'B')),
  spreadingRule('neg', 'A', ['A']),
].join('\n');

const PROC_WITH_DEAD_BRANCHES = ['clean', 'prune', 'init', 'mux', 'dlatch', 'dff', 'memwr', 'clean'].map(
  (step) => `proc_${step}`,
);

export async function elaborateRtl({ text, top, isSimulated }: ElaborationInput): Promise<Synthesised> {
  const script = [
    `read_verilog -sv -formal ${isSimulated ? '-mem2reg' : ''} design.sv`,
    `hierarchy ${top === undefined ? '-auto-top' : `-top ${top}`}`,
    'setattr -mod -unset keep_hierarchy',
    'setattr -unset keep_hierarchy',
    ...(isSimulated ? PROC_WITH_DEAD_BRANCHES : ['proc -noopt -norom']),
    'flatten',
    'chformal -remove',
    'delete t:$print',
    'memory_collect',
    ...(isSimulated ? ['techmap -max_iter 1 -map spreading.v'] : []),
    'memory_map',
    'techmap',
    'write_json netlist.json',
  ];
  return checkTopName(top) ?? runYosys(script, { 'design.sv': text, 'spreading.v': SPREADING });
}

export const elaborateRtlTask = defineTask('elaborateRtl', elaborateRtl);
