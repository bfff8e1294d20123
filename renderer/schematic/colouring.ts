/** Values that colour the gates in place of their FIT, in proportion from 0 to `top`. */
export interface Colouring {
  label: string;
  values: Map<string, number>;
  top: number;
  /** Or over the decades under `top`, as FITs are. */
  isLogarithmic?: boolean;
}
