/**
 * Turns one time frame of an RTL machine into logic, from the inputs and the state to the outputs and the next state.
 * It does so by running Verilog's events on literals in place of values, which is our own design. It has no delays or
 * glitches, and it stays true where values are unknown.
 */
import type { InputPort } from '../../../../api/atpg.ts';
import { Aig, FALSE, TRUE } from '../../../simulate/sat/aig.ts';
import { Substitution } from '../../../simulate/sat/substitution.ts';
import type { Process, RtlMachine } from './rtl-machine.ts';

export interface Frame {
  /** It is ternary. After the constant its nodes are the unknown, the inputs, the state, and then the gates. */
  aig: Aig;
  inputBitCount: number;
  /** The netlist's bit for each of the state's. That of an input holds its last level. */
  stateBits: number[];
  /** The literals of the next state, and of the outputs. */
  next: number[];
  outputs: number[];
}

export const FIRST_INPUT_NODE = 2;

/** Latches on a cycle that have not settled by then are unknown. */
const MAX_LATCH_PASSES = 2;

export function frameOf(machine: RtlMachine, ports: InputPort[]): Frame {
  const events = new Events(machine);
  const inputLiterals = machine.inputs.map((bits) => bits.map(() => events.aig.variable()));
  const placesOf = (...roles: InputPort['role'][]): number[] =>
    [...ports.keys()].filter((place) => roles.includes(ports[place].role));
  const levelsAt = (place: number, literals = inputLiterals[place]): [number, number][] =>
    machine.inputs[place].map(({ variable }, i) => [variable, literals[i]]);

  events.change(placesOf('data').flatMap((place) => levelsAt(place)));
  for (const place of placesOf('control')) events.change(levelsAt(place));
  for (const place of placesOf('rising', 'falling')) {
    const idle = ports[place].role === 'rising' ? FALSE : TRUE;
    events.change(levelsAt(place, [idle]));
    events.change(levelsAt(place, [inputLiterals[place][0] ^ idle]));
  }
  return events.frame(inputLiterals.flat());
}

class Events {
  readonly aig = new Aig(true);
  private readonly unknown = this.aig.variable();
  private readonly machine: RtlMachine;
  private readonly now: Substitution;
  private readonly state: { bit: number; variable: number; first: number }[];
  /** For each process that follows levels, what its logic gave after it last ran. While that stays, it has no cause to run. */
  private readonly idle: number[] = [];
  /** For each process, the last level of each of its signals. */
  private readonly levels: number[][];
  private readonly inputNodes: Set<number>;

  constructor(machine: RtlMachine) {
    this.machine = machine;
    this.now = new Substitution(machine.logic, this.aig);
    this.now.set(machine.unknown, this.unknown);
    this.state = [...machine.inputs.flat(), ...machine.stored].map(({ bit, variable }) => ({
      bit,
      variable,
      first: this.aig.variable(),
    }));
    for (const { variable, first } of this.state) this.now.set(variable, first);
    this.follow(true);
    this.levels = machine.processes.map(({ edges }) => edges.map(({ signal }) => this.now.get(signal)));
    this.inputNodes = new Set(machine.inputs.flat().map(({ variable }) => variable >> 1));
  }

  /** Gives variables new values, and then runs one round of nonblocking assignments after another. */
  change(values: [variable: number, literal: number][]): void {
    const { processes } = this.machine;
    const lastRound =
      2 * new Set(processes.flatMap(({ edges }) => edges.map(({ signal }) => signal >> 1))).size + 1;
    for (let round = 0, changes = values, isBusy = true; isBusy; round++) {
      for (const [variable, literal] of changes) this.now.set(variable, literal);
      // A flip-flop takes what a latch had before the edge that opens it.
      this.follow(false);
      // What still fires in the last round may go on for ever.
      changes =
        round > lastRound
          ? []
          : processes.flatMap((process, place) => this.run(process, this.levels[place], round === lastRound));
      isBusy = (this.follow(true) || changes.length > 0) && round <= lastRound;
    }
  }

  /** Makes the frame, with only what the outputs depend on. */
  frame(inputLiterals: number[]): Frame {
    const { aig, now } = this;
    const outputs = this.machine.outputs.map((literal) => now.get(literal));
    const byNode = new Map(
      this.state.map(({ bit, variable, first }) => [first >> 1, { bit, next: now.get(variable) }]),
    );
    const live = aig.support(outputs, (node) => byNode.get(node)?.next);
    const state = [...byNode].filter(([node]) => live.has(node));
    const kept = new Aig(true);
    const copy = new Substitution(aig, kept);
    for (const variable of [this.unknown, ...inputLiterals, ...state.map(([node]) => 2 * node)])
      copy.set(variable, kept.variable());
    // Copying the gates in their own order keeps the order in which the solver meets them.
    for (const node of Int32Array.from(live).sort()) copy.get(2 * node);
    return {
      aig: kept,
      inputBitCount: inputLiterals.length,
      outputs: outputs.map((literal) => copy.get(literal)),
      stateBits: state.map(([, { bit }]) => bit),
      next: state.map(([, { next }]) => copy.get(next)),
    };
  }

  /** Runs the processes that follow levels, and says whether any had cause to. */
  private follow(hasLatches: boolean): boolean {
    const { now, idle } = this;
    const following = [...this.machine.following.entries()].filter(
      ([, { isLatch }]) => hasLatches || !isLatch,
    );
    let busyPasses = 0;
    for (let pass = 0; pass === busyPasses && pass <= MAX_LATCH_PASSES; pass++)
      for (const [place, { variable, next }] of following) {
        const value = now.get(next);
        if (value === idle[place]) continue;
        now.set(
          variable,
          pass < MAX_LATCH_PASSES ? value : this.aig.mux(this.unknown, value, now.get(variable)),
        );
        idle[place] = now.get(next);
        busyPasses = pass + 1;
      }
    for (const [place, { next }] of following) idle[place] = now.get(next);
    return busyPasses > 0;
  }

  /** Returns what the process assigns, if an edge may have come. */
  private run({ edges, stored }: Process, levels: number[], isLast: boolean): [number, number][] {
    const { aig, now } = this;
    const fired = edges.flatMap(({ signal, isRising }, place) => {
      const before = levels[place];
      const level = (levels[place] = now.get(signal));
      const edge =
        before === level ? FALSE : isRising ? aig.and(before ^ 1, level) : aig.and(before, level ^ 1);
      return edge === FALSE ? [] : [{ signal, isRising, level, edge }];
    });
    if (fired.length === 0) return [];
    // After its own edge an input's level is known, which leaves little of the process for a reset.
    const known = fired.length === 1 && this.inputNodes.has(fired[0].signal >> 1) ? fired[0] : undefined;
    if (known) now.set(known.signal, known.isRising ? TRUE : FALSE);
    const edge = aig.any(fired.map((each) => each.edge));
    const assigned = stored.map(({ variable, next }): [number, number] => [
      variable,
      aig.mux(edge, isLast ? this.unknown : now.get(next), now.get(variable)),
    ]);
    if (known) now.set(known.signal, known.level);
    return assigned;
  }
}
