// @module-tag quick
import { expect, test } from 'vitest';
import { countParts } from '../../../electron/engine/model/circuit/cell-instances.ts';
import { bound, PTM45, read, refusal, truthTable } from '../../support/circuits.ts';

test('reads symbols, latches with a first value, unused variables and the longer header', () => {
  const text = 'aag 9 1 1 1 1 1\n2\n8 19 1\n18\n9\n18 2 9\ni0 go on\nl0 state\no0 y\nc\nanything';
  const design = bound('x.aag', text);
  expect([design.bitNames, design.endpoints.map(({ name }) => name)]).toEqual([
    ['go on', 'state'],
    ['y', 'b0', 'state/D'],
  ]);
  expect(truthTable(design)).toEqual(['011', '001', '110', '001']);
  expect(design.registers[0].startsHigh).toBe(true);
  expect(countParts(read('x.aag', text), PTM45)).toEqual({ inputs: 1, outputs: 2, gates: 1, flipFlops: 1 });
});

test('reads the binary form, with or without its extension', () => {
  const bytes = Buffer.concat([
    Buffer.from('aig 3 2 0 1 1\n7\n'),
    Buffer.of(1, 3),
    Buffer.from('o0 y\nc\n'),
    Buffer.of(0, 200),
  ]);
  for (const name of ['x.aig', 'x']) expect(truthTable(bound(name, bytes))).toEqual(['1', '1', '0', '1']);
});

test.each([
  ['aag 1 1 0 1 0\n2\n4\n', 'x.aag:3: literal 4 is never defined'],
  ['aag 2 1 0 0 1\n2\n4 2\n', "x.aag:3: syntax error: expected 3 literals, found '4 2'"],
  ['aig 3 2 0 1 1\n7\n', 'x.aag:5: the file is cut short'],
])('refuses %j', (text, message) => {
  expect(refusal(() => read('x.aag', text))).toBe(message);
});
