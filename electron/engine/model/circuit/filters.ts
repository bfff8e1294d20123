/**
 * Pulse filters in front of endpoints, after the flip-flop selection of Rao, Blaauw and Sylvester (2006). In a
 * netlist a filter is a cell without transistors, which is logically a wire. Its name gives its two times, and this
 * file alone makes and reads that name. The filter is ideal: its own circuit is not simulated.
 */
import type { Filter } from '../../../api/changes.ts';
import type { Interval } from '../../base/index.ts';
import type { Circuit } from './circuit.ts';

export const filterCellName = ({ widthPs, delayPs }: Filter): string =>
  `setscope_filter_w${widthPs}_d${delayPs}`;

export function filterOfCell(name: string): Filter | undefined {
  const match = name.startsWith('setscope_') && /^setscope_filter_w(\d{1,5})_d(\d{1,5})$/.exec(name);
  return match ? { widthPs: Number(match[1]), delayPs: Number(match[2]) } : undefined;
}

export const filterModule = (filter: Filter): string =>
  [
    `// The flip-flop behind it must ignore pulses under ${filter.widthPs} ps, and may need ${filter.delayPs} ps more setup.`,
    '`celldefine',
    `module ${filterCellName(filter)} (A, Y);`,
    '  input A;',
    '  output Y;',
    '  assign Y = A;',
    'endmodule',
    '`endcelldefine',
    '',
  ].join('\n');

/** Pulses are followed net by net, so the endpoints on a net all count with the weakest filter among them. */
export function filtersByNet(nets: number[], filters: (Filter | undefined)[]): Map<number, Filter> {
  const byNet = new Map<number, Filter>();
  for (const [i, filter] of filters.entries())
    if (filter && filter.widthPs < (byNet.get(nets[i])?.widthPs ?? Infinity)) byNet.set(nets[i], filter);
  for (const [i, filter] of filters.entries()) if (!filter) byNet.delete(nets[i]);
  return byNet;
}

/** What the endpoints on a net see of its wrong intervals. A gap too short for the filter to recover in is bridged. */
export function pastFilter({ netFilters }: Circuit, net: number, wrongPs: Interval[]): Interval[] {
  const filter = netFilters?.get(net);
  if (!filter) return wrongPs;
  const joined: Interval[] = [];
  for (const [a, b] of wrongPs) {
    const last = joined.at(-1);
    if (last && a - last[1] < Math.min(filter.widthPs, last[1] - last[0])) last[1] = b;
    else joined.push([a, b]);
  }
  return joined
    .filter(([a, b]) => b - a >= filter.widthPs)
    .map(([a, b]) => [a + filter.delayPs, b + filter.delayPs]);
}
