import { positionOn, range, sum, valueAt } from '../../electron/engine/base/arrays.ts';

/** Over evenly spaced times; a waveform that ends early stays at its last value. */
export function meanSquaredError(a, b, stopPs, points) {
  const at = ({ timesPs, volts }, timePs) => valueAt(volts, positionOn(timesPs, timePs));
  return (
    sum(range(points).map((i) => (at(a, (i * stopPs) / points) - at(b, (i * stopPs) / points)) ** 2)) / points
  );
}
