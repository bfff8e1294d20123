// @module-tag quick
import { expect, test } from 'vitest';
import { rewritten } from '../../../electron/engine/hardening/rewritten.ts';
import { tclScript } from '../../../electron/engine/hardening/tcl-script.ts';
import { bindNetlist } from '../../../electron/engine/model/circuit/bind.ts';
import { PTM45, read, refusal, truthTable } from '../../support/circuits.ts';

const flipFlop = PTM45.cells.get('dff_x1');
const withSlash = (pins) => pins.map((pin) => (pin === 'D' ? 'd/in' : pin));
const slashed = {
  ...flipFlop,
  name: 'SLASHED',
  pins: withSlash(flipFlop.pins),
  inputs: withSlash(flipFlop.inputs),
  dataInputs: ['d/in'],
};
const library = { ...PTM45, cells: new Map([...PTM45.cells, ['slashed', slashed]]) };

const TEXT = String.raw`module m (input a, ck, output y);
  INV_X1 g (.A(a), .Y(d));
  SLASHED \u/r  (.\d/in (d), .CK(ck), .Q(q));
  INV_X1 h (.A(q), .Y(y));
endmodule`;

const changed = (changes) => rewritten(read('x.v', TEXT), library, changes);

test('a filter finds its endpoint when the instance and the pin both have a slash', () => {
  const filter = { widthPs: 50, delayPs: 30 };
  const changes = [{ kind: 'filter', name: 'u/r/d/in', ...filter }];
  const result = changed(changes);
  expect(bindNetlist(result.reread, library).endpoints).toEqual([
    { name: 'y' },
    { name: 'u/r/d/in', instance: 'u/r', pin: 'd/in', clock: 'ck', filter },
  ]);
  expect(tclScript(result, changes)).toContain('setscope::filter_pin u/r d/in ');
  expect(refusal(() => changed([{ kind: 'filter', name: 'u/r/d', ...filter }]))).toBe(
    "x.v: there is no output or flip-flop pin 'u/r/d' to filter",
  );
});

test('a triplicated register is known as such when its netlist is read again', () => {
  const { reread } = changed([
    { kind: 'register', name: 'u/r', from: 'SLASHED', to: 'SLASHED', isTripled: true },
  ]);
  const design = bindNetlist(reread, library);
  const { circuit, gateNames, netNames, triplications } = design;
  expect([...triplications.keys()]).toEqual(['u/r']);
  const { replicas, voterGates, votes } = triplications.get('u/r');
  expect(['u/r', ...replicas]).toEqual(design.registers.map(({ name }) => name));
  expect(gateNames.filter((_, gate) => !voterGates.includes(gate))).toEqual(['g', 'h']);
  expect(votes.map(({ gate, output }) => [netNames[circuit.sourceCount + gate], output])).toEqual([['q', 0]]);
  // The bits are a, ck and the three copies. All copies follow the first one's bit, and share its endpoint.
  expect(truthTable(design)).toEqual(
    Array.from({ length: 32 }, (_, vector) => `${vector & 4 ? 0 : 1}${vector & 16 ? 0 : 1}`),
  );
});
