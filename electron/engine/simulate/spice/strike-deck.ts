/**
 * Writes a strike as a SPICE deck of the cells' own transistors, and runs it in the embedded ngspice. This is the
 * reference that our table solver is held against. Unless the whole circuit is asked for, the deck has only the
 * struck gates' fan-out cone, the drivers of its side inputs and the cells that load those; every other net is tied
 * to its rail.
 */
import { defineTask, range } from '../../base/index.ts';
import {
  cellOf,
  type Circuit,
  fanOutCone,
  gateCount,
  gateLevels,
  inputsOf,
  readersOf,
} from '../../model/circuit/circuit.ts';
import type { StrikeEvent, StrikePulse } from '../../model/strike.ts';
import { LogicBlock } from '../logic/logic-block.ts';
import type { Probe } from '../transient/kernel.ts';
import { strikeSource } from '../transient/strike-current.ts';
import type { WrongNets } from '../transient/strike-simulator.ts';
import { type Waveform, wrongIntervals } from '../transient/waveform.ts';
import { type Conditions, Deck } from './deck.ts';
import { runNgspice, SpiceError } from './ngspice.ts';

export interface SpiceStrike {
  circuit: Circuit;
  fixedFf: Float32Array;
  conditions: Conditions & StrikePulse;
  event: StrikeEvent;
  probes: Probe[];
  /** Without it, cells that the strike can neither reach nor feel are left out. */
  wholeCircuit?: boolean;
  /** How long to run at first; by default, a guess from the circuit's depth. */
  stopPs?: number;
}

const BASE_STOP_PS = 150;
const STOP_PS_PER_LEVEL = 14;
const MAX_STOP_PS = 1e5;
/** How near its rail every output must be when a run ends, as a share of VDD. */
const SETTLED = 0.15;

export const nodeName = ({ net, node }: Probe): string => (node === 0 ? `n${net}` : `n${net}x${node}`);

export class StrikeDeck {
  /** The output nets of the cells in the deck. */
  readonly nets: number[];
  readonly firstStopPs: number;
  private readonly strike: SpiceStrike;
  private readonly deck: Deck;

  constructor(strike: SpiceStrike) {
    const { circuit, fixedFf, conditions, event, probes } = strike;
    const { sourceCount } = circuit;
    const struck = event.strikes.map(({ gate }) => gate);
    const probed = probes.map(({ net }) => net - sourceCount).filter((gate) => gate >= 0);
    const gates = strike.wholeCircuit ? range(gateCount(circuit)) : neighbourhood(circuit, struck, probed);
    this.strike = strike;
    this.nets = gates.map((gate) => sourceCount + gate);
    const levels = gateLevels(circuit);
    const deepest = gates.reduce((most, gate) => Math.max(most, levels[gate]), 0);
    this.firstStopPs =
      strike.stopPs ??
      BASE_STOP_PS + STOP_PS_PER_LEVEL * (deepest - Math.min(...struck.map((gate) => levels[gate])));

    const block = new LogicBlock(circuit);
    block.simulateVectors([event.vector]);
    const simulated = new Set(this.nets);
    const nameOf = (net: number): string =>
      simulated.has(net) ? nodeName({ net, node: 0 }) : block.valueOf(net, 0) ? 'vdd' : '0';
    this.deck = new Deck(conditions);
    for (const gate of gates) {
      const cell = cellOf(circuit, gate);
      const net = sourceCount + gate;
      const own = cell.nodes.map((_, node) => nodeName({ net, node }));
      this.deck.addCell(cell, [...own, ...Array.from(inputsOf(circuit, gate), nameOf)]);
      if (fixedFf[net] > 0) this.deck.add(`c${net} ${own[0]} 0 ${fixedFf[net].toPrecision(6)}f`);
      this.deck.add(`.nodeset v(${own[0]})=${block.valueOf(net, 0) * conditions.vdd}`);
    }
    for (const [i, each] of event.strikes.entries()) {
      const name = nodeName({ net: sourceCount + each.gate, node: each.node });
      this.deck.add(...strikeSource(`strike${i}`, name, each, conditions));
    }
    for (const probe of [
      ...this.nets.map((net) => ({ net, node: 0 })),
      ...probes.filter(({ node }) => node > 0),
    ])
      this.deck.add(`.save v(${nodeName(probe)})`);
  }

  /** The deck without its title and `.end`. */
  lines(stopPs: number): string[] {
    return [...this.deck.lines(), `.tran 0.2p ${stopPs}p 0 1p`];
  }

  /**
   * Runs the deck, for twice as long each time, until the circuit has come to rest.
   * `simulate` takes a deck without its title and `.end`.
   */
  async run(
    simulate: (lines: string[]) => Promise<(name: string) => number[]>,
  ): Promise<{ wrong: WrongNets; waveforms: Waveform[] }> {
    const { conditions, probes } = this.strike;
    for (let stopPs = this.firstStopPs; stopPs < MAX_STOP_PS; stopPs *= 2) {
      const result = await simulate(this.lines(stopPs));
      const timesPs = result('time').map((seconds) => seconds * 1e12);
      const waveformAt = (probe: Probe): Waveform => ({ timesPs, volts: result(`v(${nodeName(probe)})`) });
      const outputs = this.nets.map((net) => waveformAt({ net, node: 0 }));
      const isSettled = outputs.every(
        ({ volts }) => Math.abs(volts[volts.length - 1] - volts[0]) < SETTLED * conditions.vdd,
      );
      // With a slow strike, nothing may have moved yet.
      if (!isSettled || stopPs < 2 * conditions.tauPs) continue;
      const intervals = outputs.map(
        (output, i) => [this.nets[i], wrongIntervals(output, conditions.vdd)] as const,
      );
      return {
        wrong: new Map(intervals.filter(([, found]) => found.length > 0)),
        waveforms: probes.map(waveformAt),
      };
    }
    throw new SpiceError(`in ngspice the circuit has not come to rest after ${MAX_STOP_PS} ps`);
  }
}

/** The struck gates' cone, the drivers of its side inputs, and all that loads those. */
function neighbourhood(circuit: Circuit, struck: number[], probed: number[]): number[] {
  const gates = new Set([...fanOutCone(circuit, struck), ...probed]);
  const inputs = new Set([...gates].flatMap((gate) => [...inputsOf(circuit, gate)]));
  for (const net of inputs) {
    if (net < circuit.sourceCount) continue;
    gates.add(net - circuit.sourceCount);
    for (const reader of readersOf(circuit, net)) gates.add(reader);
  }
  return [...gates].sort((a, b) => a - b);
}

export const strikeInNgspiceTask = defineTask(
  'strikeInNgspice',
  (strike: SpiceStrike): Promise<{ wrong: WrongNets; waveforms: Waveform[] }> =>
    new StrikeDeck(strike).run(runNgspice),
);
