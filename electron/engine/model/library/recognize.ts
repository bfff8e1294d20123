/**
 * Classifies a subcircuit from its transistors alone, as a logic cell, a cell with several outputs, a sequential
 * cell or a physical one such as filler. The rules are our own, and the cell's name plays no part.
 */
import { type Cell, type Subcircuit, UnsupportedCell } from './cell.ts';
import { partsOf, stagesOf } from './composite-cell.ts';
import { levelsOf, logicCellOf } from './logic-cell.ts';
import { sequentialCellOf } from './sequential-cell.ts';
import { railIn, transistorNetworkOf } from './transistor-network.ts';

/** Throws `UnsupportedCell`, with the reason, for a cell that the analyses cannot use. */
export function recognizeCell(subcircuit: Subcircuit): Cell {
  const network = transistorNetworkOf(subcircuit);
  const { name, pins, inputs, outputs } = network;
  const ties = subcircuit.pins.flatMap(({ name: pin, tiedTo }) => {
    if (tiedTo === undefined || railIn(subcircuit, pin)) return [];
    const rail = railIn(subcircuit, tiedTo);
    if (!rail) throw new UnsupportedCell(`pins ${pin} and ${tiedTo} are joined`);
    return [{ pin, value: Number(rail === 'P') }];
  });
  if (outputs.length + ties.length === 0) return { kind: 'physical', name };
  if (outputs.length === 1 && ties.length === 0)
    return levelsOf(network).some(([output]) => output === 'unknown')
      ? sequentialCellOf(network)
      : logicCellOf(network);
  const stages = stagesOf(network);
  if (!stages) return sequentialCellOf(network);
  const parts = outputs.length > 0 ? partsOf(network, stages) : [];
  return {
    kind: 'composite',
    name,
    pins,
    inputs,
    outputs: [...outputs, ...ties.map(({ pin }) => pin)],
    parts,
    ties,
  };
}
