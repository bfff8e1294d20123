import { truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { range } from '../../../electron/engine/base/arrays.ts';
import { LogicBlock } from '../../../electron/engine/simulate/logic/logic-block.ts';
import { bound, readNetlistFile, refusal } from '../../support/circuits.ts';
import { written } from '../../support/files.ts';
import { flowRequest } from '../../support/flow.ts';
import { callsTo } from '../../support/service.ts';

const doubling = (levels) =>
  range(levels)
    .map((i) => `module m${i} (input a); ${i > 0 ? `m${i - 1} p (a), q (a);` : 'not (n, a);'} endmodule`)
    .join('\n');
const nested = (levels) =>
  range(levels)
    .map((i) => `module m${i} (input a); ${i > 0 ? `m${i - 1} p (a);` : 'not (n, a);'} endmodule`)
    .join('\n');

test.each([
  [
    'a module that contains itself',
    'x.v',
    'module m (input a); k u (a); endmodule\nmodule k (input a); m u (a); endmodule',
    /^x.v:\d: module '.' contains itself/,
  ],
  ['an include cycle', 'x.v', '\n`include "x.v"', /^x.v:2: 'x.v' includes itself/],
  [
    'modules that double at each level',
    'x.v',
    doubling(60),
    /^x.v:\d+: flattened, .* more than the limit of 5,000,000 instances/,
  ],
  ['too deep a hierarchy', 'x.v', nested(3000), /^x.v:\d+: modules nest more than the limit of 1,000 levels/],
  [
    'too wide a bus',
    'x.v',
    'module m (input [2000000000:0] a); endmodule',
    /^x.v:1: a bus has more than the limit/,
  ],
  [
    'too long a replication',
    'x.v',
    'module m (input a, output y); assign y = {99999{{99999{a}}}}; endmodule',
    /^x.v:1: a bus has more than the limit/,
  ],
  [
    'too deep an expression',
    'x.v',
    `module m (input a, output y); assign y = ${'('.repeat(1e5)}a; endmodule`,
    /^x.v:1: an expression nests more than/,
  ],
  [
    'a macro that doubles',
    'x.v',
    `\`define M0 xxxxxxxx\n${range(40)
      .map((i) => `\`define M${i + 1} \`M${i} \`M${i}\n`)
      .join('')}\`M40`,
    /^x.v:42: .* more than the limit/,
  ],
  [
    'a header that announces too much',
    'x.aag',
    'aag 4000000000 4000000000 0 0 0\n',
    /^x.aag:1: the header announces more than/,
  ],
  ['too deep a JSON file', 'x.json', `{"modules":${'['.repeat(1e5)}`, /^x.json:1: /],
])('refuses %s', (_, name, text, message) => {
  expect(refusal(() => bound(name, text))).toMatch(message);
});

test('refuses too large a file, packed or not, without reading it', () => {
  const file = written('x.v', '');
  truncateSync(file, 600e6);
  const packed = gzipSync(
    Buffer.alloc(
      1e6,
      range(251)
        .map((i) => String.fromCharCode(i))
        .join(''),
    ),
    { level: 0 },
  );
  packed.writeUInt32LE(600e6, packed.length - 4);
  for (const path of [file, written('x.v', packed)])
    expect(refusal(() => readNetlistFile(path))).toBe(
      'x.v: the file has more than the limit of 500,000,000 bytes',
    );
});

test.each([
  ['sdc', 'while 1 {}', /the script takes more than the limit/],
  ['sdc', 'set a x\nwhile 1 { append a $a }', /chip.sdc:2: the script handles more than the limit/],
  ['sdc', 'proc f {} { f }\nf', /chip.sdc:1: scripts nest more than/],
  ['sdc', 'source chip.sdc', /chip.sdc:1: 'chip.sdc' includes itself/],
  ['sdc', '['.repeat(1e5), /chip.sdc:1: brackets nest more than/],
  ['saif', `(SAIFILE ${'(INSTANCE a '.repeat(1e4)}`, /chip.saif:1: groups nest more than/],
  ['vcd', '$var wire 4000000000 ! a $end $enddefinitions $end', /chip.vcd:1: a bus has more than/],
])('refuses a %s file without end (%#)', async (kind, text, message) => {
  await expect(callsTo()('info', flowRequest([kind], { [kind]: text }))).rejects.toThrow(message);
});

test('a chain a million gates deep, written backward, loads', () => {
  const gates = range(1e6).map((i) => `n${i} = NOT(n${i + 1})`);
  const { circuit } = bound('x.bench', `INPUT(n1000000)\nOUTPUT(n0)\n${gates.join('\n')}`);
  const block = new LogicBlock(circuit);
  block.simulateVectors(['0', '1']);
  expect([
    circuit.gateCell.length,
    ...[0, 1].map((lane) => block.valueOf(circuit.endpointNet[0], lane)),
  ]).toEqual([1e6, 0, 1]);
});
