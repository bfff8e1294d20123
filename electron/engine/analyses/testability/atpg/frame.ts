/**
 * One time frame of a machine as logic: from the inputs and the state to the outputs and the next state. It follows
 * Verilog's events without delays or glitches, and stays true where values are unknown.
 */
import type { InputPort } from '../../../../api/atpg.ts';
import { Aig, FALSE, TRUE } from '../../../simulate/sat/aig.ts';
import { Substitution } from '../../../simulate/sat/substitution.ts';
import type { Process, RtlMachine } from './rtl-machine.ts';

/** A ternary graph. After the constant its nodes are the unknown, the inputs, the state, and then the gates. */
export interface Frame {
  inputBitCount: number;
  /** The netlist's bit for each of the state's. That of an input holds its last level. */
  stateBits: number[];
  /** Two for each gate. */
  fanins: Int32Array;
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
  /** For each follower, what its logic gave after it last ran. While that stays, it has no cause to run. */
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

  /** It keeps only what the outputs depend on. */
  frame(inputLiterals: number[]): Frame {
    const { aig, now } = this;
    const outputs = this.machine.outputs.map((literal) => now.get(literal));
    const byNode = new Map(
      this.state.map(({ bit, variable, first }) => [first >> 1, { bit, next: now.get(variable) }]),
    );
    const isLive = new Uint8Array(aig.nodeCount);
    const waiting = outputs.map((literal) => literal >> 1);
    for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
      if (isLive[node]++ > 0) isLive[node] = 1;
      else if (aig.isVariable(node)) waiting.push((byNode.get(node)?.next ?? 0) >> 1);
      else waiting.push(aig.fanins[2 * node] >> 1, aig.fanins[2 * node + 1] >> 1);
    }
    const numbers = new Int32Array(aig.nodeCount);
    const state = [...byNode].filter(([node]) => isLive[node]);
    let count = 1;
    for (const node of [
      this.unknown >> 1,
      ...inputLiterals.map((literal) => literal >> 1),
      ...state.map(([own]) => own),
    ])
      numbers[node] = count++;
    const renumbered = (literal: number): number => 2 * numbers[literal >> 1] + (literal & 1);
    const fanins: number[] = [];
    for (let node = 1; node < aig.nodeCount; node++) {
      if (!isLive[node] || aig.isVariable(node)) continue;
      fanins.push(renumbered(aig.fanins[2 * node]), renumbered(aig.fanins[2 * node + 1]));
      numbers[node] = count++;
    }
    return {
      inputBitCount: inputLiterals.length,
      fanins: Int32Array.from(fanins),
      outputs: outputs.map(renumbered),
      stateBits: state.map(([, { bit }]) => bit),
      next: state.map(([, { next }]) => renumbered(next)),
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
