import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Service } from '../../electron/service/service.ts';
import { written } from '../support/files.ts';
import { example } from '../support/needs.ts';
import { callsTo } from '../support/service.ts';

const service = new Service();
const call = callsTo();

test('every gate of every example has a cone, and a strike that can be shown', { tags: 'slow' }, async () => {
  for (const { netlist } of (await call('listExamples', {})).examples) {
    for (const { name, fit } of (await call('analyze', { netlist, method: 'descriptor' })).gates) {
      const { sites } = await call('inspectGate', { netlist, gate: name });
      const cone = await call('drawCone', { netlist, gate: name });
      expect(cone.gates.map(({ instance }) => instance)).toContain(name);
      const shown = await call('waveforms', {
        netlist,
        event: { vector: sites[0].vector, strikes: [sites[0]] },
      });
      if (fit > 1e-7) expect(shown.outcome, name).toBe('captured');
      expect(shown.traces.find(({ depth }) => depth === 0).weibull.error, name).toBeLessThan(0.2);
    }
  }
});

test('a strike is told apart by what masks it', async () => {
  const netlist = written('x.bench', 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\np = NOT(a)\ny = AND(p, b)');
  const strikeOf = (vector, chargeFc, withCritical = false) =>
    call('waveforms', {
      netlist,
      withCritical,
      event: { vector, strikes: [{ instance: 'p', node: 'Y', junction: 'n', chargeFc }] },
    });
  const { criticalFc } = await strikeOf('01', 1, true);
  const outcomes = new Map();
  for (let excess = 0.001; excess < 2; excess *= 1.15) {
    const { outcome, stops } = await strikeOf('01', (0.998 + excess) * criticalFc);
    outcomes.set(outcome, stops.map(({ gate, kind }) => `${gate} ${kind}`).join());
  }
  expect([...outcomes]).toEqual([
    ['belowCritical', ''],
    ['attenuated', 'y electrical'],
    ['missesWindow', ''],
    ['captured', ''],
  ]);
  expect(await strikeOf('00', 60)).toMatchObject({
    outcome: 'logicallyMasked',
    stops: [{ gate: 'y', kind: 'logical' }],
  });
  expect((await strikeOf('11', 60)).isSensitive).toBe(false);
});

test.each([
  ['x.blif', '.inputs a ck\n.outputs q\n.names a d\n0 1\n.latch d q re ck 0'],
  ['x.v', 'module m (input a, ck, output reg q); not (d, a); always @(posedge ck) q <= d; endmodule'],
  ['x.v', 'module m (input a, ck, output q); not (d, a); DFF_X1 q (d, ck, q); endmodule'],
])("a flip-flop in the cone has its clock's name: %s", async (name, text) => {
  const { nets } = await call('drawCone', { netlist: written(name, text), gate: 'd' });
  expect(nets.flatMap(({ endpoints }) => endpoints)).toEqual([{ name: 'q/D', instance: 'q', clock: 'ck' }]);
});

test('a netlist is read again when its file changes', async () => {
  const netlist = written('x.bench', 'INPUT(a)\nOUTPUT(y)\ny = NOT(a)');
  const cellNow = async () => (await call('analyze', { netlist, method: 'descriptor' })).gates[0].cell;
  expect(await cellNow()).toBe('INV_X1');
  writeFileSync(netlist, 'INPUT(a)\nOUTPUT(y)\ny = BUFF(a)');
  expect(await cellNow()).toBe('BUF_X1');
});

test('a cancelled run says so, and the service goes on', async () => {
  const controller = new AbortController();
  const replies = [];
  await service.answer(
    'analyze',
    { netlist: example('multiplier.v'), precision: 0.0005 },
    controller.signal,
    (reply) => {
      replies.push(reply);
      if (reply.progress?.fit) controller.abort();
    },
  );
  expect(replies.at(-1)).toMatchObject({ failure: { kind: 'cancelled' } });
  expect((await call('analyze', { netlist: example('multiplier.v'), precision: 0.1 })).fit).toBeGreaterThan(
    0,
  );
});
