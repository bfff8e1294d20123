/** A user's library in miniature, on first-order MOS models. Its pin order differs by cell on purpose. */
export const TINY_MODELS = `* Square-law transistors with a little of every capacitance
.model nfet nmos (level=1 vto=0.45 kp=220u lambda=0.1 gamma=0.3 tox=4n
+ cgso=0.3n cgdo=0.3n cj=1m cjsw=0.1n)
.model pfet pmos (level=1 vto=-0.45 kp=90u lambda=0.1 gamma=0.3 tox=4n
+ cgso=0.3n cgdo=0.3n cj=1m cjsw=0.1n)
`;

export const TINY_CELLS = `.subckt not1 out in gnd pwr
mn out in gnd gnd nfet w=0.5u l=0.18u
mp pwr in out pwr pfet w=1u l=0.18u
.ends
.subckt nand2 pwr gnd x y out
mn1 out x mid gnd nfet w=0.5u l=0.18u
mn2 mid y gnd gnd nfet w=0.5u l=0.18u
mp1 pwr x out pwr pfet w=1u l=0.18u
mp2 pwr y out pwr pfet w=1u l=0.18u
.ends
.subckt pulldown out en gnd pwr
mn out en gnd gnd nfet w=0.5u l=0.18u
.ends
`;

export const TINY_NETLIST = `module pair (input a, b, output y);
  wire n;
  nand2 first (.x(a), .y(b), .out(n));
  not1 second (.in(n), .out(y));
endmodule
`;
