/**
 * A design's next-state logic: its logic graph, extended by gates that compute each register's value after one clock
 * cycle. They account for enables, scan inputs, asynchronous set and reset, and gates in the clock's path. The design
 * is our own. It has no delays, and it does not tell clocks or their edges apart.
 */
import { getOrInsert, range } from '../../base/index.ts';
import { CLOCK_NAME } from '../circuit/bind.ts';
import {
  cellOf,
  type Design,
  extendGraph,
  gateCount,
  type GateFunction,
  gateFunction,
  inputsOf,
  type LogicGraph,
  netCount,
  type Register,
} from '../circuit/circuit.ts';
import { MAX_CELL_INPUTS } from '../library/logic-cell.ts';
import { nextStateTable } from '../library/sequential-cell.ts';
import { CONSTANT_1 } from '../netlist/netlist.ts';

interface NextStateLogic {
  /** Its endpoints are the registers' next values, then the outputs. */
  graph: LogicGraph;
  /** The bits of the inputs that clock a register. */
  clockBits: number[];
  /** For each register, the net that says whether its clock ticks. */
  tickNets: number[];
}

const logicByDesign = new WeakMap<Design, NextStateLogic>();

/** It is built once for each design. */
export const nextStateLogicOf = (design: Design): NextStateLogic =>
  getOrInsert(logicByDesign, design, () => buildLogic(design));

function buildLogic(design: Design): NextStateLogic {
  const { circuit, registers, endpoints } = design;
  const logic = new NextStateBuilder(design);
  const nextNets = registers.map((register) => logic.nextStateOf(register));
  const outputNets = circuit.endpointNet.filter((_, i) => endpoints[i].clock === undefined);
  const tickNets = registers.map(({ clock }) => logic.ticksOf(clock));
  return {
    graph: extendGraph(circuit, logic.gates, [...nextNets, ...outputNets]),
    clockBits: Array.from(logic.clockInputs, (net) => circuit.sourceBit[net]),
    tickNets,
  };
}

/** Says whether a register's input sets or resets it without a clock. A generic register has its data on pin 0. */
export const isAsynchronous = (cell: Register['cell'], pin: number): boolean =>
  cell ? ![cell.clockInput, ...cell.dataInputs].includes(cell.inputs[pin]) : pin > 0;

const tableOf = (inputCount: number, value: (state: number) => number | boolean): number[] =>
  range(1 << inputCount).map((state) => Number(value(state)));

/** Collects the gates that come after the design's own. */
class NextStateBuilder {
  readonly gates: { cell: GateFunction; inputs: number[] }[] = [];
  readonly clockInputs = new Set<number>();
  private readonly design: Design;

  /** For each net that carries a clock, the net that says whether it ticks; made only once a register needs it. */
  private readonly ticks = new Map<number, number>();
  private readonly clockGates: Map<number, Design['clockGates'][number]>;
  /** 1 for a net that a clock input can reach. */
  private readonly isClocked: Uint8Array;

  constructor(design: Design) {
    const { circuit, bitNames, inputCount } = design;
    this.design = design;
    this.clockGates = new Map(design.clockGates.map((gate) => [gate.output, gate]));
    this.isClocked = new Uint8Array(netCount(circuit));
    for (const [net, bit] of circuit.sourceBit.entries())
      this.isClocked[net] = Number(
        this.clockGates.has(net) || (bit >= 0 && bit < inputCount && CLOCK_NAME.test(bitNames[bit])),
      );
    for (let gate = 0; gate < gateCount(circuit); gate++)
      for (let pin = circuit.pinStart[gate]; pin < circuit.pinStart[gate + 1]; pin++)
        this.isClocked[circuit.sourceCount + gate] |= this.isClocked[circuit.pinNet[pin]];
  }

