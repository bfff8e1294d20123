/**
 * Gathers a design's cell models and the loads of its nets for the transient simulator. A wire is one capacitor to
 * ground, with no resistance.
 */
import { sharedFloats } from '../base/index.ts';
import { netCount } from '../model/circuit/circuit.ts';
import type { TransistorNetwork } from '../model/library/cell.ts';
import { referenceInverter } from '../model/library/library.ts';
import { netLoadFf, readerSlots } from '../simulate/timing/net-loads.ts';
import type { TransientModel } from '../simulate/transient/kernel.ts';
import { pulseOf } from '../simulate/transient/strike-current.ts';
import type { DesignContext } from './design-context.ts';
import { voltageAxis } from './device-table.ts';

/** This is 1.5 times the tolerance of a cell's bench, whose errors add up along a path. It saves a fifth of the steps. */
const DESIGN_TOLERANCE = 0.015;

/**
 * For each net, the capacitance other than that of the logic cells on it. A flip-flop's pin counts as a capacitor.
 * A wire's is the extracted one; else it goes by the wire's length, and failing that by its pins.
 */
export async function fixedLoadsFf({
  design,
  library,
  settings,
  characterizer,
  constraints,
  placement,
  parasitics,
}: DesignContext): Promise<Float32Array> {
  const { circuit, pinLoads, outputCount } = design;
  const loadsFf = sharedFloats(netCount(circuit));
  for (const [i, net] of circuit.endpointNet.subarray(0, outputCount).entries())
    loadsFf[net] = Math.max(
      loadsFf[net],
      constraints.loadFf.get(design.endpoints[i].name) ?? settings.outputLoadFf,
    );
  for (const net of loadsFf.keys()) {
    const known = [
      parasitics?.wiresFf[net] ?? NaN,
      (placement?.lengthsUm[net] ?? NaN) * settings.wireCapFfPerUm,
    ];
    loadsFf[net] += known.find(Number.isFinite) ?? settings.wireCapFf * design.pinCounts[net];
  }

  const inverter = referenceInverter(library);
  const cells = [...new Set<TransistorNetwork>(pinLoads.map(({ cell }) => cell ?? inverter))];
  const pinsFf = await characterizer.pinLoads(cells);
  for (const { net, cell, pin } of pinLoads) loadsFf[net] += pinsFf[cells.indexOf(cell ?? inverter)][pin];
  return loadsFf;
}

export async function transientModel(context: DesignContext): Promise<TransientModel> {
  const { circuit } = context.design;
  const { vdd } = context.settings;
  return {
    circuit,
    cells: await context.characterizer.models(circuit.cells),
    axis: voltageAxis(vdd),
    fixedFf: await fixedLoadsFf(context),
    vdd,
    ...pulseOf(context.settings),
    tolerance: DESIGN_TOLERANCE,
  };
}

/** For each gate, all the capacitance on its output, with the pins taken over a full swing. */
export function gateLoadsFf({ circuit, cells, fixedFf }: TransientModel): Float32Array {
  const readerSlot = readerSlots(circuit);
  const slotFf = new Float32Array(circuit.pinNet.length);
  for (const [gate, cell] of circuit.gateCell.entries())
    slotFf.set(cells[cell].pinFf, circuit.pinStart[gate]);
  const loadsFf = fixedFf.map((ownFf, net) => netLoadFf(circuit, readerSlot, slotFf, net, ownFf));
  return sharedFloats(loadsFf.subarray(circuit.sourceCount));
}
