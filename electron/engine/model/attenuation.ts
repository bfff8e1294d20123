/**
 * Electrical masking in closed form: how a gate narrows a square pulse, after Chinta and Dannina (2018), Eqs. 1 to
 * 3. It knows only a gate's delay and edge, and nothing of a pulse's shape.
 */

/** A pulse of this many edges reaches the far rail. */
const FULL_HEIGHT_EDGES = 1.25;

/** A pulse too short to reach the rail ends early, and one that stays under VDD / 2 is lost. `edgePs` is a full swing of the output. */
export function narrowedPs(widthPs: number, delayPs: number, edgePs: number): number {
  const swing = Math.min(1, widthPs / (FULL_HEIGHT_EDGES * edgePs));
  return swing > 0.5 ? widthPs - delayPs + delayPs * (2 * swing - 1) : 0;
}
