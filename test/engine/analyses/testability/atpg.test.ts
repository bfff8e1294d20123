import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compact } from '../../../../electron/engine/analyses/testability/atpg/compaction.ts';
import { written } from '../../../support/files.ts';
import { lacksTool } from '../../../support/needs.ts';
import { callsTo } from '../../../support/service.ts';
import {
  escapesInIcarus,
  inIcarus,
  rtlExample,
  rtlFixture,
  THESIS_MODELS,
} from '../../../support/testability.ts';

const call = callsTo();
const faultAt = ({ faults }, line, effect) =>
  faults.find((fault) => fault.line === line && fault.effect === effect);

describe.skipIf(lacksTool('iverilog'))('in Icarus Verilog', { tags: 'slow' }, () => {
  test.each(Object.keys(THESIS_MODELS))(
    'every fault of %s has a test, which passes the design and fails the mutant',
    async (name) => {
      const netlist = rtlExample(name);
      const result = await call('atpg', { netlist });
      expect(result.faults.length).toBeGreaterThanOrEqual(20);
      expect(result.faults.filter(({ status }) => status !== 'detected')).toEqual([]);
      expect(await escapesInIcarus(call, netlist, result, result.faults)).toEqual({
        good: 'PASS',
        escapes: [],
      });
    },
  );

  test.each(['queue', 'accumulator', 'many_clocks'])(
    'so it is with the memories, instances and clocks of %s',
    async (name) => {
      const netlist = rtlFixture(name);
      const result = await call('atpg', { netlist });
      const tried = result.faults.filter(({ kind, id }) => kind !== 'stuck-data' || id % 5 === 0);
      const { good, escapes } = await escapesInIcarus(call, netlist, result, tried);
      expect(good).toBe('PASS');
      expect(escapes).toEqual(
        tried
          .filter(({ status }) => status === 'undetectable')
          .map((fault) => ({ ...fault, verdict: 'PASS' })),
      );
    },
  );

  test('ports may have any names, and an unknown is never expected', async () => {
    const text = `module \\odd"one (input test, input [1:0] errors, input clock, output reg \\y%d" , output reg [1:0] frame);
      reg [1:0] never_set;
      always @(negedge clock) \\y%d"  <= test;
      always @* case (never_set) 0, 1, 2, 3: frame = errors; endcase
    endmodule`;
    const { testbench, tests } = await call('atpg', { netlist: written('odd.v', text) });
    expect(tests.flatMap(({ outputs }) => outputs).every((bits) => bits.endsWith('xx'))).toBe(true);
    expect([text, text.replace('<= test', '<= !test')].map(inIcarus(testbench.text))).toEqual([
      'PASS',
      'FAIL',
    ]);
  });
});

test(
  'a limit that is never loaded needs two limits, and a clock that fires on either edge shows as it falls',
  { tags: 'slow' },
  async () => {
    const netlist = rtlExample('controlled_counter');
    const result = await call('atpg', { netlist, kinds: ['assignment'] });
    const { id, test: place, frames } = result.faults.find(({ text }) => text.startsWith('limit <='));
    const trace = await call('traceTest', {
      netlist,
      fault: id,
      inputs: result.tests[place].inputs.slice(0, frames),
    });
    const limits = new Set(trace.signals.find(({ name }) => name === 'limit').good);
    expect(trace.startsAtZero).toBe(true);
    expect([...limits].filter((limit) => limit !== 'xx').length).toBeGreaterThan(1);

    // The first clock loads a 0 and stays high; its fall, with d at 1, is the faulty edge.
    const two = rtlExample('two_clocks');
    const fault = faultAt(await call('atpg', { netlist: two }), 10, 'fires on either edge').id;
    const { signals } = await call('traceTest', {
      netlist: two,
      fault,
      inputs: ['000', '010', '100', '101'],
    });
    expect(signals.find(({ name }) => name === 'both')).toMatchObject({
      good: ['x', '0', '0', '0'],
      faulty: ['x', '0', 'x', '1'],
    });
  },
);

test('each outcome is told apart, at any thread count', { tags: 'slow' }, async () => {
  const netlist = written(
    'deep.v',
    `module deep(input clock, input reset, input [15:0] key, output late, output opens, output never);
      reg [3:0] count; reg [1:0] turn;
      always @(posedge clock) count <= reset ? 4'd0 : count + 4'd1;
      always @(posedge clock) turn <= reset || turn == 2'd2 ? 2'd0 : turn + 2'd1;
      assign late = count == 4'd15;
      assign opens = key == 16'hbeef;
      assign never = turn == 2'd3;
    endmodule`,
  );
  const short = await call('atpg', { netlist, frames: 10 });
  const statusOf = (result, line) =>
    result.faults.findLast((fault) => fault.line === line && fault.effect === 'stuck at 0').status;
  expect([5, 6, 7].map((line) => statusOf(short, line))).toEqual(['noneFound', 'detected', 'undetectable']);
  const one = await call('atpg', { netlist, threads: 1 });
  const two = await call('atpg', { netlist, threads: 2 });
  expect(statusOf(one, 5)).toBe('detected');
  expect(one.tests).toEqual(two.tests);
  expect(statusOf(await call('atpg', { netlist, timeoutS: 1e-9 }), 6)).toBe('timedOut');
});

test('compaction keeps the prefixes that cover every fault', () => {
  const lengths = [
    [2, 1, 0],
    [5, 0, 0],
    [4, 0, 1],
    [0, 0, 0],
  ];
  expect(compact(lengths, 3)).toEqual([5, 0, 0]);
});

test.each([
  ['always @(posedge c) begin\n wait (a); y <= a; end', 3, "'wait' inside a process cannot be analysed"],
  ['always @(a)\n y = a & c;', 2, "the process reads 'c', which its event list lacks; write @*"],
  ['always\n #5 y = ~y;', 3, 'a process without an event list is no hardware'],
  ['always @(posedge c or a) y <= a;', 2, 'an event list cannot have both edges and levels'],
  ['always @(posedge c) y <= a;\n always @(posedge a) y <= c;', 3, "'y' has more than one driver"],
  ['always @* y = w;\n wire w = a ^ ~w;', 3, 'there is a combinational loop'],
  ['always @* y = w;\n macro m (.a(a), .y(w));', 3, "the module 'macro' has no RTL here"],
  ['always @* y = a +;', 2, "syntax error: expected an expression, found ';'"],
  ['always @* y = a;\n wire [3:0] w = {a{c}};', 3, 'Yosys: '],
])('%j is refused with its line', async (body, line, reason) => {
  const netlist = written('bad.v', `module bad(input a, input c, output reg y);\n${body}\nendmodule`);
  await expect(call('atpg', { netlist })).rejects.toThrow(`${netlist}:${line}: ${reason}`);
});

test('a netlist and an inout port are refused', async () => {
  await expect(call('atpg', { netlist: written('n.bench', 'INPUT(a)\nOUTPUT(a)') })).rejects.toThrow(
    'n.bench:1: this is not RTL Verilog',
  );
  const netlist = written(
    'pad.v',
    readFileSync(rtlExample('counter'), 'utf8').replace('input            clear', 'inout clear'),
  );
  await expect(call('atpg', { netlist })).rejects.toThrow(
    "pad.v:4: tests cannot drive the inout port 'clear'",
  );
});
