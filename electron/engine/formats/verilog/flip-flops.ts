/**
 * Writes Verilog modules for the generic flip-flops and latches that a plain `always` cannot express. A module's
 * name encodes its behaviour in Yosys's way, and yosys/cells.ts reads it back from that name.
 */
import type { GenericFlipFlop } from '../../model/netlist/instance.ts';

export interface FlipFlopModule {
  name: string;
  text: string;
  /** The pin for each of its forces. */
  forcePins: string[];
}

export function flipFlopModule(
  { isLatch, isFalling, forces }: GenericFlipFlop,
  startsHigh: boolean,
): FlipFlopModule {
  const forcePins = ['R', 'S'].slice(0, forces.length);
  const levels = [Number(!isFalling), ...forces.map(({ level }) => level).reverse()]
    .map((level) => 'NP'[level])
    .join('');
  const family = `${isLatch ? 'DLATCH' : 'DFF'}${forces.length === 2 ? 'SR' : ''}`;
  const name = `setscope_${family}_${levels}${forces.length === 1 ? forces[0].value : ''}_${startsHigh ? '1' : ''}`;
  const edges = [
    `${isFalling ? 'neg' : 'pos'}edge C`,
    ...forces.map(({ level }, i) => `${level ? 'pos' : 'neg'}edge ${forcePins[i]}`),
  ];
  const branches = [
    ...forces.map(({ level, value }, i) => `if (${level ? '' : '!'}${forcePins[i]}) Q <= 1'b${value};`),
    isLatch ? `if (${isFalling ? '!' : ''}E) Q <= D;` : 'Q <= D;',
  ];
  const inputs = [isLatch ? 'E' : 'C', 'D', ...forcePins].join(', ');
  const lines = [
    '`celldefine',
    `module ${name} (${inputs}, Q);`,
    `  input ${inputs};`,
    '  output Q;',
    `  reg Q${startsHigh ? " = 1'b1" : ''};`,
    `  always @(${isLatch ? '*' : edges.join(' or ')})`,
    `    ${branches.join('\n    else ')}`,
    'endmodule',
    '`endcelldefine',
    '',
  ];
  return { name, text: lines.join('\n'), forcePins };
}
