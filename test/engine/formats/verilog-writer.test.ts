// @module-tag quick
import { execFileSync } from 'node:child_process';
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { writeVerilog } from '../../../electron/engine/formats/verilog/writer.ts';
import {
  allVectors,
  bound,
  endpointValues,
  read,
  readNetlistFile,
  truthTable,
} from '../../support/circuits.ts';
import { newFolder, written } from '../../support/files.ts';
import { FLOW } from '../../support/flow.ts';
import { lacksShared, lacksTool, NANGATE_LIBERTY, SHARED, SKY130 } from '../../support/needs.ts';

const FUNCTIONS = {
  and: (a, b) => a & b,
  nand: (a, b) => 1 - (a & b),
  or: (a, b) => a | b,
  nor: (a, b) => 1 - (a | b),
  xor: (a, b) => a ^ b,
  xnor: (a, b) => 1 - (a ^ b),
};
const INPUT_COUNT = 3;
const AWKWARD = [
  'wire',
  '1st',
  'a[0]',
  'a[1]',
  'a',
  'a_out',
  'clock',
  'u/v',
  'x.y',
  '$z',
  'end',
  "q'",
  '`m',
  'é',
  '_',
  'y;',
  '//',
  '/*',
];

/** Each node reads two earlier ones, or as a flip-flop any one. */
const circuits = fc.record({
  names: fc.shuffledSubarray(AWKWARD, { minLength: AWKWARD.length }),
  nodes: fc.array(fc.tuple(fc.constantFrom(...Object.keys(FUNCTIONS), 'dff'), fc.nat(), fc.nat()), {
    minLength: 1,
    maxLength: 8,
  }),
  outputs: fc.uniqueArray(fc.nat(10), { minLength: 1, maxLength: 4 }),
});

test('random circuits with awkward names, written and read again, compute what they were made to', () => {
  const check = ({ names, nodes: given, outputs: places }) => {
    const count = INPUT_COUNT + given.length;
    const nodes = given.map(([type, a, b], i) => ({
      type,
      own: INPUT_COUNT + i,
      reads: type === 'dff' ? [a % count] : [a, b].map((each) => each % (INPUT_COUNT + i)),
    }));
    const outputs = [...new Set(places.map((place) => place % count))];
    const stored = nodes.filter(({ type }) => type === 'dff');
    const text = [
      ...names.slice(0, INPUT_COUNT).map((name) => `INPUT(${name})`),
      ...outputs.map((place) => `OUTPUT(${names[place]})`),
      ...nodes.map(
        ({ type, own, reads }) => `${names[own]} = ${type}(${reads.map((place) => names[place]).join()})`,
      ),
    ].join('\n');
    const once = writeVerilog(read('x.bench', text));
    const twice = writeVerilog(read('x.v', once));
    for (const { circuit } of [once, twice].map((verilog) => bound('x.v', verilog)))
      for (const vector of allVectors(INPUT_COUNT + stored.length)) {
        const values = [...vector.slice(0, INPUT_COUNT)].map(Number);
        for (const node of nodes)
          values.push(
            node.type === 'dff'
              ? Number(vector[INPUT_COUNT + stored.indexOf(node)])
              : FUNCTIONS[node.type](...node.reads.map((place) => values[place])),
          );
        const withClock =
          vector.slice(0, INPUT_COUNT) + (stored.length > 0 ? '0' : '') + vector.slice(INPUT_COUNT);
        if (
          endpointValues(circuit, withClock) !==
          [...outputs, ...stored.map(({ reads }) => reads[0])].map((place) => values[place]).join('')
        )
          return false;
      }
    return true;
  };
  expect(fc.check(fc.property(circuits, check), { seed: 4, numRuns: 200 }).counterexample).toBeNull();
});

test('random hierarchies, with ports that are open, shared or tied, keep their function and their names', () => {
  const signal = fc.constantFrom('i[0]', 'i[1]', "1'b0", "1'b1");
  const use = fc.tuple(fc.nat(), signal, signal, fc.constantFrom(...Object.keys(FUNCTIONS)), fc.boolean());
  const check = (levels) => {
    const modules = levels.map(([inner, a, b, type, isOpen], level) => {
      const body =
        level === 0
          ? `NAND2_X1 u (.A(${a}), .B(${b}), .Y(w[0])); assign w[1] = i[1];`
          : `m${inner % level} u (.i({${a}, ${b}}), .o(w)); m${level - 1} v (.i(w), .o(${isOpen ? '' : 'spare'}));`;
      return `module m${level} (input [1:0] i, output [0:1] o); wire [1:0] w, spare; ${body} ${type} g (o[0], w[0], w[1]); assign o[1] = ${isOpen ? 'i[0]' : 'w[0]'}; endmodule`;
    });
    const original = bound('x.v', modules.join('\n'));
    const again = bound('x.v', writeVerilog(read('x.v', modules.join('\n'))));
    expect([truthTable(again), again.gateNames.toSorted(), [...again.moduleTypes.keys()]]).toEqual([
      truthTable(original),
      original.gateNames.toSorted(),
      [...original.moduleTypes.keys()],
    ]);
  };
  fc.assert(fc.property(fc.array(use, { minLength: 1, maxLength: 4 }), check), { seed: 5, numRuns: 150 });
});

