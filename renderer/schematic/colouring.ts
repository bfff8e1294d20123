/** Values that colour the gates in place of their FIT, in proportion from 0 to `top`. */
export interface Colouring {
  label: string;
  values: Map<string, number>;
  top: number;
}
