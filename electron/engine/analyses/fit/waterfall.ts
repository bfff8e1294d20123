/** How the rate of strikes falls with each kind of masking. */

/** The rate that is left after each kind of masking, in FIT. */
export interface Waterfall {
  strikes: number;
  /** The strikes that flip their cell's output. */
  flipping: number;
  /** The flipping strikes whose static flip reaches an endpoint. */
  reaching: number;
  /** The strikes that make an endpoint wrong. */
  wrong: number;
  captured: number;
}

/** The share of all strikes that each kind of masking removes. A pulse too weak to start or to arrive is electrical. */
export function maskingShares({
  strikes,
  flipping,
  reaching,
  wrong,
  captured,
}: Waterfall): Record<'electrical' | 'logical' | 'latchWindow', number> {
  const share = (fit: number): number => (strikes > 0 ? Math.max(0, fit) / strikes : 0);
  return {
    electrical: share(strikes - flipping + reaching - wrong),
    logical: share(flipping - reaching),
    latchWindow: share(wrong - captured),
  };
}