  nextStateOf({ cell, inputs, outputs, forces, clock }: Register): number {
    if (!cell && forces.length === 0 && this.ticksOf(clock) === CONSTANT_1) return inputs[0];
    const count = inputs.length;
    const stored = this.gate(cell?.isInverted[0] ? [1, 0] : [0, 1], [outputs[0]]);
    const next = cell
      ? nextStateTable(cell)
      : tableOf(
          count + 1,
          (state) => forces.find(({ level }, i) => ((state >> (i + 1)) & 1) === level)?.value ?? state & 1,
        );
    const clocked = this.gate(next, [...inputs, stored]);
    const ticks = this.ticksOf(clock);
    if (ticks === CONSTANT_1) return clocked;
    // With no clock it holds its value, unless the asynchronous inputs decide by themselves.

    const mask = range(count).reduce((bits, pin) => bits | (Number(isAsynchronous(cell, pin)) << pin), 0);
    const isOpen = new Set(
      range(next.length)
        .filter((state) => next[state] !== next[state & mask])
        .map((state) => state & mask),
    );
    const held = this.gate(
      tableOf(count + 1, (state) => (isOpen.has(state & mask) ? state >> count : next[state])),
      [...inputs, stored],
    );
    return this.multiplexer(ticks, held, clocked);
  }

  /** Follows a clock back to its input, and collects the conditions under which each gate on the way passes it. */
  ticksOf(clock = CONSTANT_1): number {
    const { circuit, inputCount } = this.design;
    const path = new Map<number, number>();
    let net = clock;
    while (!this.ticks.has(net) && !path.has(net)) {
      const clockGate = this.clockGates.get(net);
      const gate =
        net < circuit.sourceCount
          ? undefined
          : {
              cell: cellOf(circuit, net - circuit.sourceCount),
              inputs: [...inputsOf(circuit, net - circuit.sourceCount)],
            };
      const pin =
        gate?.inputs.length === 1 ? 0 : (gate?.inputs.findIndex((input) => this.isClocked[input]) ?? -1);
      if (clockGate) {
        path.set(
          net,
          this.gate(
            tableOf(clockGate.enables.length, (state) => state > 0),
            clockGate.enables,
          ),
        );
        net = clockGate.clock;
      } else if (gate && pin >= 0) {
        const { truth } = gate.cell;
        path.set(
          net,
          this.gate(
            truth.map((value, state) => value ^ truth[state ^ (1 << pin)]),
            gate.inputs,
          ),
        );
        net = gate.inputs[pin];
      } else {
        if (!gate && circuit.sourceBit[net] >= 0 && circuit.sourceBit[net] < inputCount)
          this.clockInputs.add(net);
        break;
      }
    }
    let ticks = this.ticks.get(net) ?? CONSTANT_1;
    for (const [own, passes] of [...path].reverse()) {
      ticks =
        passes === CONSTANT_1
          ? ticks
          : ticks === CONSTANT_1
            ? passes
            : this.gate([0, 0, 0, 1], [ticks, passes]);
      this.ticks.set(own, ticks);
    }
    return ticks;
  }

  private multiplexer(select: number, low: number, high: number): number {
    return this.gate([0, 0, 1, 0, 0, 1, 1, 1], [select, low, high]);
  }

  /** Gives the net that carries a function of any number of nets. */
  private gate(truth: number[], inputs: number[]): number {
    const fixed = (pin: number, value: number): number =>
      this.gate(
        truth.filter((_, state) => ((state >> pin) & 1) === value),
        inputs.toSpliced(pin, 1),
      );
    if (inputs.length === 0) return truth[0];
    const idle = inputs.findIndex((_, pin) =>
      truth.every((value, state) => value === truth[state ^ (1 << pin)]),
    );
    if (idle >= 0) return fixed(idle, 0);
    if (inputs.length > MAX_CELL_INPUTS) return this.multiplexer(inputs[0], fixed(0, 0), fixed(0, 1));
    if (truth.join('') === '01') return inputs[0];
    return netCount(this.design.circuit) + this.gates.push({ cell: gateFunction(truth), inputs }) - 1;
  }
}
