/**
 * The last step of binding. It gives every net its number in the circuit's topological order, and turns what
 * bind.ts has collected into a design. The order follows the file's instances, and so is the same on every run.
 */
import type { Filter } from '../../../api/changes.ts';
import type { IntList } from '../../base/index.ts';
import type { Netlist, Port } from '../netlist/netlist.ts';
import type { Design, Endpoint, PinLoad, Register } from './circuit.ts';
import { filtersByNet } from './filters.ts';
import type { NetGraph } from './net-graph.ts';
import { findTriplications } from './triplication.ts';

/** The line is for the warning about a net that has no driver. */
type WithLine<T> = T & { line: number };

/** Here every net still has its number in the netlist, and an instance lists the output nets of its gates. */
export interface BoundNetlist extends Pick<Design, 'bitNames' | 'instances' | 'blackBoxes'> {
  netlist: Netlist;
  graph: NetGraph;
  outputs: Port[];
  endpointPins: WithLine<Endpoint & { net: number }>[];
  registers: WithLine<Register>[];
  clockGates: WithLine<Design['clockGates'][number]>[];
  pinLoads: WithLine<PinLoad>[];
  /** A net is listed once for each input pin of a logic cell that it is wired to. */
  wiredNets: IntList;
  /** The key is the net on the filter's output. */
  filters: Map<number, Filter>;
}

export function numberDesign(bound: BoundNetlist): Design {
  const { netlist, graph, instances, outputs } = bound;
  instances.renumberGates((output, line) => graph.numberOf(output, line) - graph.sources.length);
  const ends: BoundNetlist['endpointPins'] = [...outputs, ...bound.endpointPins];
  const endpointNets = ends.map(({ net, line }) => graph.numberOf(net, line));
  const pinLoads = bound.pinLoads.map(({ line, instance, net, cell, pin }) => ({
    instance,
    net: graph.numberOf(net, line),
    cell,
    pin,
  }));
  const numbered = (nets: number[], line: number): number[] => nets.map((net) => graph.numberOf(net, line));
  const registers = bound.registers.map(
    ({ line, name, bit, cell, inputs, outputs, clock, forces, startsHigh }) => ({
      name,
      bit,
      cell,
      inputs: numbered(inputs, line),
      outputs: numbered(outputs, line),
      clock: clock === undefined ? undefined : graph.numberOf(clock, line),
      forces,
      startsHigh,
    }),
  );
  const clockGates = bound.clockGates.map(({ line, output, clock, enables }) => ({
    output: graph.numberOf(output, line),
    clock: graph.numberOf(clock, line),
    enables: numbered(enables, line),
  }));
  for (const net of netlist.netNames.keys()) if (graph.isDriven(net)) graph.numberOf(net, 1);
  const { circuit, netNames, gateNames } = graph.finish(endpointNets);
  const pinCounts = new Int32Array(netNames.length);
  for (const net of bound.wiredNets.view()) pinCounts[graph.numberOf(net, 1)]++;
  for (const { net } of pinLoads) pinCounts[net]++;
  const endpoints = ends.map(({ name, instance, pin, clock, net }) => ({
    name,
    instance,
    pin,
    clock,
    filter: bound.filters.get(net),
  }));
  const netFilters = filtersByNet(
    endpointNets,
    endpoints.map(({ filter }) => filter),
  );
  return {
    name: netlist.name,
    file: netlist.file,
    instances,
    registers,
    triplications: findTriplications(gateNames, [...registers, ...bound.blackBoxes]),
    clockGates,
    pinLoads,
    pinCounts,
    circuit: { ...circuit, bitCount: bound.bitNames.length, netFilters },
    endpoints,
    netNames,
    fileNets: { names: netlist.netNames, numbers: graph.numbers },
    gateNames,
    bitNames: bound.bitNames,
    inputCount: netlist.inputs.length,
    outputCount: outputs.length,
    blackBoxes: bound.blackBoxes.map(({ name, cell }) => ({ name, cell })),
    moduleTypes: new Map(netlist.scopes.map(({ prefix, module }) => [prefix.slice(0, -1), module])),
    warnings: [...netlist.warnings, ...graph.warnings],
  };
}
