/** Small designs to harden. They use three kinds of cell, since every size of each must be characterized. */
import { prepareProblem } from '../../electron/service/hardening-problem.ts';
import { withDesign } from './design-context.ts';

/** Two uses of a module, a bus, an output that logic reads too, a short path and two registers. */
export const NESTED = `module pair (input a, b, c, output y);
  wire n;
  NAND2_X1 first (.A(a), .B(b), .Y(n));
  NOR2_X1 \\second[0] (.A(n), .B(c), .Y(y));
endmodule
module top (input clk, input [3:0] in, output [1:0] out, output early);
  wire m, k, q, s, t, u, v, w, x;
  pair left (.a(in[0]), .b(q), .c(in[3]), .y(m));
  pair right (.a(in[1]), .b(s), .c(in[0]), .y(k));
  NAND2_X1 g0 (.A(in[2]), .B(in[3]), .Y(early));
  NOR2_X2 g1 (.A(m), .B(k), .Y(t));
  NAND2_X1 g2 (t, early, u);
  INV_X1 g3 (.A(u), .Y(v));
  NOR2_X1 g4 (.A(v), .B(m), .Y(w));
  NAND2_X1 g5 (.A(w), .B(in[2]), .Y(x));
  NAND2_X1 g6 (.A(x), .B(u), .Y(out[0]));
  INV_X4 g7 (.A(q), .Y(out[1]));
  DFF_X1 r0 (.D(early), .CK(clk), .Q(q));
  DFF_X1 r1 (.D(w), .CK(clk), .Q(s));
endmodule
`;

export const RECONVERGENT = `INPUT(a)
INPUT(b)
INPUT(c)
OUTPUT(y)
OUTPUT(z)
p = NAND(a, b)
q = NOR(p, c)
r = NOT(p)
y = NAND(q, a)
z = NOR(r, q)
`;

export const ALL_MOVES = ['size', 'pins', 'filters', 'registers'];

export const prepared = (request) => withDesign(request, (context) => prepareProblem(request, context));
