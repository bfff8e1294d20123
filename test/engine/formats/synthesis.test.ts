import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { StateMachine } from '../../../electron/engine/simulate/logic/state-machine.ts';
import { bound, truthTable } from '../../support/circuits.ts';
import { withDesign } from '../../support/design-context.ts';
import { newFolder, written } from '../../support/files.ts';
import { lacksTool } from '../../support/needs.ts';
import { callsTo } from '../../support/service.ts';

const call = callsTo();
const RTL = `module counter #(parameter STEP = 1) (input logic clk, rst_n, en, output logic [2:0] count);
  always_ff @(posedge clk or negedge rst_n) if (!rst_n) count <= 3'd2; else if (en) count <= count + STEP;
endmodule
module top (input logic clk, rst_n, input logic [1:0] go, output logic [3:0] total);
  logic [2:0] a, b;
  logic [3:0] sum, copy;
  counter u0 (.clk, .rst_n, .en(go[0]), .count(a));
  counter #(.STEP(3)) u1 (.clk, .rst_n, .en(go[1]), .count(b));
  always_ff @(posedge clk) begin sum <= a + b; copy <= a + b; end
  assign total = sum & copy;
endmodule
`;

test.skipIf(lacksTool('iverilog'))(
  'SystemVerilog keeps its registers and modules, and runs as in Icarus Verilog, also once written out',
  { tags: 'slow' },
  async () => {
    const netlist = written('top.sv', RTL);
    const inputs = Array.from(
      { length: 40 },
      (_, cycle) =>
        `${Number(cycle > 1)}${((cycle * cycle + (cycle >> 2)) % 4).toString(2).padStart(2, '0')}`,
    );
    const steps = inputs.map(
      (bits) => `{rst_n, go} = 3'b${bits}; #1 clk = 1; #1 clk = 0; $display("%b", total);`,
    );
    const bench = `module tb; reg clk = 0, rst_n; reg [1:0] go; wire [3:0] total; top dut (.*); initial begin #1 ${steps.join('\n')} end endmodule\n`;
    const simulated = (text) => {
      const program = join(newFolder(), 'program');
      execFileSync('iverilog', ['-g2012', '-o', program, written('tb.sv', text + bench)]);
      return execFileSync('vvp', [program], { encoding: 'utf8' }).trim().split('\n').slice(2);
    };
    const expected = simulated(RTL);
    expect(new Set(expected).size).toBeGreaterThan(5);

    await withDesign({ netlist }, ({ design }) => {
      const names = design.registers.map(({ name }) => name.replace(/\[\d\]/, ''));
      expect([names.length, [...new Set(names)].sort()]).toEqual([
        14,
        ['copy', 'sum', 'u0/count', 'u1/count'],
      ]);
      const machine = new StateMachine(design);
      const totals = inputs.map((bits) => {
        for (const [i, bit] of [...bits].entries()) machine.fill(i + 1, Number(bit));
        machine.step();
        machine.block.simulate();
        return Array.from(design.circuit.endpointNet.subarray(0, 4), (net) =>
          machine.block.valueOf(net, 0),
        ).join('');
      });
      expect(totals.slice(2)).toEqual(expected);
    });
    expect(simulated((await call('exportVerilog', { netlist })).text)).toEqual(expected);
  },
);

test("an error in RTL has the user's file and line", async () => {
  const folder = newFolder();
  written('part.vh', '\n\nalways @* y = ;', folder);
  const netlist = written('x.v', 'module m (input a, output reg y);\n`include "part.vh"\nendmodule', folder);
  await expect(call('info', { netlist })).rejects.toThrow(/part.vh:3: Yosys: expected expression/);
});

test.skipIf(lacksTool('yosys'))(
  "reads Debian's Yosys's JSON, as gates and as words, and its BLIF and Verilog",
  async () => {
    const source = written(
      'x.v',
      'module add (input [1:0] a, input [0:1] b, output [4:2] y); assign y = a + b; endmodule',
    );
    const made = (name, script) => {
      const file = join(newFolder(), name);
      execFileSync('yosys', ['-q', '-p', `read_verilog ${source}; ${script} ${file}`]);
      return file;
    };
    const sums = Array.from({ length: 16 }, (_, i) => ((i >> 2) + (i & 3)).toString(2).padStart(3, '0'));
    for (const netlist of [
      made('x.json', 'synth; write_json'),
      made('x.json', 'proc; write_json'),
      made('x.v', 'synth; write_verilog -noexpr'),
      made('x.v', 'synth; write_verilog'),
    ])
      await withDesign({ netlist }, ({ design }) => expect(truthTable(design), netlist).toEqual(sums));
    await withDesign({ netlist: made('x.blif', 'synth; write_blif -icells -conn -cname') }, ({ design }) =>
      expect(new Set(truthTable(design)).size).toBe(7),
    );
    expect(() =>
      bound('x.json', '{"modules": {"m": {\n"ports": {"a": {"direction": "up", "bits": [2]}}}}}'),
    ).toThrow(/x.json:2: this is not a Yosys netlist/);
  },
);

test('packages, structs and interfaces are synthesised, with the names of registers and modules', async () => {
  const text = `package p; typedef struct packed { logic [1:0] a; logic b; } pair; function automatic logic odd (logic [1:0] x); return ^x; endfunction endpackage
interface link; logic level; modport out (output level); endinterface
module keeper import p::*; (input logic clk, input pair given, link.out to);
  logic kept;
  always_ff @(posedge clk) kept <= given.b ? odd(given.a) : '0;
  assign to.level = kept;
endmodule
module top (input logic clk, input logic [2:0] given, output logic y); link l (); keeper k (.clk, .given, .to(l)); assign y = l.level; endmodule`;
  await withDesign({ netlist: written('x.sv', text) }, ({ design }) => {
    expect([design.endpoints.map(({ name }) => name), design.moduleTypes.get('k')]).toEqual([
      ['y', 'k/kept/D'],
      'keeper',
    ]);
    expect(
      truthTable(design)
        .slice(0, 16)
        .filter((_, i) => i % 2 === 0)
        .map((row) => row[1])
        .join(''),
    ).toBe('00010100');
  });
});

test('a signed bus is read as it stands, and synthesised where it must be widened', async () => {
  const text = (width) =>
    `module m (a, y); input signed [1:0] a; output [${width - 1}:0] y; assign y = a; endmodule`;
  expect(truthTable(bound('x.v', text(2)))).toEqual(['00', '01', '10', '11']);
  await withDesign({ netlist: written('x.v', text(3)) }, ({ design }) =>
    expect(truthTable(design)).toEqual(['000', '001', '110', '111']),
  );
});
