/**
 * Infers the roles of the pins of a flip-flop, a latch or a clock gate, and its next-state function, by
 * switch-level simulation of its transistors. The rules are our own. They cover cells that hold one bit under one
 * clock, and say nothing about timing.
 */
import { getOrInsert, range } from '../../base/index.ts';
import { type SequentialCell, type TransistorNetwork, UnsupportedCell } from './cell.ts';
import { levelsOf } from './logic-cell.ts';
import { type Level, settleFrom } from './switch-level.ts';

const INVERTED_OUTPUT = /^(q_?[nb]|nq|qbar|xq)$/i;

const bit = (state: number, pin: number): number => (state >> pin) & 1;

/**
 * An asynchronous input settles an output by itself. The clock is the input that always changes which nodes
 * hold state, because it opens one loop and closes another. A clock gate's clock looks like a reset.
 */
export function sequentialCellOf(network: TransistorNetwork): SequentialCell {
  const levels = levelsOf(network);
  const pins = range(network.inputs.length);
  const states = range(levels.length).filter((state) => levels[state][0] !== 'floating');
  const isOutputEnable = (pin: number): boolean => new Set(states.map((state) => bit(state, pin))).size === 1;
  const settlesOutput = (state: number): boolean =>
    network.outputs.some((_, output) => levels[state][output] !== 'unknown');
  const opens = pins.map((pin) =>
    isOutputEnable(pin)
      ? undefined
      : [0, 1].find((value) => states.every((state) => bit(state, pin) !== value || settlesOutput(state))),
  );
  // A latch's enable settles the output too, but to a value that the data decides.
  const isAsynchronous = pins.map((pin) => {
    const alone = states.filter((state) =>
      pins.every((other) => (bit(state, other) === opens[other]) === (other === pin)),
    );
    return opens[pin] !== undefined && new Set(alone.map((state) => levels[state][0])).size === 1;
  });
  const running = states.filter((state) =>
    pins.every((pin) => !isAsynchronous[pin] || bit(state, pin) !== opens[pin]),
  );
  const gates = [...new Set(network.transistors.map(({ gate }) => gate))].filter(
    (node) => node < network.nodes.length,
  );
  const holding = (state: number): string =>
    [0, ...gates].filter((node) => levels[state][node] === 'unknown').join();
  const clocks = pins.filter(
    (pin) =>
      !isAsynchronous[pin] &&
      !isOutputEnable(pin) &&
      running.every((state) => holding(state) !== holding(state ^ (1 << pin))),
  );
  const forcing = pins.filter((pin) => isAsynchronous[pin]);
  const isClockGate = clocks.length === 0 && forcing.length === 1;
  const [clock] = isClockGate ? forcing : clocks;
  if (clocks.length !== 1 && !isClockGate)
    throw new UnsupportedCell('it is neither static logic nor a flip-flop or latch');
  return {
    ...network,
    kind: 'sequential',
    isLatch: opens[clock] !== undefined,
    isClockGate,
    dataInputs: network.inputs.filter((_, pin) => pin !== clock && !isAsynchronous[pin]),
    clockInput: network.inputs[clock],
    isInverted: network.outputs.map((output) => INVERTED_OUTPUT.test(output)),
  };
}

/** Clocks the transistors as switches. It returns undefined for a cell that relies on one transistor overpowering another. */
export function simulatedNextStates(cell: SequentialCell): number[] | undefined {
  const clock = 1 << cell.inputs.indexOf(cell.clockInput);
  const states = range(1 << cell.inputs.length);
  const afterCycle = (from: Level[], state: number): Level[] =>
    [state & ~clock, state | clock, state & ~clock].reduce(
      (levels, phase) => settleFrom(cell, phase, levels),
      from,
    );
  const heldBitIn = ([output]: Level[]): number =>
    typeof output === 'number' ? output ^ Number(cell.isInverted[0]) : -1;
  const unknown = cell.nodes.map((): Level => 'unknown');
  const loaded = states.filter((state) => !(state & clock)).map((state) => afterCycle(unknown, state));
  const next = [0, 1].flatMap((held) => {
    const from = loaded.findLast((levels) => heldBitIn(levels) === held);
    return states.map((state) => (from ? heldBitIn(afterCycle(from, state)) : -1));
  });
  return next.includes(-1) ? undefined : next;
}

const nextStateTables = new WeakMap<SequentialCell, number[]>();

/** See `SequentialCell.next`. Where neither Liberty nor the switches tell, the next state is the D pin's value. */
export function nextStateTable(cell: SequentialCell): number[] {
  const data = cell.inputs.indexOf(cell.dataInputs.find((pin) => /^d$/i.test(pin)) ?? cell.dataInputs[0]);
  return getOrInsert(
    nextStateTables,
    cell,
    () =>
      cell.next ??
      simulatedNextStates(cell) ??
      range(2 << cell.inputs.length).map((state) => bit(state, data)),
  );
}
