// @module-tag quick
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bindNetlist } from '../../../electron/engine/model/circuit/bind.ts';
import { Netlist } from '../../../electron/engine/model/netlist/netlist.ts';
import { allVectors, bound, PTM45, refusal, truthTable } from '../../support/circuits.ts';

const only = (pattern) => ({
  ...PTM45,
  cells: new Map([...PTM45.cells].filter(([name]) => pattern.test(name))),
});

const { logic: anyLogic } = fc.letrec((tie) => ({
  logic: fc.oneof(
    { maxDepth: 3 },
    fc.record({ op: fc.constant('net'), net: fc.integer({ min: 0, max: 6 }), inverted: fc.boolean() }),
    fc.record({
      op: fc.constantFrom('and', 'or', 'xor'),
      operands: fc.array(tie('logic'), { maxLength: 7 }),
      inverted: fc.boolean(),
    }),
  ),
}));

function valueOf({ op, net, operands, inverted }, values) {
  const ones = op === 'net' ? values[net] : operands.filter((operand) => valueOf(operand, values)).length;
  return (op === 'and' ? ones === operands.length : op === 'xor' ? ones % 2 === 1 : ones > 0) !== inverted;
}

test.each([
  ['all cells', /./],
  ['NAND2 alone', /^nand2/],
  ['NOR2 alone', /^nor2/],
  ['AND2 and an inverter', /^(and2|inv)/],
])('any function is built correctly from %s', (_, cells) => {
  const library = only(cells);
  const isBuiltRight = (logic) => {
    const netlist = new Netlist('x', 'x');
    for (const name of 'abcde') netlist.addInput(name, 1);
    netlist.addOutput('y', 1);
    netlist.instances.push({ kind: 'gate', name: 'y', line: 1, output: netlist.net('y'), logic });
    const expected = allVectors(5).map((vector) =>
      String(Number(valueOf(logic, [...`01${vector}`].map(Number)))),
    );
    expect(truthTable(bindNetlist(netlist, library))).toEqual(expected);
  };
  fc.assert(fc.property(anyLogic, isBuiltRight), { numRuns: 300, seed: 1 });
});

test("the smallest fitting cell is used, and a gate of several cells keeps the user's name", () => {
  const inputs = [...'abcdef'].map((name) => `INPUT(${name})\n`).join('');
  const { circuit, gateNames, instances } = bound(
    'x.bench',
    `${inputs}small = NOR(a, b)\nwide = AND(a, b, c, d, e, f)`,
  );
  expect(Array.from(circuit.gateCell, (cell) => circuit.cells[cell].name)).toEqual([
    'NOR2_X1',
    'NAND3_X1',
    'NAND3_X1',
    'NOR2_X1',
  ]);
  expect(gateNames).toEqual(['small', 'wide$1', 'wide$2', 'wide']);
  expect([...instances].map(({ name, gates }) => [name, gates.length])).toEqual([
    ['small', 1],
    ['wide', 3],
  ]);
});

test('a library that cannot build a gate is named', () => {
  expect(refusal(() => bound('x.bench', 'INPUT(a)\nINPUT(b)\ny = AND(a, b)', only(/^inv/)))).toBe(
    "x.bench:3: cannot build 'y': library 'ptm45' has no two-input NAND, NOR, AND or OR",
  );
});
