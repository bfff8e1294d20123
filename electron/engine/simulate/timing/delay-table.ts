/** A cell's table of delays and slews, and how a value is read from it. */
import { fractionAlong, intervalOf, mix } from '../../base/arrays.ts';

/** A slew is the time from 20% to 80% of the swing. */
export const SLEWS_PS = [2, 5, 12, 30, 75, 190, 480, 1200];

/** Both tables are [arc][load][slew], with the arcs in the order of `arcsOf`. A delay is between the crossings of VDD / 2. */
export type CellDelays = Record<'loadsFf' | 'delaysPs' | 'slewsPs', Float32Array>;

export function delayAt(
  delays: CellDelays,
  arc: number,
  loadFf: number,
  inputSlewPs: number,
): { delayPs: number; slewPs: number } {
  // It runs for every arc of every gate, and so makes no arrays.
  const { loadsFf, delaysPs, slewsPs } = delays;
  const load = intervalOf(loadsFf, loadFf);
  const slew = intervalOf(SLEWS_PS, inputSlewPs);
  const byLoad = fractionAlong(loadsFf, load, loadFf);
  const bySlew = fractionAlong(SLEWS_PS, slew, inputSlewPs);
  const light = (arc * loadsFf.length + load) * SLEWS_PS.length + slew;
  return {
    delayPs: between(delaysPs, light, byLoad, bySlew),
    slewPs: Math.max(0, between(slewsPs, light, byLoad, bySlew)),
  };
}

function between(table: Float32Array, light: number, byLoad: number, bySlew: number): number {
  const heavy = light + SLEWS_PS.length;
  return mix(
    mix(table[light], table[light + 1], bySlew),
    mix(table[heavy], table[heavy + 1], bySlew),
    byLoad,
  );
}
