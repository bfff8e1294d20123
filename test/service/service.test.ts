import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CALLS } from '../../electron/api/contract.ts';
import { Service } from '../../electron/service/service.ts';
import { written } from '../support/files.ts';
import { example } from '../support/needs.ts';

const service = new Service();
const call = async (name, request) => CALLS[name].result.parse(await service.call(name, request));

test('every gate of every example has a cone, and a strike that can be shown', async () => {
  for (const { netlist } of (await call('listExamples', {})).examples) {
    for (const { name, fit } of (await call('analyze', { netlist, method: 'descriptor' })).gates) {
      const { cone, sites } = await call('inspectGate', { netlist, gate: name });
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
  const outcomeOf = async (vector, chargeFc) =>
    (
      await call('waveforms', {
        netlist,
        event: { vector, strikes: [{ instance: 'p', node: 'Y', junction: 'n', chargeFc }] },
      })
    ).outcome;
  const outcomes = new Set();
  for (let chargeFc = 10; chargeFc < 60; chargeFc += 0.05) outcomes.add(await outcomeOf('01', chargeFc));
  expect([...outcomes]).toEqual(['belowCritical', 'attenuated', 'missesWindow', 'captured']);
  expect(await outcomeOf('00', 60)).toBe('logicallyMasked');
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
