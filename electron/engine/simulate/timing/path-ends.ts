/**
 * What a design and its constraints say about timing before any gate is timed: when edges leave the inputs and the
 * flip-flops, when they are required at the endpoints, and which nets are constant. There is one ideal clock.
 */
import type { Settings } from '../../../api/settings.ts';
import { along, mix } from '../../base/index.ts';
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

/** The slew of an input for which SDC gives none, and of an unloaded flip-flop. */
const SOURCE_SLEW_PS = 10;
/** How much slower a flip-flop's edge gets for each ps of delay that its load adds, as in any resistor and capacitor. */
const SLEW_PER_DELAY = 1.5;

/** What timing needs to know of a design. */
interface TimedDesign {
  design: Design;
  library: Library;
  settings: Settings;
  constraints: Constraints;
}

/** How an edge starts. A flip-flop's table, where Liberty has one, takes the place of the two times. */
export interface Launch {
  arrivalPs: number;
  slewPs: number;
  table?: LibertyCell['clockToOutput'];
}

interface Constants {
  /** For each net, 0 or 1 if it never changes, else -1. */
  netValue: Int8Array;
  /** For each gate, a mask of the inputs that never change, and of those among them that are 1. */
  fixedInputs: Uint8Array;
  highInputs: Uint8Array;
}

export interface PathEnds {
  /** For each source. */
  launches: Launch[];
  /** For each endpoint: when its data is required, and the delay of its filter or 0. */
  requiredPs: number[];
  filterPs: number[];
  constants: Constants;
}

/** A bit whose probability is 0 or 1 is held at that value. */
export function pathEnds(timed: TimedDesign, probabilities: Float32Array): PathEnds {
  const { design, settings, constraints } = timed;
  return {
    launches: sourceLaunches(timed),
    requiredPs: design.endpoints.map(
      ({ name }, i) =>
        settings.clockPs -
        constraints.uncertaintyPs -
        (i < design.outputCount ? (constraints.outputDelayPs.get(name) ?? 0) : settings.setupPs),
    ),
    filterPs: design.endpoints.map(({ filter }) => filter?.delayPs ?? 0),
    constants: propagateConstants(design.circuit, probabilities),
  };
}

export const registerLaunch = (library: Library, cell: SequentialCell | undefined): Launch => ({
  arrivalPs: 0,
  slewPs: SOURCE_SLEW_PS,
  table: library.libertyCells.get((cell ?? plainFlipFlop(library))?.name.toLowerCase() ?? '')?.clockToOutput,
});

function sourceLaunches({ design, constraints, library }: TimedDesign): Launch[] {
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

function propagateConstants(circuit: Circuit, probabilities: Float32Array): Constants {
  const netValue = new Int8Array(netCount(circuit)).fill(-1);
  const fixedInputs = new Uint8Array(gateCount(circuit));
  const highInputs = new Uint8Array(gateCount(circuit));
  for (const [net, bit] of circuit.sourceBit.entries()) {
    const probability = bit < 0 ? 0 : probabilities[bit];
    if (probability === 0 || probability === 1) netValue[net] = probability ^ circuit.sourceInverted[net];
  }
  for (let gate = 0; gate < gateCount(circuit); gate++) {
    const { truth } = cellOf(circuit, gate);
    const inputs = inputsOf(circuit, gate);
    for (let input = 0; input < inputs.length; input++) {
      if (netValue[inputs[input]] >= 0) fixedInputs[gate] |= 1 << input;
      if (netValue[inputs[input]] === 1) highInputs[gate] |= 1 << input;
    }
    const high = highInputs[gate];
    if (truth.every((value, state) => (state & fixedInputs[gate]) !== high || value === truth[high]))
      netValue[circuit.sourceCount + gate] = truth[high];
  }
  return { netValue, fixedInputs, highInputs };
}