test('modules, buses and black boxes are written as they came', () => {
  const text = writeVerilog(
    read(
      'x.v',
      `module box (input [3:0] p); endmodule\n${FLOW.v.replace('wire m, q;', "box b (.p({a, 2'b01}));")}`,
    ),
  );
  for (const part of [
    'module stage (',
    '  input [1:0] d;',
    'stage first (.d({a[1], a[0]}), .y(m));',
    'NOR2_X1 \\last[0]  (',
    "box b (.p({a[1], a[0], 1'b0, 1'b1}));",
    '  input [3:0] p;',
  ])
    expect(text).toContain(part);
});

test('a bus whose tri-state drivers lie in several modules is written flat', () => {
  const text =
    'module d (input a, e, output y); wire n; not (n, a); bufif1 (y, n, e); endmodule\nmodule m (input a, b, e, output y); not (f, e); d p (a, e, y); d q (b, f, y); endmodule';
  expect(truthTable(bound('x.v', writeVerilog(read('x.v', text))))).toEqual(truthTable(bound('x.v', text)));
});

describe.skipIf(lacksShared() || lacksTool('berkeley-abc') || lacksTool('yosys'))(
  'read and written back',
  { tags: 'slow' },
  () => {
    const folder = join(SHARED, 'data');
    const proof = (a, b, match = '') =>
      execFileSync('berkeley-abc', ['-c', `cec ${match} ${a} ${b}`], { encoding: 'utf8' });
    const rewritten = (file) => written('again.v', writeVerilog(readNetlistFile(file)));

    test.each(globSync('**/*.{bench,blif,aig}', { cwd: folder }).sort())(
      'ABC proves %s equivalent',
      (name) => {
        const file = join(folder, name);
        const lines = name.endsWith('.bench') && [...new Set(readFileSync(file, 'latin1').split('\n'))];
        // ABC would count a repeated output twice, and the writer gives flip-flops a clock.
        const original = lines
          ? written(
              'x.bench',
              [...lines, lines.some((line) => /= *DFF/.test(line)) ? 'INPUT(added)\n' : ''].join('\n'),
            )
          : file;
        expect(proof(original, rewritten(file), '-n')).toContain('Networks are equivalent');
      },
    );

    test.each(globSync('**/*.v', { cwd: folder }).sort())(
      'Yosys reads %s and what we write of it, and ABC proves them equivalent',
      (name) => {
        const file = join(folder, name);
        const liberty = { nangate45: NANGATE_LIBERTY, sky130: SKY130.liberty }[name.split('/')[0]];
        // Yosys reads no switches, and Liberty has no tap cell.
        const plain = (path) =>
          written(
            'x.v',
            readFileSync(path, 'latin1')
              .replace(
                /module dff[^]*?endmodule/,
                'module dff (input CK, output reg Q, input D); always @(posedge CK) Q <= D; endmodule',
              )
              .replace(/^ *sky130\w*tapvpwr.*$/gm, ''),
          );
        const results = ['a', 'b'].map((each) => join(newFolder(), `${each}.blif`));
        const top = readNetlistFile(file).name;
        const script = [file, rewritten(file)].map(
          (path, i) =>
            `design -load cells; read_verilog ${plain(path)}; hierarchy -top ${top}; proc; flatten; techmap; expose -evert t:$_DFF*; setundef -undriven -zero; opt_clean -purge; write_blif ${results[i]}`,
        );
        execFileSync(
          'yosys',
          [
            '-q',
            '-p',
            [
              liberty ? `read_liberty -ignore_miss_func ${liberty}` : 'design -reset',
              'design -save cells',
              ...script,
            ].join('; '),
          ],
          { stdio: 'pipe' },
        );
        expect(proof(...results)).toContain('Networks are equivalent');
      },
    );
  },
);
