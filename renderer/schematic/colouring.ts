/** A colouring gives the gates values to be coloured by in place of their FIT, in proportion from 0 to `top`. */
export interface Colouring {
  label: string;
  values: Map<string, number>;
  top: number;
  /** With this, the colours span the decades under `top`, as they do for FITs. */
  isLogarithmic?: boolean;
}
