/**
 * What each pulse of the descriptors' grid does at one endpoint: whether it makes the endpoint wrong, and how
 * probably it is captured. Only its width counts. The treatment of a filter is our own design.
 */
import type { Settings } from '../../../../api/settings.ts';
import { range } from '../../../base/index.ts';
import { PULSES_PER_NET, WIDTH_COUNT } from '../../../characterize/pulses/pulse-grid.ts';
import { captureProbability } from '../../../model/capture.ts';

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
  // This is the rate of the pulses that count for this width or a wider one, over the rate of those that pass.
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

/** The errors of each pulse, as `valueOn` reads them. A `filterPs` of 0 is no filter. */
export function endpointResponse(widthsPs: Float32Array, settings: Settings, filterPs: number): Float32Array {
  const wrong = Float32Array.from(
    filterPs > 0 ? passedShares(widthsPs, filterPs, TAIL_PER_TAU * settings.tauPs) : widthsPs.map(Math.sign),
  );
  return Float32Array.from(
    range(PULSES_PER_NET).flatMap((pulse) => {
      const width = pulse % WIDTH_COUNT;
      return [wrong[width] * captureProbability([[0, widthsPs[width]]], settings), wrong[width]];
    }),
  );
}
