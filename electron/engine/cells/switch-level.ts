/** Transistors as switches. Threshold drops, strengths and stored charge play no part. */
import { groundOf, type Network, supplyOf } from './cell.ts';

export type Level = 0 | 1 | 'unknown' | 'floating';

/** The level of each own node, settling from unknown: what stays unknown depends on the cell's past. */
export function settle(network: Network, state: number): Level[] {
  const { nodes, inputs, transistors } = network;
  const fixed = [...inputs.map((_, pin): Level => ((state >> pin) & 1 ? 1 : 0)), 0, 1] satisfies Level[];
  let levels: Level[] = [...nodes.map((): Level => 'unknown'), ...fixed];

  const reachedFrom = (rail: number, certainly: boolean): Set<number> => {
    const conducting = transistors.filter(({ gate, drain, source, device }) => {
      // A transistor wired as a diode passes its rail on; tie cells are built on that.
      if (gate === drain || gate === source) return true;
      const on = device.model.polarity === 'n' ? 1 : 0;
      return certainly ? levels[gate] === on : levels[gate] !== 1 - on;
    });
    const reached = new Set([rail]);
    for (const node of reached) {
      for (const { drain, source } of conducting) {
        if (drain === node && source < nodes.length) reached.add(source);
        if (source === node && drain < nodes.length) reached.add(drain);
      }
    }
    return reached;
  };

  for (;;) {
    const [low, maybeLow] = [true, false].map((certainly) => reachedFrom(groundOf(network), certainly));
    const [high, maybeHigh] = [true, false].map((certainly) => reachedFrom(supplyOf(network), certainly));
    const next = nodes.map((_, node): Level => {
      if (high.has(node) && !maybeLow.has(node)) return 1;
      if (low.has(node) && !maybeHigh.has(node)) return 0;
      return maybeLow.has(node) || maybeHigh.has(node) ? 'unknown' : 'floating';
    });
    if (next.every((level, node) => level === levels[node])) return next;
    levels = [...next, ...fixed];
  }
}

/** For each own node, the fewest gate terminals that a disturbance must cross to reach the first output. */
export function stagesToOutput({ nodes, transistors }: Network): number[] {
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
