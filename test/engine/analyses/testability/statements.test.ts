import { expect, test } from 'vitest';
import { written } from '../../../support/files.ts';
import { callsTo } from '../../../support/service.ts';
import { againstSynthesis, rtlFixture } from '../../../support/testability.ts';

const call = callsTo();

test('a statement is seen only when its branch is taken and nothing overwrites it, in each instance', async () => {
  const part = written('part.v', 'module part(input a, input b, output y);\n  assign y = a & b;\nendmodule');
  const netlist = written(
    'top.v',
    `module top(input clock, input [2:0] s, input a, b, c, output reg y, output z, output reg q);
      wire seen, gated;
      part open (a, b, seen), behind (b, c, gated);
      assign z = seen ^ (gated & s[0]);
      always @* begin
        y = a;
        if (s == 3'd7) y = c;
        else if (s[0] && !s[0]) y = b;
      end
      always @(posedge clock) if (s[1]) q <= 1'b1;
    endmodule`,
  );
  const { statements, level } = await call('testability', { netlist, verilog: [part] });
  expect(level).toBe('rtl');
  expect(
    statements.map(({ file, line, instance, worst, isHard }) => [file, line, instance, worst, isHard]),
  ).toEqual([
    [netlist, 4, '', 1 / 4, false],
    [netlist, 6, '', 7 / 16, false],
    [netlist, 7, '', 1 / 16, true],
    [netlist, 8, '', null, false],
    [netlist, 10, '', 1 / 2, false],
    [part, 2, 'behind', 1 / 8, true],
    [part, 2, 'open', 1 / 4, false],
  ]);
  const held = await call('testability', {
    netlist,
    verilog: [part],
    probabilities: { s: 1 },
    threshold: 0.3,
  });
  expect(held.statements[2]).toMatchObject({ worst: expect.closeTo(0.5, 2), isHard: false });
  expect(held.statements[6].isHard).toBe(true);
});

test.each(['euclid', 'arbiter'])(
  'nine in ten of the hard faults that %s shares with its netlist are flagged',
  { tags: 'slow' },
  async (name) => {
    const { hard, found, unnamed } = await againstSynthesis(call, rtlFixture(name));
    expect(unnamed).toEqual([]);
    expect(hard).toBeGreaterThan(20);
    expect(found / hard).toBeGreaterThanOrEqual(0.9);
  },
);
