/** When edges start and when they are due, and the nets that never have one. */
import type { Settings } from '../../../api/settings.ts';
import { along, mix } from '../../base/arrays.ts';
import {
  cellOf,
  type Circuit,
  type Design,
  gateCount,
  inputsOf,
  netCount,
} from '../../model/circuit/circuit.ts';
import type { Constraints } from '../../model/constraints.ts';
import type { SequentialCell } from '../../model/library/cell.ts';
import type { LibertyCell } from '../../model/library/liberty-data.ts';
import { type Library, plainFlipFlop } from '../../model/library/library.ts';

/** Of an input for which SDC gives none, and of an unloaded flip-flop. */
const SOURCE_SLEW_PS = 10;
/** How much slower a flip-flop's edge gets for each ps of delay that its load adds, as in any resistor and capacitor. */
const SLEW_PER_DELAY = 1.5;

/** What timing needs to know of a design. */
export interface TimedDesign {
  design: Design;
  library: Library;
  settings: Settings;
  constraints: Constraints;
}

/** A flip-flop's table, where Liberty has one, takes the place of the two times. */
export interface Launch {
  arrivalPs: number;
  slewPs: number;
  table?: LibertyCell['clockToOutput'];
}

export const registerLaunch = (library: Library, cell: SequentialCell | undefined): Launch => ({
  arrivalPs: 0,
  slewPs: SOURCE_SLEW_PS,
  table: library.libertyCells.get((cell ?? plainFlipFlop(library))?.name.toLowerCase() ?? '')?.clockToOutput,
});

export function sourceLaunches({ design, constraints, library }: TimedDesign): Launch[] {
  const launches = Array.from(design.circuit.sourceBit, (bit): Launch => {
    const name = bit < design.inputCount ? design.bitNames[bit] : '';
    return {
      arrivalPs: constraints.inputDelayPs.get(name) ?? 0,
      slewPs: constraints.transitionPs.get(name) ?? SOURCE_SLEW_PS,
    };
  });
  for (const [cell, registers] of Map.groupBy(design.registers, (register) => register.cell)) {
    const launch = registerLaunch(library, cell);
    for (const net of registers.flatMap(({ outputs }) => outputs)) launches[net] = launch;
  }
  return launches;
}

export function launchedInto(launch: Launch, loadFf: number): Launch {
  const { table } = launch;
  if (!table) return launch;
  const [i, fraction] = along(table.loadsFf, loadFf);
  const arrivalPs = mix(table.delaysPs[i], table.delaysPs[i + 1], fraction);
  return { arrivalPs, slewPs: SOURCE_SLEW_PS + SLEW_PER_DELAY * Math.max(0, arrivalPs - table.delaysPs[0]) };
}

/** For each endpoint. */
export const requiredTimesPs = ({ design, settings, constraints }: TimedDesign): number[] =>
  design.endpoints.map(
    ({ name }, i) =>
      settings.clockPs -
      constraints.uncertaintyPs -
      (i < design.outputCount ? (constraints.outputDelayPs.get(name) ?? 0) : settings.setupPs),
  );

/** A bit for each pin that never changes, and for each of those that is 1. */
export function constantPins(constant: Int8Array, inputs: Int32Array): Record<'fixed' | 'ones', number> {
  const pins = { fixed: 0, ones: 0 };
  for (let pin = 0; pin < inputs.length; pin++) {
    if (constant[inputs[pin]] >= 0) pins.fixed |= 1 << pin;
    if (constant[inputs[pin]] === 1) pins.ones |= 1 << pin;
  }
  return pins;
}

/** For each net, 0 or 1 if it never changes, else -1. `probabilities` say which bits are held. */
export function constantNets(circuit: Circuit, probabilities: Float32Array): Int8Array {
  const constant = new Int8Array(netCount(circuit)).fill(-1);
  for (const [net, bit] of circuit.sourceBit.entries()) {
    const probability = bit < 0 ? 0 : probabilities[bit];
    if (probability === 0 || probability === 1) constant[net] = probability ^ circuit.sourceInverted[net];
  }
  for (let gate = 0; gate < gateCount(circuit); gate++) {
    const { truth } = cellOf(circuit, gate);
    const { fixed, ones } = constantPins(constant, inputsOf(circuit, gate));
    if (truth.every((value, state) => (state & fixed) !== ones || value === truth[ones]))
      constant[circuit.sourceCount + gate] = truth[ones];
  }
  return constant;
}
