/** One small design of ours in every file of a flow. */
import { newFolder, written } from './files.ts';

export const FLOW = {
  v: `module stage (input [1:0] d, output y);
  wire n;
  NAND2_X1 g (.A(d[1]), .B(d[0]), .Y(n));
  INV_X1 i (.A(n), .Y(y));
endmodule
module chip (clk, a, z);
  input clk; input [1:0] a; output z;
  wire m, q;
  stage first (.d(a), .y(m));
  DFF_X1 r (.D(m), .CK(clk), .Q(q));
  NOR2_X1 \\last[0] (.A(q), .B(m), .Y(z));
endmodule
`,
  sdc: `set_units -time ns -capacitance pF
set period 0.5
create_clock -name core -period $period [get_ports clk]
set_input_delay [expr {$period * 0.1}] -clock core [get_ports {a[*]}]
set_load 0.004 [all_outputs]
`,
  def: `VERSION 5.8 ;
DESIGN chip ;
UNITS DISTANCE MICRONS 1000 ;
DIEAREA ( 0 0 ) ( 40000 30000 ) ;
COMPONENTS 4 ;
- first/g NAND2_X1 + PLACED ( 1000 1000 ) N ;
- first/i INV_X1
  + PLACED ( 11000 1000 ) FS ;
- r DFF_X1 + FIXED ( 20000 10000 ) E ;
- last\\[0\\] NOR2_X1 + SOURCE NETLIST + PLACED ( 31000 21000 ) N ;
END COMPONENTS
PINS 1 ;
- z + NET z + DIRECTION OUTPUT + LAYER m1 ( -70 0 ) ( 70 140 ) + PLACED ( 40000 22000 ) N ;
END PINS
NETS 1 ;
- m ( first/i Y ) ( r D ) + ROUTED m1 ( 0 0 ) ( * 5 ) ;
END NETS
END DESIGN
`,
  lef: `VERSION 5.8 ;
${Object.entries({ NAND2_X1: 2, INV_X1: 2, NOR2_X1: 2, DFF_X1: 6 })
  .map(
    ([cell, width]) =>
      `MACRO ${cell}\n  SIZE ${width} BY 2 ;\n  PIN A\n    PORT LAYER m1 ; END\n  END A\nEND ${cell}`,
  )
  .join('\n')}
END LIBRARY
`,
  spef: `*SPEF "IEEE 1481-1998"
*DIVIDER /
*BUS_DELIMITER [ ]
*C_UNIT 1 PF
*NAME_MAP
*1 first/n
*2 m
*D_NET *1 0.009
*CONN
*I first/g:Y O
*CAP
1 *1:1 0.001:0.002:0.003
2 *1:1 *2:1 0.0005
*RES
1 first/g:Y *1:1 12.5
*END
*D_NET *2 0.006 // no list
*END
`,
  vcd: `$timescale 10 fs $end
$scope module tb $end $var reg 1 ! clk $end
$scope task drive $end $var real 64 % delay $end $upscope $end
$scope module dut $end
$var wire 1 ! clk $end
$var wire 2 " a [1:0] $end
$var wire 1 # q $end
$upscope $end $upscope $end
$enddefinitions $end
#0
$dumpvars 0! b11 " x# r1.5 % $end
#5
1! 1# b1 "
#10
0!
#15
1! 0# b10 "
#20
0!
#25
1!
`,
  saif: `(SAIFILE (SAIFVERSION "2.0") (DIVIDER / ) (TIMESCALE 1 ns) (DURATION 100)
(INSTANCE tb (INSTANCE "chip" dut
  (NET
    (clk (T0 50) (T1 50) (TC 20))
    (a\\[0\\] (T0 60) (T1 20) (TX 20) (TC 4))
    (a\\[1\\] (T0 0) (T1 100) (TC 0))
    (q (T0 90) (T1 10) (TC 2))
  )
)))
`,
};

/** Writes the netlist and these kinds of file into one folder, and returns the request that names them. */
export function flowRequest(kinds, texts = {}) {
  const folder = newFolder();
  const file = (kind) => written(`chip.${kind}`, texts[kind] ?? FLOW[kind], folder);
  return {
    netlist: file('v'),
    ...Object.fromEntries(kinds.map((kind) => [kind, kind === 'lef' ? [file(kind)] : file(kind)])),
  };
}

/** Liberty for the cells of tiny-library.ts, and for two that have no transistors. */
export const TINY_LIBERTY = `library (tiny) {
  time_unit : "1ns" ; capacitive_load_unit (1, pf) ; nom_voltage : 1.8 ;
  cell (not1) { area : 2 ; pin (in) { direction : input ; } pin (out) { direction : output ; function : in' ; } }
  cell ("nand2") { area
    : 3 ; pin (x, y) { direction : input ; }
    pin (out) { direction : output ; function : "!(x \\
      y)" ; } }
  cell (ram) { area : 95 ; pin (ck) { direction : input ; clock : true ; }
    bus (d) { direction : input ; } pin (q) { direction : output ; } }
  cell (keep) { area : 9 ;
    ff (s, sn) { next_state : d ; clocked_on : ck ; clear : "!rn" ; }
    latch (shadow, other) { data_in : s ; enable : ck ; }
    pin (d) { direction : input ; capacitance : 0.002 ;
      timing () { timing_type : setup_rising ; rise_constraint (t) { values ("0.04, 0.09") ; } fall_constraint (t) { values ("0.06") ; } }
      timing () { timing_type : hold_rising ; rise_constraint (t) { values ("-0.01") ; } } }
    pin (ck, rn) { direction : input ; } pin (qn) { direction : output ; function : sn ; } }
}
`;
