/** What each pulse of the descriptors' grid does at an endpoint. */
import type { Settings } from '../../../../api/settings.ts';
import { range } from '../../../base/arrays.ts';
import { PULSES_PER_NET, WIDTH_COUNT } from '../../../characterize/pulses/pulse-grid.ts';
import { captureProbability } from '../../../model/capture.ts';
import type { DescriptorInput } from './path-weights.ts';

/** For each pulse: the probability of capture, and of making the endpoint wrong. */
export type EndpointWorth = Record<'captured' | 'wrong', Float32Array>;

/** A width grows as τ ln Q, so the rate falls by e within τ Qs / Q. Pulses near a filter's width have a few Qs. */
const TAIL_PER_TAU = 1 / 3;

/**
 * For each width of the grid, the share that a filter passes. A pulse between two widths counts a part for each, and
 * the rate falls steeply from one to the next. The shares are set so that under such a rate the total is right.
 */
function passedShares(widthsPs: Float32Array, filterPs: number, tailPs: number): number[] {
  const rateAt = (widthPs: number): number => Math.exp(Math.min(300, (filterPs - widthPs) / tailPs));
  const meanRate = (fromPs: number, toPs: number): number =>
    (tailPs * (rateAt(fromPs) - rateAt(toPs))) / (toPs - fromPs);
  // Of the pulses that count for this width or a wider one, over those that pass.
  const fromHere = range(WIDTH_COUNT + 1).map((i) =>
    i === 0 || i === WIDTH_COUNT ? 0 : meanRate(widthsPs[i - 1], widthsPs[i]),
  );
  return range(WIDTH_COUNT).map((i) => {
    const own = fromHere[i];
    const wider = fromHere[i + 1];
    return i === 0 || wider >= 1
      ? 0
      : own <= 1
        ? Number(widthsPs[i] >= filterPs)
        : (1 - wider) / (own - wider);
  });
}

export function endpointWorth(widthsPs: Float32Array, settings: Settings, filterPs = 0): EndpointWorth {
  const shares =
    filterPs > 0 ? passedShares(widthsPs, filterPs, TAIL_PER_TAU * settings.tauPs) : widthsPs.map(Math.sign);
  const wrong = Float32Array.from(range(PULSES_PER_NET), (pulse) => shares[pulse % WIDTH_COUNT]);
  const captured = wrong.map(
    (share, pulse) => share * captureProbability([[0, widthsPs[pulse % WIDTH_COUNT]]], settings),
  );
  return { captured, wrong };
}

/** By the endpoints' net, which may have a filter. */
export function worthAtEndpoints({
  circuit,
  widthsPs,
  settings,
}: DescriptorInput): (net: number) => EndpointWorth {
  const byFilter = new Map<number, EndpointWorth>();
  return (net) => {
    const filterPs = circuit.netFilters?.get(net)?.widthPs ?? 0;
    let worth = byFilter.get(filterPs);
    if (!worth) byFilter.set(filterPs, (worth = endpointWorth(widthsPs, settings, filterPs)));
    return worth;
  };
}
