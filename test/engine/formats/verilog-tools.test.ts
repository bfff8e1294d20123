/** What synthesis and layout tools write. */
import { expect, test } from 'vitest';
import { bindNetlist } from '../../../electron/engine/model/circuit/bind.ts';
import { countParts } from '../../../electron/engine/model/circuit/cell-instances.ts';
import { bound, PTM45, read, readNetlistFile, refusal, truthTable } from '../../support/circuits.ts';
import { newFolder, written } from '../../support/files.ts';

const module = (body) => `module m (a, b, y);\ninput a, b;\noutput y;\n${body}\nendmodule\n`;

test.each([
  ['an array of instances', 'wire [1:0] n; INV_X1 u [1:0] (.A({a, b}), .Y(n)); nor (y, n[0], n[1]);'],
  [
    'supply nets and power pins',
    'supply1 VDD; supply0 VSS; tri n; NAND3_X1 u (.A(a), .B(b), .C(VDD), .Y(n), .VSS(VSS)); not #(1, 2) (y, n);',
  ],
  ['an open pin and a sized constant', "INV_X1 spare (.A(1'h0), .Y()); AND2_X1 u (.A(a), .B(b), .Y(y));"],
  ['a specify block and strengths', 'specify (a => y) = 1; endspecify and (strong0, weak1) g (y, a, b);'],
  ['a tran', 'wire n; tran (y, n); and (n, a, b);'],
  ['two tri-state drivers', "bufif1 (y, b, a); bufif0 (y, 1'b0, a);"],
  ['an assignment that lets go', "assign y = a ? b : 1'bz;"],
  ["Yosys's own cells", "\\$_MUX_ u (.A(1'b0), .B(b), .S(a), .Y(y));"],
  [
    'tap, fill and antenna cells that the library lacks',
    'TAPCELL_X1 t (); FILL4 f (.VDD(), .VSS()); ANTENNA_X1 d (.A(a)); and (y, a, b);',
  ],
  [
    'concatenations on both sides',
    "wire [0:2] w; wire p; assign {w[0:1], w[2]} = {a, b, 1'b0}, {p, y} = {w[2], w[0] & w[1]};",
  ],
  [
    'macros and conditions',
    '`define BOTH(p, q) (p & q)\n`ifdef SIMULATION\nassign y = a;\n`else\nassign y = `BOTH(a, b);\n`endif',
  ],
  ['attributes', '(* keep = "a ) b" *) wire n; (* src = "x.v:1" *) and (y, a, b);'],
])('reads %s', (_, body) => {
  expect(truthTable(bound('x.v', module(body)))).toEqual(['0', '0', '0', '1']);
});

test('reads ports that are given as expressions, as Design Compiler writes them', () => {
  const text = `module inner (.p({\\p[1] , \\p[0] }), y); input \\p[1] , \\p[0] ; output y; assign y = \\p[1] & ~\\p[0] ; endmodule
${module('inner u (.p({a, b}), .y(y));')}`;
  expect(truthTable(bound('x.v', text))).toEqual(['0', '0', '1', '0']);
});

test('an inout is an input until the design drives it', () => {
  const design = bound('x.v', 'module m (inout i, o, input e); bufif1 (o, i, e); endmodule');
  expect(design.endpoints.map(({ name }) => name)).toEqual(['o']);
  expect(truthTable(design).join('')).toBe('00000101');
});

test('follows includes and further files, and names the file of an error', () => {
  const folder = newFolder();
  written(
    'deep/gate.vh',
    '`ifndef GATE\n`define GATE\nmodule gate (input a, b, output y);\nand (y, a, b);\nendmodule\n`endif',
    folder,
  );
  const top = written('top.v', `\`include "deep/gate.vh"\n${module('wrap u (a, b, y);')}`, folder);
  const wrap = (body) => [
    written(
      'wrap.v',
      `\`include "deep/gate.vh"\nmodule wrap (input a, b, output y);\n${body}\nendmodule`,
      folder,
    ),
  ];
  const design = bindNetlist(readNetlistFile(top, undefined, wrap('gate g (a, b, y);')), PTM45);
  expect([design.gateNames, truthTable(design)]).toEqual([['u/g/y'], ['0', '0', '0', '1']]);
  expect(refusal(() => readNetlistFile(top, undefined, wrap('gate g (.c(a));')))).toBe(
    "wrap.v:3: module 'gate' has no port 'c'",
  );
});

test('of several candidates for the top, the largest is taken with a warning', () => {
  const netlist = read(
    'x.v',
    `module spare (input a, output y); not (y, a); endmodule\n${module('not (n, a); and (y, n, b);')}`,
  );
  expect([netlist.name, netlist.warnings]).toEqual(['m', [expect.stringContaining("rather than 'spare'")]]);
});

test('a declared or named black box cuts the circuit: its inputs are endpoints, and its outputs are free', () => {
  const body = 'wire [1:0] q; not (n, a); RAM ram (.CLK(b), .D({n, a}), .Q(q)); xor (y, q[0], q[1]);';
  const stub = 'module RAM (input CLK, input [1:0] D, output [1:0] Q); endmodule\n';
  for (const design of [
    bound('x.v', stub + module(body)),
    bindNetlist(read('x.v', module(body)), PTM45, ['R?M*']),
  ]) {
    expect(design.endpoints.map(({ name }) => name)).toEqual(['y', 'ram/D[1]', 'ram/D[0]']);
    expect(design.bitNames).toEqual(['a', 'b', 'ram/Q[1]', 'ram/Q[0]']);
    expect(truthTable(design).slice(0, 4)).toEqual(['010', '110', '110', '010']);
  }
  expect(countParts(read('x.v', stub + module(body)), PTM45)).toMatchObject({ gates: 3, flipFlops: 0 });
});
