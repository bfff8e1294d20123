/** A damaged netlist that we read without a word must mean to us what it means to another tool. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { range } from '../../../electron/engine/base/arrays.ts';
import { bound, truthTable } from '../../support/circuits.ts';
import { newFolder, written } from '../../support/files.ts';
import { MUTANTS, mutated } from '../../support/mutation.ts';
import { lacksTool } from '../../support/needs.ts';

const byAbc = (file, blif) => spawnSync('berkeley-abc', ['-c', `read ${file}; strash; write_blif ${blif}`]);
const byYosys = (file, blif) =>
  spawnSync('yosys', [
    '-q',
    '-p',
    `read_verilog ${file}; hierarchy -auto-top; proc; flatten; techmap; write_blif ${blif}`,
  ]);

/** Each output's value under each vector, with the ports in the order of their names. */
function meaningOf(design) {
  const [inputs, outputs] = [design.bitNames, design.endpoints.map(({ name }) => name)].map((names) =>
    [...names.keys()].sort((a, b) => (names[a] < names[b] ? -1 : 1)),
  );
  const table = truthTable(design);
  const rowOf = (row) =>
    inputs.reduce((place, bit, i) => place | (((row >> i) & 1) << (inputs.length - 1 - bit)), 0);
  return range(table.length).map((row) => outputs.map((output) => table[rowOf(row)][output]).join(''));
}

test.skipIf(lacksTool('berkeley-abc') || lacksTool('yosys')).each([
  [
    'x.bench',
    byAbc,
    'INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\nOUTPUT(z)\nn = NAND(a, b, c)\nm = NOR(a, c)\ny = XOR(n, b)\nz = AND(m, n)\n',
  ],
  [
    'x.blif',
    byAbc,
    '.model m\n.inputs a b c\n.outputs y z\n.names a b c n\n1-0 1\n01- 1\n.names n b y\n10 0\n.names a n z\n11 1\n00 1\n.end\n',
  ],
  ['x.aig', byAbc, 'aig 6 3 0 2 3\n10\n13\n\x03\x03\x01\x03\x04\x05'],
  [
    'x.v',
    byYosys,
    "module h (input [0:1] p, output r);\nassign r = p[0] & ~p[1];\nendmodule\nmodule m (a, s, y);\ninput [1:0] a;\ninput s;\noutput [2:0] y;\nh u (.p({s, a[0]}), .r(y[2]));\nassign y[1:0] = s ? ~a : a ^ 2'b01;\nendmodule\n",
  ],
])('mutants of %s', (name, convert, text) => {
  let compared = 0;
  for (const stream of range(MUTANTS)) {
    const mutant = mutated(text, stream);
    let design;
    try {
      design = bound(name, mutant);
    } catch (error) {
      expect(error.name).toBe('InputError');
      continue;
    }
    if (
      design.warnings.length + design.blackBoxes.length > 0 ||
      design.endpoints.length === 0 ||
      design.bitNames.length > 8
    )
      continue;
    const blif = join(newFolder(), 'theirs.blif');
    // ABC drops whatever follows a .bench statement on its line.
    const whole = mutant.toString('latin1') + (name === 'x.aig' ? '' : '\n');
    convert(written(name, name === 'x.bench' ? whole.replaceAll(')', ')\n') : whole), blif);
    if (!existsSync(blif)) continue;
    expect(meaningOf(design), String(mutant)).toEqual(meaningOf(bound('theirs.blif', readFileSync(blif))));
    compared++;
  }
  expect(compared).toBeGreaterThan(MUTANTS / 60);
});
