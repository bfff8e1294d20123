/** Counts the gates at which the descriptor method approximates. */
import type { Statistic } from '../../../../api/statistics.ts';
import { defineStatistic } from '../../../base/index.ts';
import { LOAD_COUNT } from '../../../characterize/pulses/cell-pulses.ts';
import { cellOf } from '../../../model/circuit/circuit.ts';
import type { DescriptorModel } from './descriptor-model.ts';
import { hasNoPath } from './path-weights.ts';

export function descriptorStatistics(model: DescriptorModel): Statistic[] {
  const { circuit, pulses, loadsFf } = model;
  const { stateStart, reach } = model.statistics;
  const ofGates = (name: string, about: string, holds: (gate: number) => boolean): Statistic =>
    defineStatistic(name, about)(
      circuit.gateCell.reduce((count, _, gate) => count + Number(holds(gate)), 0),
      circuit.gateCell.length,
    );
  return [
    ofGates(
      'descriptor.loadBeyondTables',
      'Gates with more load than their cell was measured with, whose pulses are those of the heaviest load',
      (gate) => loadsFf[gate] > pulses[circuit.gateCell[gate]].loadsFf[LOAD_COUNT - 1],
    ),
    ofGates(
      'descriptor.noSinglePath',
      'Gates whose flip reaches an endpoint only by several paths at once, and is taken to arrive intact',
      (gate) =>
        cellOf(circuit, gate).truth.some(
          (value, state) =>
            reach[stateStart[gate] + state] > 0 && hasNoPath(model, circuit.sourceCount + gate, value),
        ),
    ),
    ofGates(
      'descriptor.severalEndpoints',
      'Gates whose flip can reach several endpoints at once, where the overlap of the captures is approximated',
      (gate) =>
        cellOf(circuit, gate).truth.some(
          (_, state) =>
            model.statistics.endpoints[stateStart[gate] + state] > reach[stateStart[gate] + state],
        ),
    ),
  ];
}
