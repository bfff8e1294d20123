/**
 * Injects flips under one vector at a time, as the reference for the four-valued rules. It has the same delays and
 * attenuation as they do, and so checks only their assumption of independence.
 */
import type { Interval } from '../../../base/index.ts';
import { cellOf, inputsOf, type LogicGraph, walkFanOut } from '../../../model/logic/logic-graph.ts';
import { attenuatedPs, type Flip, type GateDelays } from './gate-delays.ts';

/** The intervals in which endpoints are wrong. `valueOf` gives a net's correct value. */
export function injectFlips(
  graph: LogicGraph,
  delays: GateDelays,
  valueOf: (net: number) => number,
  flips: Flip[],
): Interval[] {
  // For each net, the times at which it goes wrong and comes right again.
  const toggles = new Map<number, number[]>();
  const wrongPs: Interval[] = [];
  walkFanOut(
    graph,
    flips.map(({ gate }) => graph.sourceCount + gate),
    (net) => {
      const gate = net - graph.sourceCount;
      const { truth } = cellOf(graph, gate);
      const changes: [timePs: number, bit: number][] = [];
      let state = 0;
      for (const [pin, input] of inputsOf(graph, gate).entries()) {
        state |= valueOf(input) << pin;
        for (const timePs of toggles.get(input) ?? []) changes.push([timePs, 1 << pin]);
      }
      let own: number[] = [];
      let output = truth[state];
      let sincePs = NaN;
      for (const [i, [timePs, bit]] of changes.sort((a, b) => a[0] - b[0]).entries()) {
        state ^= bit;
        if (changes.at(i + 1)?.[0] === timePs || truth[state] === output) continue;
        output = truth[state];
        const widthPs = Number.isNaN(sincePs) ? 0 : attenuatedPs(delays, gate, timePs - sincePs);
        if (widthPs > 0) own.push(sincePs + delays.delayPs[gate], sincePs + delays.delayPs[gate] + widthPs);
        sincePs = Number.isNaN(sincePs) ? timePs : NaN;
      }
      for (const { widthPs } of flips.filter((flip) => flip.gate === gate)) {
        const later = own.filter((ps) => ps > widthPs);
        own = later.length % 2 === 0 ? [0, widthPs, ...later] : [0, ...later];
      }

      if (own.length > 0) toggles.set(net, own);
      for (let i = 0; i < own.length && graph.netEndpoint[net] >= 0; i += 2)
        wrongPs.push([own[i], own[i + 1]]);
      return own.length > 0;
    },
  );
  return wrongPs;
}
