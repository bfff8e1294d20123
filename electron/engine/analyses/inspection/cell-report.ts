/**
 * Summarizes a cell's characterization at one load: its pins' capacitances and delays, and each site's critical
 * charge and pulse family. A family is given as the straight line between the Weibull parameters b and c that Rao et
 * al. (2007) use.
 */
import type { Result } from '../../../api/contract.ts';
import type { Settings } from '../../../api/settings.ts';
import { sum } from '../../base/index.ts';
import type { CellPulses } from '../../characterize/pulses/cell-pulses.ts';
import type { Family } from '../../characterize/pulses/families.ts';
import { GateTables } from '../../characterize/pulses/gate-tables.ts';
import type { PulseGrid } from '../../characterize/pulses/pulse-grid.ts';
import { bitSources, buildCircuit } from '../../model/circuit/circuit.ts';
import { describeState, type LogicCell } from '../../model/library/cell.ts';
import type { CellModel } from '../../simulate/transient/kernel.ts';

export interface CharacterizedCell {
  cell: LogicCell;
  model: CellModel;
  pulses: CellPulses;
}

export const typicalLoadFf = ({ pinFf }: CellModel): number => (3 * sum(pinFf)) / Math.max(1, pinFf.length);

/** The tables of a circuit whose only gate is the cell. */
export function loadedTables(
  { cell, pulses }: CharacterizedCell,
  settings: Settings,
  loadFf: number,
): GateTables {
  const sources = bitSources(cell.inputs.length);
  const circuit = buildCircuit(sources, [{ cell, inputs: [...sources.keys()] }], []);
  return new GateTables({ circuit, pulses: [pulses], loadsFf: Float32Array.of(loadFf), settings });
}

export function reportCell(
  characterized: CharacterizedCell,
  grid: PulseGrid,
  settings: Settings,
  loadFf: number = typicalLoadFf(characterized.model),
): Result<'characterize'>['cells'][number] {
  const { cell, model } = characterized;
  const tables = loadedTables(characterized, settings, loadFf);
  const arcs = tables.arcsAt(0);
  const pins = cell.inputs.map((name, pin) => ({
    name,
    capacitanceFf: model.pinFf[pin],
    delayPs: Math.max(0, ...arcs.filter((arc) => arc.pin === pin).map(({ delayPs }) => delayPs)),
  }));
  const sites = tables.familiesAt(0).map((family) => {
    const { state, node, junction, areaUm2 } = family.site;
    const criticalFc = family.criticalFc === Infinity ? null : family.criticalFc;
    const names = { state: describeState(cell, state), node: cell.nodes[node] };
    return { ...names, junction, areaUm2, criticalFc, family: lineThrough(family, grid) };
  });
  return { name: cell.name, loadFf, pins, sites };
}

/** The line c = d0 + d1 b by least squares, with each pulse weighted by its rate. */
function lineThrough(
  { kind, members }: Family,
  grid: PulseGrid,
): { a: number; d0: number; d1: number } | undefined {
  const points = members.map((member) => ({ ...grid.parametersOf(kind, member), share: member.share }));
  const mean = (of: (point: (typeof points)[number]) => number): number =>
    sum(points.map((point) => point.share * of(point))) / sum(points.map(({ share }) => share));
  const meanB = mean(({ b }) => b);
  const meanC = mean(({ c }) => c);
  const d1 = mean(({ b, c }) => (b - meanB) * (c - meanC)) / mean(({ b }) => (b - meanB) ** 2);
  return points.length > 1 && Number.isFinite(d1)
    ? { a: points[0].a, d0: meanC - d1 * meanB, d1 }
    : undefined;
}
