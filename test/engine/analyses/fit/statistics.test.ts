import { expect, test } from 'vitest';
import { analyze } from '../../../../electron/engine/analyses/fit/analyze.ts';
import { withShrinkage } from '../../../../electron/engine/analyses/fit/sampling/shrinkage.ts';
import { withContext } from '../../../support/design-context.ts';
import { written } from '../../../support/files.ts';

/** By name, the count and what it is out of. */
const countsOn = (gates, method, settings = {}) =>
  withContext(
    { netlist: written('x.bench', `INPUT(a)\nOUTPUT(y)\n${gates}`), settings },
    async ({ context, job }) => {
      const { statistics } = await analyze(job, context, { method, seed: 1, strikes: 1000 });
      return Object.fromEntries(statistics.map(({ name, count, outOf }) => [name, [count, outOf]]));
    },
  );

test('the descriptors approximate nothing that they count on a lightly loaded chain', async () => {
  expect(await countsOn('p = NOT(a)\ny = NOT(p)', 'descriptor')).toEqual({
    'descriptor.loadBeyondTables': [0, 2],
    'descriptor.noSinglePath': [0, 2],
    'descriptor.severalEndpoints': [0, 2],
  });
});

test.each([
  ['descriptor.loadBeyondTables', 'p = NOT(a)\ny = NOT(p)', { outputLoadFf: 500 }, [1, 2]],
  // While p is 1, neither pin of the NOR can raise y alone.
  ['descriptor.noSinglePath', 'p = NOT(a)\ny = NOR(p, p)', {}, [1, 2]],
  ['descriptor.severalEndpoints', 'OUTPUT(z)\np = NOT(a)\ny = NOT(p)\nz = NOT(p)', {}, [1, 3]],
])('%s counts the one gate that it is true of', async (name, gates, settings, expected) => {
  expect((await countsOn(gates, 'descriptor', settings))[name]).toEqual(expected);
});

test('the sampler counts the gate whose flip is never captured, and only auto leans on the descriptors', async () => {
  const gates = 'p = NOT(a)\ny = NOT(p)\nunread = NOT(a)';
  expect(await countsOn(gates, 'transient')).toEqual({
    'sampling.gatesWithoutCapture': [1, 3],
    'sampling.gatesMostlyEstimated': [0, 3],
  });
  expect(await countsOn(gates, 'auto')).toMatchObject({
    'descriptor.noSinglePath': [0, 3],
    'sampling.gatesWithoutCapture': [1, 3],
  });
});

test('shrinkage counts the FITs whose samples are less certain than their estimates', () => {
  // Ten thousand samples of 1 know their sum to 1%, and four know theirs to 50%.
  const sampled = { fit: Float64Array.of(10_000, 4, 0), variance: Float64Array.of(10_000, 4, 0) };
  expect(withShrinkage(sampled, [10_000, 3, 1]).estimatedCount).toBe(2);
});
