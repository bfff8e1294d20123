// @module-tag quick
import { expect, test } from 'vitest';
import { bound, refusal, truthTable } from '../../support/circuits.ts';

test.each([
  [
    'x.bench',
    'INPUT(a)\np = NAND(a, r)\nq = NOT(p)\nr = NOT(q)',
    "x.bench:2: combinational loop: 'p' -> 'q' -> 'r' -> 'p'",
  ],
  [
    'x.v',
    'module m (output y);\nassign y = w;\nassign w = y;\nendmodule',
    "x.v:2: combinational loop: 'y' -> 'w' -> 'y'",
  ],
  [
    'x.bench',
    'INPUT(a)\ny = NOT(a)\ny = BUF(a)',
    "x.bench:3: net 'y' has two drivers: 'y' on line 2 and 'y'",
  ],
  [
    'x.v',
    'module m (input a);\nnot g (a, a);\nendmodule',
    "x.v:2: net 'a' has two drivers: an input on line 1 and 'g'",
  ],
  [
    'x.v',
    'module m (input a);\n\nMAJ3 g (.A(a));\nendmodule',
    "x.v:3: unknown cell 'MAJ3': library 'ptm45' has none of that name, and it is not a black box",
  ],
])('refuses %s %j', (name, text, message) => {
  expect(refusal(() => bound(name, text))).toBe(message);
});

test('a loop through a flip-flop is cut, and gates may come in any order', () => {
  const design = bound('x.bench', 'INPUT(a)\nOUTPUT(y)\ny = NOT(d)\nd = XOR(a, q)\nq = DFF(d)');
  expect(design.gateNames).toEqual(['d', 'y']);
  expect(design.endpoints.map(({ name }) => name)).toEqual(['y', 'q/D']);
  expect(truthTable(design)).toEqual(['10', '01', '01', '10']);
});

test('an undriven net is taken as 0, with a warning', () => {
  const design = bound('x.bench', 'OUTPUT(y)\ny = NOT(loose)');
  expect(truthTable(design)).toEqual(['1']);
  expect(design.warnings).toEqual([expect.stringMatching(/x.bench:2: net 'loose' has no driver/)]);
});
