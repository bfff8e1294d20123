// @module-tag slow
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { searchNames } from '../../../electron/engine/analyses/inspection/search.ts';
import { range } from '../../../electron/engine/base/arrays.ts';
import { fanInCone, gateLevels, netCount } from '../../../electron/engine/model/circuit/circuit.ts';
import { linked, neighboursOf } from '../../../electron/engine/model/layout/neighbours.ts';
import { PackedInstances } from '../../../electron/engine/model/netlist/packed-instances.ts';
import { chipText } from '../../bench/chip.ts';
import { bound } from '../../support/circuits.ts';

const chip = bound('chip.bench', chipText(12_000));

test('the generated chip has its size and depth, and every net reaches an endpoint', () => {
  const { circuit, instances, registers } = chip;
  expect(instances).toHaveLength(12_000);
  expect(12_000 / registers.length).toSatisfy((ratio) => ratio >= 9.9 && ratio <= 15);
  expect(Math.max(...gateLevels(circuit))).toSatisfy((depth) => depth >= 15 && depth <= 42);
  // All but the two constants.
  expect(fanInCone(circuit, circuit.endpointNet).size).toBe(netCount(circuit) - 2);
});

test('packed instances come back as they were', () => {
  const net = fc.nat(1e6);
  const inverted = fc.boolean();
  const { logic } = fc.letrec((tie) => ({
    logic: fc.oneof(
      { maxDepth: 3 },
      fc.record({ op: fc.constant('net'), net, inverted }),
      fc.record({
        op: fc.constantFrom('and', 'or', 'xor'),
        operands: fc.array(tie('logic'), { maxLength: 4 }),
        inverted,
      }),
    ),
  }));
  const placed = { name: fc.string(), line: fc.nat(), scope: fc.nat(9) };
  const instance = fc.oneof(
    fc.record({
      kind: fc.constant('gate'),
      ...placed,
      output: net,
      logic,
      isImplied: fc.constantFrom(true, undefined),
    }),
    fc.record({
      kind: fc.constant('cell'),
      ...placed,
      cell: fc.constantFrom('A', 'B'),
      pins: fc.constantFrom(undefined, ['a', 'y'], ['y', 'a']),
      clock: fc.constantFrom(0, undefined),
      nets: fc.array(fc.integer({ min: -1, max: 99 })),
    }),
    fc.record({ kind: fc.constant('flipFlop'), ...placed, data: net, output: net }),
  );
  fc.assert(
    fc.property(fc.array(instance), (instances) => {
      const packed = new PackedInstances();
      for (const each of instances) packed.push(each);
      expect([...packed]).toEqual(instances);
    }),
  );
});

test.each(['G1', 'b2_g77', '/d', 'in1', 'nothing'])(
  'a search for %s keeps the best of all matches',
  (text) => {
    const all = new Set([
      ...chip.instances.names,
      ...chip.endpoints.map(({ name }) => name),
      ...chip.netNames.slice(2),
    ]);
    const rankOf = (name) => (name === text ? 0 : name.length);
    const best = [...all]
      .filter((name) => name.toLowerCase().includes(text.toLowerCase()))
      .sort((a, b) => rankOf(a) - rankOf(b));
    expect(searchNames(chip, text).map(({ name }) => name)).toEqual(best.slice(0, 20));
  },
);

test('neighbours hold both ways, once each', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(7), fc.nat(7)), { maxLength: 40 }), (pairs) => {
      const found = linked(8, (link) => pairs.forEach(([a, b]) => link(a, b)));
      for (const gate of range(8)) {
        const others = pairs
          .filter((pair) => pair.includes(gate))
          .flatMap((pair) => pair.filter((end) => end !== gate));
        expect([...neighboursOf(found, gate)]).toEqual([...new Set(others)]);
      }
    }),
  );
});
