/**
 * Measures what the solver needs of a cell besides its device tables: the voltages that it rests at, how strongly it
 * holds its output, and the capacitance of its pins. A pin is given one capacitance for a full swing, so its
 * dependence on the voltage is left out.
 */
import { defineTask, range, sum } from '../base/index.ts';
import {
  groundOf,
  type LogicCell,
  supplyOf,
  type Transistor,
  type TransistorNetwork,
} from '../model/library/cell.ts';
import { type Conditions, Deck } from '../simulate/spice/deck.ts';
import { runNgspice } from '../simulate/spice/ngspice.ts';
import type { CellModel } from '../simulate/transient/kernel.ts';
import { CHARGE_OFFSET, integral, lookUp, type TableSpec, voltageAxis } from './device-table.ts';

export type CellRest = Pick<CellModel, 'restV' | 'holdMs'>;

const TRANSISTORS_PER_DECK = 100;
const NUDGE_V = 0.05;

/** A cell's transistors with any rail on the source, which saves the table a dimension, and the table of each. */
export function orientedTransistors(cell: TransistorNetwork): (Transistor<number> & { spec: TableSpec })[] {
  return cell.transistors.map((transistor) => {
    const reversed = transistor.drain >= groundOf(cell) && transistor.source < groundOf(cell);
    const [drain, source] = reversed
      ? [transistor.source, transistor.drain]
      : [transistor.drain, transistor.source];
    const rail = source === supplyOf(cell) ? 'supply' : source === groundOf(cell) ? 'ground' : 'free';
    return { ...transistor, drain, source, spec: { device: transistor.device, source: rail, reversed } };
  });
}

/** The transistors as the solver takes them. `tables` are in their order. */
export const tabledTransistors = (
  cell: TransistorNetwork,
  tables: Float32Array[],
): CellModel['transistors'] =>
  orientedTransistors(cell).map(({ drain, gate, source, multiplier }, i) => ({
    drain,
    gate,
    source,
    multiplier,
    table: tables[i],
  }));

/** Takes operating points from ngspice: each state as it is, and again with its output pulled a little off the rail. */
export async function measureRest(cell: LogicCell, conditions: Conditions): Promise<CellRest> {
  const restV = new Float32Array(cell.truth.length * cell.nodes.length);
  const holdMs = new Float32Array(cell.truth.length);
  const perDeck = Math.ceil(TRANSISTORS_PER_DECK / (2 * cell.transistors.length));
  for (let first = 0; first < cell.truth.length; first += perDeck) {
    const states = range(cell.truth.length).slice(first, first + perDeck);
    const deck = new Deck(conditions);
    for (const state of states) {
      const inputs = cell.inputs.map((_, pin) => ((state >> pin) & 1 ? 'vdd' : '0'));
      for (const copy of ['rest', 'held'])
        deck.addCell(cell, [...cell.nodes.map((_, node) => `${copy}${state}x${node}`), ...inputs]);
      deck.add(`vheld${state} held${state}x0 0 ${cell.truth[state] ? conditions.vdd - NUDGE_V : NUDGE_V}`);
      deck.add(`.nodeset v(rest${state}x0)=${cell.truth[state] * conditions.vdd}`);
    }
    deck.add('.op');
    const result = await runNgspice(deck.lines());
    for (const state of states) {
      for (const node of cell.nodes.keys())
        restV[state * cell.nodes.length + node] = result(`v(rest${state}x${node})`)[0];
      holdMs[state] = (1e3 * Math.abs(result(`i(vheld${state})`)[0])) / NUDGE_V;
    }
  }
  return { restV, holdMs };
}

/** `tables` are in the order of the cell's transistors. */
export function cellModel(cell: LogicCell, tables: Float32Array[], rest: CellRest, vdd: number): CellModel {
  const axis = voltageAxis(vdd);
  const ownCount = cell.nodes.length;
  const transistors = tabledTransistors(cell, tables);
  const voltsIn = (state: number): number[] => [
    ...rest.restV.subarray(state * ownCount, (state + 1) * ownCount),
    ...cell.inputs.map((_, pin) => ((state >> pin) & 1) * vdd),
    0,
    vdd,
  ];
  const chargeOn = (node: number, volts: number[]): number => {
    let chargeFc = 0;
    for (const { drain, gate, source, multiplier, table } of transistors) {
      const terminals = [drain, gate, source];
      for (const [terminal, at] of terminals.entries())
        if (at === node)
          chargeFc +=
            multiplier *
            lookUp(
              table,
              axis,
              terminals.map((each) => volts[each]),
              CHARGE_OFFSET + terminal,
            );
    }
    return chargeFc;
  };
  const states = range(cell.truth.length);
  // A pin counts by the charge of a full swing, Miller effect included, averaged over the other inputs.
  const pinFf = Float32Array.from(cell.inputs, (_, pin) => {
    const charges = states.map(
      (state) => ((state >> pin) & 1 ? 1 : -1) * chargeOn(ownCount + pin, voltsIn(state)),
    );
    return sum(charges) / (states.length / 2) / vdd;
  });
  const outputFf = Float32Array.from(states, (state) => {
    const volts = voltsIn(state);
    const nudgeV = cell.truth[state] ? -NUDGE_V : NUDGE_V;
    return Math.max(0, (chargeOn(0, volts.with(0, volts[0] + nudgeV)) - chargeOn(0, volts)) / nudgeV);
  });
  return {
    ...rest,
    transistors,
    isStageOutput: Int32Array.from(cell.isStageOutput, Number),
    pinFf,
    outputFf,
  };
}

/** The capacitance of each input of a flip-flop: the charge of a swing, with the other inputs all low and all high. */
export async function measurePinLoads(
  cell: TransistorNetwork,
  conditions: Conditions,
): Promise<{ pinFf: Float32Array }> {
  const { vdd } = conditions;
  const pinFf = new Float32Array(cell.inputs.length);
  for (const pin of cell.inputs.keys()) {
    for (const others of ['0', 'vdd']) {
      const deck = new Deck(conditions);
      const inputs = cell.inputs.map((_, input) => (input === pin ? 'pin' : others));
      deck.addCell(cell, [...cell.nodes.map((_, node) => `n${node}`), ...inputs]);
      // Starting from all zeros avoids a loop's balance point, and the first of the two cycles settles it.
      deck.add(
        `vpin pin 0 pulse(0 ${vdd} 500p 100p 100p 400p 1000p)`,
        '.save i(vpin)',
        '.tran 5p 2500p 0 10p uic',
      );
      const result = await runNgspice(deck.lines());
      const drawnBy = integral(result('time'), result('i(vpin)'));
      const [before, high, after] = [1.5e-9, 2e-9, 2.5e-9].map((seconds) => -1e15 * drawnBy(seconds));
      pinFf[pin] += (2 * high - before - after) / (4 * vdd);
    }
  }
  return { pinFf };
}

export const cellRestTask = defineTask(
  'cellRest',
  ({ cell, conditions }: { cell: LogicCell; conditions: Conditions }) => measureRest(cell, conditions),
);

export const pinLoadsTask = defineTask(
  'pinLoads',
  ({ cell, conditions }: { cell: TransistorNetwork; conditions: Conditions }) =>
    measurePinLoads(cell, conditions),
);
