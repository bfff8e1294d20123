import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { analyze } from '../../../../electron/engine/analyses/fit/analyze.ts';
import { range } from '../../../../electron/engine/base/arrays.ts';
import { Random } from '../../../../electron/engine/base/random.ts';
import { readLibraryFiles } from '../../../../electron/engine/formats/library-files.ts';
import { noConstraints } from '../../../../electron/engine/model/constraints.ts';
import { buildWorkload } from '../../../../electron/engine/simulate/logic/build-workload.ts';
import { LogicBlock } from '../../../../electron/engine/simulate/logic/logic-block.ts';
import { StateMachine } from '../../../../electron/engine/simulate/logic/state-machine.ts';
import { bound } from '../../../support/circuits.ts';
import { withContext, withDesign } from '../../../support/design-context.ts';
import { exhaustiveFit } from '../../../support/exhaustive.ts';
import { newFolder, written } from '../../../support/files.ts';
import { FLOW, flowRequest } from '../../../support/flow.ts';
import { lacksShared, lacksTool, NANGATE } from '../../../support/needs.ts';

/** How often each vector is drawn, from its bit `from` on. */
function sharesOf({ circuit }, { vectors }, from = 0) {
  const block = new LogicBlock(circuit);
  const shares = {};
  for (const stream of range(100)) {
    block.simulateRandom(new Random(1, stream), vectors);
    for (const lane of range(256))
      shares[block.vectorOf(lane).slice(from)] = (shares[block.vectorOf(lane).slice(from)] ?? 0) + 1 / 25600;
  }
  return shares;
}

const near = (shares) =>
  Object.fromEntries(
    Object.entries(shares).map(([vector, share]) => [
      vector,
      expect.toSatisfy((seen) => Math.abs(seen - share) < 0.012),
    ]),
  );
const drawn = (request, from = 1) =>
  withDesign(request, ({ design, workload }) => ({
    ...workload(),
    shares: sharesOf(design, workload(), from),
  }));

test('stated probabilities and held inputs reach the flip-flop behind them', async () => {
  const { shares } = await drawn({ ...flowRequest([]), probabilities: { a: 0.3, 'a[1]': 1 } });
  expect(shares).toEqual(near({ 100: 0.49, 101: 0.21, 110: 0.21, 111: 0.09 }));
  const held = await drawn({ ...flowRequest(['sdc'], { sdc: 'set_case_analysis 0 a' }), states: 'uniform' });
  expect(held.shares).toEqual(near({ '000': 0.5, '001': 0.5 }));
  await expect(drawn({ ...flowRequest([]), probabilities: { b: 1 } })).rejects.toThrow(
    "'chip' has no input or flip-flop 'b'",
  );
});

test('SAIF gives probabilities for inputs and flip-flops, without the time at x', async () => {
  const { shares, summary } = await drawn(flowRequest(['saif']));
  expect(shares).toEqual(near({ 100: 0.675, 101: 0.075, 110: 0.225, 111: 0.025 }));
  expect(summary).toMatchObject({ source: 'saif', scope: 'tb/dut' });
  const cut = await drawn(
    flowRequest(['saif'], { saif: FLOW.saif.slice(0, FLOW.saif.indexOf('(T1 10)') + 5) }),
  );
  expect(cut.warnings).toEqual([expect.stringMatching(/chip.saif:7: the file is cut short/)]);
  expect(cut.shares).toEqual(near({ 100: 0.5625, 101: 0.1875, 110: 0.1875, 111: 0.0625 }));
});

test("a VCD's cycles are the values just before each edge, also in a file that is cut off in mid-line", async () => {
  for (const vcd of [FLOW.vcd, `${FLOW.vcd}#30\nb1`]) {
    const { shares, summary, warnings } = await drawn(flowRequest(['vcd'], { vcd }));
    expect(shares).toEqual(near({ 110: 1 / 3, '011': 1 / 3, 100: 1 / 3 }));
    expect(summary).toMatchObject({ source: 'vcd', scope: 'tb/dut', cycles: 3 });
    expect(warnings.join()).toMatch(
      vcd === FLOW.vcd ? /^\S+ 1 of its 3 cycles have x or z/ : /chip.vcd:23: the file is cut short/,
    );
  }
  await expect(drawn({ ...flowRequest(['vcd']), scope: 'tb/other' })).rejects.toThrow(
    /in 'tb\/other'; try 'tb\/dut'/,
  );
  await expect(drawn(flowRequest(['vcd'], { vcd: FLOW.vcd.replace('#10', '1?') }))).rejects.toThrow(
    /chip.vcd:14: syntax error/,
  );
});

