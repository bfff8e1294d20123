// @module-tag quick
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bindNetlist } from '../../../electron/engine/model/circuit/bind.ts';
import {
  allVectors,
  bound,
  endpointValues,
  PTM45,
  read,
  readNetlistFile,
  refusal,
  truthTable,
} from '../../support/circuits.ts';
import { newFolder, written } from '../../support/files.ts';
import { example, lacksTool } from '../../support/needs.ts';

test('reads cells by name and position, escaped names, attributes, directives and power pins', () => {
  const text = `\`timescale 1ns/1ps
(* top *) module m (a, \\1b[0]\n, y); input a, \\1b[0] ; output y; wire \\wire ;
  NAND2_X1 \\u/1 (.A(a), .B(\\1b[0] ), .Y(\\wire ), .VDD(1'b1)); /* by position: */ nand2_x1 u2 (\\wire , 1'b1, y);
  FILLCELL_X4 filler ();
endmodule`;
  const design = bound('x.v', text);
  expect(design.gateNames).toEqual(['u/1', 'u2']);
  expect(design.bitNames).toEqual(['a', '1b[0]']);
  expect(truthTable(design)).toEqual(['0', '0', '0', '1']);
});

test("a file's own dff module is a flip-flop, and a library's is cut at its data pin", () => {
  const text = `module dff (CK, Q, D); input CK, D; output Q; reg Q; always @(posedge CK) Q <= D; endmodule
module m (input clock, output y); dff r0 (clock, q, n); not (n, q); DFF_X1 r1 (.D(q), .CK(clock), .Q(y)); endmodule`;
  const design = bound('x.v', text);
  expect(design.bitNames).toEqual(['clock', 'r0', 'r1']);
  expect(design.endpoints.map(({ name }) => name)).toEqual(['y', 'r0/D', 'r1/D']);
  expect(endpointValues(design.circuit, '010')).toBe('001');
});

test.skipIf(lacksTool('iverilog'))(
  'buses, selects, concatenations and expressions mean what they do to Icarus Verilog',
  () => {
    const text = `module half (input [0:1] p, output [1:0] r); assign r = {p[0] & p[1], p[0] ^~ p[1]}; endmodule
module m (input [3:0] a, input s, output [0:5] y);
  wire [2:0] w = ~a[1:0];
  half h (.p(a[3:2]), .r(y[0:1]));
  assign {y[5], y[2:3]} = s ? w : {2'b10, a[0] | a[1] & !a[2]};
  xnor (y[4], a[0], a[3], s);
endmodule`;
    const bench =
      'module t; reg [5:0] i; wire [0:5] y; m u (i[4:1], i[0], y); initial for (i = 0; i < 32; i = i + 1) #1 $display("%b", y); endmodule';
    const program = join(newFolder(), 'program');
    execFileSync('iverilog', ['-o', program, written('t.v', `${text}\n${bench}\n`)]);
    expect(truthTable(bound('x.v', text))).toEqual(
      execFileSync('vvp', [program], { encoding: 'utf8' }).trim().split('\n'),
    );
  },
);

test('the top module is chosen by name where there are several', () => {
  const text =
    'module p (input a, output y); not (y, a); endmodule\nmodule q (input a, output y); buf (y, a); endmodule';
  expect(refusal(() => read('x.v', text))).toMatch(/^x.v:1: the top module could be any of p, q/);
  expect(read('x.v', text, 'q').name).toBe('q');
});

test.each([
  ['module m (input a, output y);\n  not (y, a)\nendmodule', /^x.v:[23]: syntax error: expected ';'/],
  ['module m (input [1:0] a, output y);\n  assign y = a[2];\nendmodule', /^x.v:2: 'a' has no bit 2/],
  ['module m (input a, b, output y);\n\n  assign y = a + b;\nendmodule', /^x.v:3: /],
  [
    'module m (input a, output y);\n  INV_X1 u (.I(a), .Y(y));\nendmodule',
    /^x.v:2: cell 'INV_X1' has no pin 'I'; it has A, Y/,
  ],
])('refuses %j', (text, message) => {
  expect(refusal(() => bound('x.v', text))).toMatch(message);
});

test('the example multiplier multiplies, and the example ALU computes', () => {
  const [multiplier, alu] = ['multiplier.v', 'alu.v'].map(
    (name) => bindNetlist(readNetlistFile(example(name)), PTM45).circuit,
  );
  for (const vector of allVectors(10)) {
    const [a, b, op] = [vector.slice(0, 4), vector.slice(4, 8), vector.slice(8)].map((bits) =>
      parseInt(bits, 2),
    );
    expect(parseInt(endpointValues(multiplier, vector.slice(0, 8)), 2)).toBe(a * b);
    const y = [a + b, a + 16 - b, a & b, a | b][op];
    expect(parseInt(endpointValues(alu, vector), 2)).toBe(4 * (y % 16) + 2 * (y >> 4) + Number(y % 16 === 0));
  }
});
