/** A design's cells and loads, ready for a simulator. */
import type { Settings } from '../../api/settings.ts';
import { sharedFloats } from '../arrays.ts';
import type { Network } from '../cells/cell.ts';
import type { Characterizer } from '../cells/characterizer.ts';
import { voltageAxis } from '../cells/device-table.ts';
import { type Library, referenceInverter } from '../cells/library.ts';
import { type Design, netCount, readersOf } from '../circuit/circuit.ts';
import type { TransientModel } from '../kernels.ts';
import { DEFAULT_TOLERANCE } from './strike-simulator.ts';

/** A design with all that is needed to characterize and simulate it. */
export interface Subject {
  design: Design;
  library: Library;
  settings: Settings;
  characterizer: Characterizer;
}

/** For each net, the capacitance other than that of the logic cells on it. A flip-flop's pin counts as a capacitor. */
export async function fixedLoadsFf({
  design,
  library,
  settings,
  characterizer,
}: Subject): Promise<Float32Array> {
  const { circuit, flipFlopPins, outputCount } = design;
  const loadsFf = sharedFloats(netCount(circuit));
  for (const net of circuit.endpointNet.subarray(0, outputCount)) loadsFf[net] = settings.outputLoadFf;
  for (const net of loadsFf.keys()) loadsFf[net] += settings.wireCapFf * readersOf(circuit, net).length;

  const inverter = referenceInverter(library);
  const driven = flipFlopPins.filter(({ net }) => net >= circuit.sourceCount);
  const cells = [...new Set<Network>(driven.map(({ cell }) => cell ?? inverter))];
  const pinsFf = await characterizer.pinLoads(cells);
  for (const { net, cell, pin } of driven)
    loadsFf[net] += settings.wireCapFf + pinsFf[cells.indexOf(cell ?? inverter)][pin];
  return loadsFf;
}

export async function transientModel(subject: Subject): Promise<TransientModel> {
  const { circuit } = subject.design;
  const { vdd, tauPs } = subject.settings;
  const cells = await subject.characterizer.models(circuit.cells);
  const fixedFf = await fixedLoadsFf(subject);
  return { circuit, cells, axis: voltageAxis(vdd), fixedFf, vdd, tauPs, tolerance: DEFAULT_TOLERANCE };
}

/** For each gate, all the capacitance that it drives, with the pins taken over a full swing. */
export function gateLoadsFf({ circuit, cells, fixedFf }: TransientModel): Float32Array {
  const loadsFf = sharedFloats(fixedFf);
  for (const [gate, cell] of circuit.gateCell.entries())
    for (const [pin, pinFf] of cells[cell].pinFf.entries())
      loadsFf[circuit.pinNet[circuit.pinStart[gate] + pin]] += pinFf;
  return loadsFf.subarray(circuit.sourceCount);
}