const RING = `module ring (input clk, rst_n, output y);
  reg [0:2] s;
  always @(posedge clk) s <= rst_n ? {s[2], s[0:1]} : 3'b100;
  assign y = s[0] & s[1];
endmodule\n`;

test.skipIf(lacksTool('iverilog'))(
  'a dump from Icarus Verilog gives the same cycles with its registers as without them',
  async () => {
    const dumped = (signals) => {
      const folder = newFolder();
      const bench = `module tb; reg clk = 0, rst_n = 0; ring dut (clk, rst_n, y); always #5 clk = !clk;
      initial begin #10 rst_n = 1; #20 rst_n = 0; #10 rst_n = 1; #40 $finish; end initial $dumpvars(1, ${signals}); endmodule\n`;
      execFileSync('iverilog', ['-o', 'program', written('tb.v', RING + bench, folder)], { cwd: folder });
      execFileSync('vvp', ['program'], { cwd: folder });
      return join(folder, 'dump.vcd');
    };
    const netlist = written('ring.v', RING);
    for (const signals of ['tb, dut', 'tb'])
      expect((await drawn({ netlist, vcd: dumped(signals) })).shares).toEqual(
        near({ '0000': 1 / 8, 1100: 3 / 8, 1010: 2 / 8, '0001': 1 / 8, 1001: 1 / 8 }),
      );
  },
);

test('with no workload, the reset and its level are found, and only the states that it leads to are drawn', async () => {
  const { shares, summary } = await drawn({ netlist: written('ring.v', RING) });
  expect(summary).toMatchObject({ source: 'reset', resets: [{ name: 'rst_n', level: 0 }] });
  expect(shares).toEqual(near({ 1100: 1 / 3, 1010: 1 / 3, 1001: 1 / 3 }));
});

test("under a VCD, the FIT is that of enumeration over the dump's cycles", () =>
  withContext(flowRequest(['vcd']), async ({ context, model, settings, job }) => {
    const truth = exhaustiveFit(model, settings, ['0110', '0011', '0100']).fit;
    expect(Math.abs(truth / exhaustiveFit(model, settings).fit - 1)).toBeGreaterThan(0.03);
    for (const [method, limit] of [
      ['auto', 0.01],
      ['descriptor', 0.08],
    ])
      expect(
        Math.abs((await analyze(job, context, { method, precision: 0.005, seed: 1 })).fit / truth - 1),
        method,
      ).toBeLessThan(limit);
  }));

describe.skipIf(lacksShared())('on Nangate 45', { tags: 'slow' }, () => {
  const library = () => readLibraryFiles('nangate', 1.1, NANGATE).library;

  test('gated clocks, scan and asynchronous resets act as their cells do', () => {
    const design = bound(
      'x.v',
      `module m (input clk, en, d, se, si, go);
  CLKBUF_X1 b (.A(clk), .Z(c)); CLKGATE_X1 cg (.CK(c), .E(en), .GCK(g1)); AND2_X1 ag (.A1(en), .A2(c), .ZN(g2));
  DFFR_X1 gated (.D(d), .CK(g1), .RN(go)); DFF_X1 anded (.D(d), .CK(g2)); SDFF_X1 scan (.D(d), .SE(se), .SI(si), .CK(c));
endmodule`,
      library(),
    );
    expect(design.endpoints.map(({ name }) => name)).toEqual([
      'cg/E',
      'gated/D',
      'anded/D',
      'scan/D',
      'scan/SE',
      'scan/SI',
    ]);
    const machine = new StateMachine(design);
    const after = (inputs) => {
      for (const [i, bit] of [...inputs].entries()) machine.fill(i + 1, Number(bit));
      machine.step();
      return machine.block.vectorOf(0).slice(6);
    };
    expect(['01001', '11001', '00001', '00110', '10101'].map(after)).toEqual([
      '001',
      '111',
      '110',
      '011',
      '000',
    ]);
    expect(buildWorkload(design, noConstraints(), { seed: 1 }).summary.resets).toEqual([
      { name: 'go', level: 0 },
    ]);
  });
});
