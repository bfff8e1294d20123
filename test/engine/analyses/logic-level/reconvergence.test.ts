import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Reconvergence } from '../../../../electron/engine/analyses/logic-level/reconvergence.ts';
import { pinsOf } from '../../../support/circuits.ts';
import { written } from '../../../support/files.ts';
import { anyModel, benchText, forAll } from '../../../support/logic.ts';
import { lacksShared, SHARED } from '../../../support/needs.ts';
import { callsTo } from '../../../support/service.ts';

const call = callsTo();

/** Every path from a net to the site, as its first slot, its inner gates and its last slot. */
function pathsTo(graph, site, net) {
  return [...graph.gateCell.keys()].flatMap((gate) =>
    pinsOf(graph, gate).flatMap((input, pin) => {
      const first = graph.pinStart[gate] + pin;
      if (input !== net) return [];
      if (gate === site) return [{ first, inner: [] }];
      return pathsTo(graph, site, graph.sourceCount + gate).map(({ inner }) => ({
        first,
        inner: [gate, ...inner],
      }));
    }),
  );
}

test('the pairs equal those of a search through all paths', () =>
  forAll(
    anyModel,
    ({ graph, sites }) => {
      const reconvergence = new Reconvergence(graph);
      for (const site of sites) {
        const found = [];
        reconvergence.forEachPair(site, (...pair) => found.push(pair.join()));
        const expected = [...graph.netEndpoint.keys()].flatMap((stem) => {
          const paths = pathsTo(graph, site, stem);
          const meets = (a, b) => a.first < b.first && !a.inner.some((gate) => b.inner.includes(gate));
          return paths.flatMap((a) =>
            paths.filter((b) => meets(a, b)).map((b) => [stem, a.first, b.first].join()),
          );
        });
        expect(found.sort()).toEqual([...new Set(expected)].sort());
      }
    },
    300,
  ));

test("Xu and Edirisuriya's Figure 1, with its table corrected", async () => {
  const gates = 'G=NOT(A) H=NOT(A) L=NOT(A) M=NOT(G) N=AND(G,H,L) P=OR(M,N) Q=NOT(N) R=AND(P,Q) Z=OR(R,L)';
  const netlist = written('figure.bench', benchText('Z', gates));
  const { sites, pairCount } = await call('reconvergence', { netlist });
  const found = {};
  for (const { name } of sites)
    found[name] = (await call('meetingsAt', { netlist, site: name })).stems
      .flatMap((stem) => stem.pairs.map((pair) => `${stem.name}:${pair.sort().join('')}`))
      .sort()
      .join(' ');
  expect(found).toEqual({
    N: 'A:GH A:GL A:HL',
    P: 'A:GH A:GL G:MN',
    R: 'A:GH A:GL G:MN N:PQ',
    Z: 'A:GL A:HL L:NZ',
  });
  expect(pairCount).toBe(13);
});

test.skipIf(lacksShared())('c17 has two sites, with one pair each', { tags: 'slow' }, async () => {
  const { sites } = await call('reconvergence', { netlist: join(SHARED, 'data/circuits/iscas85/c17.bench') });
  expect(sites.map(({ name, pairs }) => [name.replace(/\D/, ''), pairs])).toEqual([
    ['22', 1],
    ['23', 1],
  ]);
});

test("a stem's strike sends pulses into two inputs of the site", async () => {
  const netlist = written('meet.bench', benchText('y', 's=NAND(a,b) p=NAND(s,c) q=NAND(s,d) y=NAND(p,q)'));
  const [{ event, meets, nets }] = (await call('meetingsAt', { netlist, site: 'y' })).stems;
  expect(meets).toBeCloseTo(0.25, 1);
  expect((await call('waveforms', { netlist, event })).wrongNets.sort()).toEqual(nets.sort());
});
