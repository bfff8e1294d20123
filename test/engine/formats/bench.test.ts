// @module-tag quick
import { expect, test } from 'vitest';
import { bound, refusal, truthTable } from '../../support/circuits.ts';

test('takes numbers as names, either case, BUF and BUFF, and an input twice', () => {
  const text = 'input(1)\nINPUT(2)\nOutput(5)\n3 = buf(1)\n4 = BUFF(2)\n5 = nand(3, 4, 3)';
  expect(truthTable(bound('x.bench', text))).toEqual(['1', '1', '1', '0']);
});

test('takes nine inputs on a gate', () => {
  const names = [...'abcdefghi'];
  const table = truthTable(
    bound('x.bench', `${names.map((name) => `INPUT(${name})\n`).join('')}OUTPUT(y)\ny = AND(${names})`),
  );
  expect(table.join('')).toBe(`${'0'.repeat(511)}1`);
});

test('an input may be an output, and a repeated output counts once', () => {
  const design = bound('x.bench', 'INPUT(a)\nOUTPUT(a)\nOUTPUT(a)');
  expect(truthTable(design)).toEqual(['0', '1']);
  expect(design.warnings).toEqual([expect.stringMatching(/:3: output 'a' is declared again/)]);
});

test.each([
  ['INPUT(a)\ny = NAND(a a)', "x.bench:2: syntax error: expected ',' or ')' after 'a'"],
  ['INPUT(a)\n\ny = MAJ(a, a)', "x.bench:3: unknown gate type 'MAJ'"],
  ['INPUT(a)\ny = NOT(a, a)', "x.bench:2: NOT takes one input, but 'y' has 2"],
  ['INPUT(a)\ny = AND(a,', 'x.bench:2: syntax error: expected a name, found the end of the file'],
])('refuses %j', (text, message) => {
  expect(refusal(() => bound('x.bench', text))).toBe(message);
});
