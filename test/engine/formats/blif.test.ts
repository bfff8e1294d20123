import { expect, test } from 'vitest';
import { bound, refusal, truthTable } from '../../support/circuits.ts';

test('reads on-set and off-set covers, constants, continuations and brackets, with no .end', () => {
  const text = `.model m\n.inputs a(0) \\\n b[1]\n.outputs on off one zero
.names a(0) b[1] on\n1- 1\n-0 1\n.names a(0) b[1] off\n11 0\n.names one\n1\n.names zero\n.area 5`;
  expect(truthTable(bound('x.blif', text))).toEqual(['1110', '0110', '1110', '1010']);
});

test.each(['', '0', 're clock', 're clock 2'])('cuts a latch with the fields %j', (fields) => {
  const design = bound('x.blif', `.inputs a\n.latch d q ${fields}\n.names a q d\n11 1\n.end`);
  expect(design.endpointNames).toEqual(['q/D']);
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
  ['.model m\n.start_kiss', /^x.blif:2: the directive '.start_kiss' is not supported/],
])('refuses %j', (text, message) => {
  expect(refusal(() => bound('x.blif', text))).toMatch(message);
});
