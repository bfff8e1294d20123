/**
 * Switch-level simulation of one cell, in a simple form of our own. Each transistor is open, closed or unknown, and
 * a node takes the level of the rails and inputs that it is connected to. Threshold drops, strengths and charge
 * sharing play no part. A state has input i in bit i.
 */
import type { TransistorNetwork } from './cell.ts';

export type Level = 0 | 1 | 'unknown' | 'floating';

const MAX_ROUNDS = 64;

/** Returns the level of each own node, settling from unknown. What stays unknown depends on the cell's past. */
export function settle(network: TransistorNetwork, state: number): Level[] {
  return untilStable(
    network.nodes.map((): Level => 'unknown'),
    (levels) =>
      drivesOf(network, state, levels).map(({ low, high, maybeLow, maybeHigh }): Level => {
        if (high && !maybeLow) return 1;
        if (low && !maybeHigh) return 0;
        return maybeLow || maybeHigh ? 'unknown' : 'floating';
      }),
  );
}

/** Settles from the levels `before`. A node keeps its level while it floats, and while two transistors overlap. */
export function settleFrom(network: TransistorNetwork, state: number, before: Level[]): Level[] {
  return untilStable(before, (levels) =>
    drivesOf(network, state, levels).map(({ low, high, maybeLow, maybeHigh }, node): Level => {
      if (low !== high) return high ? 1 : 0;
      return low || !(maybeLow || maybeHigh) ? levels[node] : 'unknown';
    }),
  );
}

/** Given the levels of the own nodes, returns the level that each is tied to, or undefined if it floats or is fought over. */
export const drivenLevels = (
  network: TransistorNetwork,
  state: number,
  own: number[],
): (number | undefined)[] =>
  drivesOf(network, state, own as Level[]).map(({ low, high }) => (low === high ? undefined : Number(high)));

function untilStable(first: Level[], round: (levels: Level[]) => Level[]): Level[] {
  let levels = first;
  for (let count = 0; count < MAX_ROUNDS; count++) {
    const next = round(levels);
    if (next.every((level, node) => level === levels[node])) return next;
    levels = next;
  }
  return first.map(() => 'unknown');
}

/** Whether a rail or an input certainly, or possibly, pulls each own node low and high. */
function drivesOf(
  { nodes, inputs, transistors }: TransistorNetwork,
  state: number,
  own: Level[],
): Record<'low' | 'high' | 'maybeLow' | 'maybeHigh', boolean>[] {
  const levels = [...own, ...inputs.map((_, pin) => (state >> pin) & 1), 0, 1];
  const reachedFrom = (value: number, certainly: boolean): Set<number> => {
    const conducting = transistors.filter(({ gate, drain, source, device }) => {
      // A transistor wired as a diode passes its rail on; tie cells are built on that.
      if (gate < nodes.length && (gate === drain || gate === source)) return true;
      const on = device.model.polarity === 'n' ? 1 : 0;
      return certainly ? levels[gate] === on : levels[gate] !== 1 - on;
    });
    const reached = new Set(
      [...levels.keys()].filter((node) => node >= nodes.length && levels[node] === value),
    );
    for (const node of reached) {
      for (const { drain, source } of conducting) {
        if (drain === node && source < nodes.length) reached.add(source);
        if (source === node && drain < nodes.length) reached.add(drain);
      }
    }
    return reached;
  };
  const [low, maybeLow, high, maybeHigh] = [0, 1].flatMap((value) => [
    reachedFrom(value, true),
    reachedFrom(value, false),
  ]);
  return nodes.map((_, node) => ({
    low: low.has(node),
    high: high.has(node),
    maybeLow: maybeLow.has(node),
    maybeHigh: maybeHigh.has(node),
  }));
}

/** For each own node, the fewest gate terminals that a disturbance must cross to reach the first output. */
export function stagesToOutput({ nodes, transistors }: TransistorNetwork): number[] {
  const stages = nodes.map((_, node) => (node === 0 ? 0 : Infinity));
  for (let changed = true; changed;) {
    changed = false;
    for (const { drain, gate, source } of transistors) {
      const channel = [drain, source].filter((node) => node < nodes.length);
      const nearest = Math.min(...channel.map((node) => stages[node]));
      const offers = [...channel.map((node) => [node, nearest]), [gate, nearest + 1]];
      for (const [node, offer] of offers) {
        if (node >= nodes.length || offer >= stages[node]) continue;
        stages[node] = offer;
        changed = true;
      }
    }
  }
  return stages;
}
