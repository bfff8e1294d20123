// @module-tag quick
import { expect, test } from 'vitest';
import { bindNetlist } from '../../../electron/engine/model/circuit/bind.ts';
import { bound, PTM45, readNetlistFile, refusal, truthTable } from '../../support/circuits.ts';
import { newFolder, written } from '../../support/files.ts';

test('reads on-set and off-set covers, constants, continuations and brackets, with no .end', () => {
  const text = `.model m\n.inputs a(0) \\\n b[1]\n.outputs on off one zero
.names a(0) b[1] on\n1- 1\n-0 1\n.names a(0) b[1] off\n11 0\n.names one\n1\n.names zero\n.area 5`;
  expect(truthTable(bound('x.blif', text))).toEqual(['1110', '0110', '1110', '1010']);
});

test.each(['', '0', 're clock', 're clock 2'])('cuts a latch with the fields %j', (fields) => {
  const design = bound('x.blif', `.inputs a\n.latch d q ${fields}\n.names a q d\n11 1\n.end`);
  expect(design.endpoints.map(({ name }) => name)).toEqual(['q/D']);
  expect(truthTable(design)).toEqual(['0', '0', '0', '1']);
});

test("flattens subcircuits, places library gates and passes over don't-cares", () => {
  const text = `.model top\n.inputs a b\n.outputs y\n.subckt inverter i=a o=n\n.gate NOR2_X1 A=n B=b Y=y
.exdc\n.names a y\n1 1\n.end\n.model inverter\n.inputs i\n.outputs o\n.names i o\n0 1\n.end`;
  expect(truthTable(bound('x.blif', text))).toEqual(['0', '0', '1', '0']);
});

test.each([
  ['.inputs a\n.names a y\n11 1', /^x.blif:3: syntax error: a row of this cover needs 1 of/],
  ['.inputs a\n.names a y\n1 1\n0 0', /^x.blif:4: a cover mixes/],
  ['.model m\n.subckt m a=b', /^x.blif:2: model 'm' contains itself/],
  ['.model m\n.nonsense', /^x.blif:2: the directive '.nonsense' is not supported/],
])('refuses %j', (text, message) => {
  expect(refusal(() => bound('x.blif', text))).toMatch(message);
});

test('follows .search, reads wide covers, and passes over timing', () => {
  const folder = newFolder();
  const names = Array.from({ length: 36 }, (_, i) => `i${i}`).join(' ');
  written(
    'parts.blif',
    `.model wide\n.inputs ${names}\n.outputs o\n.names ${names} o\n${'1'.repeat(35)}0 1\n.end`,
    folder,
  );
  const pins = names.split(' ').map((pin, i) => `${pin}=${i < 35 ? 'a' : 'b'}`);
  const top = `.search parts.blif\n.model top\n.inputs a b\n.outputs y\n.default_input_arrival 0 0\n.wire_load_slope 1\n.subckt wide ${pins.join(' ')} o=y`;
  expect(truthTable(bindNetlist(readNetlistFile(written('top.blif', top, folder)), PTM45))).toEqual([
    '0',
    '0',
    '1',
    '0',
  ]);
});

test('builds a state table, and reads library latches and black boxes', () => {
  const toggle =
    '.model t\n.inputs x\n.outputs y\n.start_kiss\n.i 1\n.o 1\n1 off on 0\n0 off off 0\n1 on off 1\n0 on on 1\n.end_kiss\n.end';
  expect(truthTable(bound('x.blif', toggle))).toEqual(['00', '11', '01', '10']);
  const design = bound(
    'x.blif',
    '.model m\n.inputs a c\n.mlatch DFF_X1 D=a Q=q c 1\n.cname r\n.subckt box i=q\n.cname b\n.end\n.model box\n.inputs i\n.blackbox\n.end',
  );
  expect([
    design.endpoints.map(({ name }) => name),
    design.endpoints[0].clock,
    design.registers[0].startsHigh,
  ]).toEqual([['r/D', 'b/i'], 'c', true]);
});
