/**
 * Turns the endpoints' probabilities of error over time into the probability of capture. Fazeli et al. (2011) give
 * each endpoint a clock edge of its own; here they also share one, as they do in a circuit. At a given edge the
 * endpoints count as independent.
 */
import { clamped, type Interval } from '../../../base/index.ts';
import { captureSpans, type LatchWindow } from '../../../model/capture.ts';
import type { Circuit } from '../../../model/circuit/circuit.ts';
import { pastFilter } from '../../../model/circuit/filters.ts';
import type { ErrorWave } from './propagation.ts';

/** A probability of error is a pile of pulses, each with its own probability. */
interface Layer {
  wrongPs: Interval;
  probability: number;
}

export interface CaptureProbabilities {
  /** The probability that some endpoint is wrong at some time. */
  wrong: number;
  /** Endpoints are taken as independent at each time of the clock edge, which they share. */
  captured: number;
  /** This is equation 13 of Fazeli et al., which gives each endpoint a clock edge of its own. */
  capturedApart: number;
  endpoints: { net: number; captured: number; layers: Layer[] }[];
}

function layersOf({ timesPs, wrongZero, wrongOne }: ErrorWave): Layer[] {
  const layers: Layer[] = [];
  const open = [{ sincePs: 0, height: 0 }];
  for (const [at, timePs] of timesPs.entries()) {
    const height = wrongZero[at] + wrongOne[at];
    let startPs = timePs;
    while (open[open.length - 1].height > height) {
      const [top] = open.splice(-1);
      startPs = top.sincePs;
      layers.push({
        wrongPs: [startPs, timePs],
        probability: top.height - Math.max(height, open[open.length - 1].height),
      });
    }
    if (height > open[open.length - 1].height) open.push({ sincePs: startPs, height });
  }
  return layers;
}

export function captureOf(
  circuit: Circuit,
  waves: Map<number, ErrorWave>,
  window: LatchWindow,
): CaptureProbabilities {
  const { clockPs } = window;
  const endpoints: CaptureProbabilities['endpoints'] = [];
  const steps: { edgePs: number; endpoint: number; change: number }[] = [];
  let neverWrong = 1;
  for (const [net, wave] of waves) {
    if (circuit.netEndpoint[net] < 0) continue;
    const layers = layersOf(wave);
    const endpoint = endpoints.push({ net, captured: 0, layers }) - 1;
    neverWrong *=
      1 - Math.min(1, Math.max(...wave.wrongZero.map((probability, at) => probability + wave.wrongOne[at])));
    for (const { wrongPs, probability } of layers)
      for (const [a, b] of captureSpans(pastFilter(circuit, net, [wrongPs]), window)) {
        const startPs = a - clockPs * Math.floor(a / clockPs);
        const endPs = startPs + Math.min(b - a, clockPs);
        const pieces = endPs > clockPs ? [startPs, clockPs, 0, endPs - clockPs] : [startPs, endPs];
        steps.push(
          ...pieces.map((edgePs, i) => ({ edgePs, endpoint, change: i % 2 ? -probability : probability })),
        );
      }
  }

  const heights = endpoints.map(() => 0);
  let captured = 0;
  let lastPs = 0;
  for (const { edgePs, endpoint, change } of steps.sort((a, b) => a.edgePs - b.edgePs)) {
    if (edgePs > lastPs) {
      const share = (edgePs - lastPs) / clockPs;
      let missed = 1;
      for (let i = 0; i < heights.length; i++) {
        const probability = clamped(heights[i]);
        endpoints[i].captured += share * probability;
        missed *= 1 - probability;
      }
      captured += share * (1 - missed);
    }
    heights[endpoint] += change;
    lastPs = edgePs;
  }
  const capturedApart = 1 - endpoints.reduce((missed, each) => missed * (1 - each.captured), 1);
  return { wrong: 1 - neverWrong, captured, capturedApart, endpoints };
}
