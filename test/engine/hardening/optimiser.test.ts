import { describe, expect, test } from 'vitest';
import { range, sum } from '../../../electron/engine/base/arrays.ts';
import { Random } from '../../../electron/engine/base/random.ts';
import { areaOf } from '../../../electron/engine/hardening/area.ts';
import { LocalSearch } from '../../../electron/engine/hardening/local-search.ts';
import { optimise } from '../../../electron/engine/hardening/optimiser.ts';
import { Sensitivity } from '../../../electron/engine/hardening/sensitivity.ts';
import { Solution } from '../../../electron/engine/hardening/solution.ts';
import { withDesign } from '../../support/design-context.ts';
import { written } from '../../support/files.ts';
import { ALL_MOVES, NESTED, prepared, RECONVERGENT } from '../../support/hardening.ts';
import { callsTo } from '../../support/service.ts';

const call = callsTo();
const settings = { setupPs: 14, holdPs: -5 };

describe('the incremental values', { tags: 'slow' }, () => {
  test.for(['fit', 'endpoints'])(
    'equal a full run on the written netlist, for the objective %s',
    async (objective) => {
      // With so few uniform bits both enumerate the vectors.
      const design = { netlist: written('nested.v', NESTED), states: 'uniform', settings };
      const { problem, naming } = await prepared({ ...design, moves: ALL_MOVES, objective });
      const solution = new Solution(problem);
      const random = new Random(5, 0);
      const below = (count) => Math.floor(count * random.uniform());
      const kinds = new Set();
      for (const round of range(8)) {
        for (const decision of range(6).map(() => below(solution.firstRegister))) {
          if (decision >= solution.firstFilter) solution.set(decision, below(problem.filters.length + 1));
          else if (solution.isFree(decision))
            solution.set(decision, below(solution.variantsOf(decision).length));
          solution.estimate();
        }
        if (round === 2 || round === 5) solution.set(solution.firstRegister + (round % 2), 1);
        if (round === 4) solution.undoTo(solution.steps.length - 4);
        const changes = naming.changesAfter(solution.steps);
        for (const { kind } of changes) kinds.add(kind);
        const full = await call('analyze', { ...design, changes, method: 'descriptor' });
        const fullFit = objective === 'fit' ? full.fit : sum(full.endpoints.map(({ fit }) => fit));
        expect(solution.model.fit() / fullFit).toBeCloseTo(1, 4);
        const timing = await call('timing', { ...design, changes });
        const estimate = solution.estimate();
        expect(estimate.delayPs).toBeCloseTo(timing.delayPs, 3);
        expect(estimate.slackPs).toBeCloseTo(timing.slackPs, 3);
        expect(estimate.area).toBeCloseTo(
          await withDesign({ ...design, changes }, (context) => areaOf(context).area),
          6,
        );
      }
      expect(kinds).toEqual(new Set(['gate', 'filter', 'register']));
    },
  );

  test('cost only what a change reaches', async () => {
    const solution = new Solution(
      (await prepared({ netlist: written('nested.v', NESTED), settings })).problem,
    );
    const [timer] = solution.timers;
    solution.estimate();
    const whole = timer.counts.gates;
    const { circuit } = solution.problem;
    solution.set(circuit.endpointNet[0] - circuit.sourceCount, 1);
    solution.estimate();
    expect(timer.counts.gates - whole).toBe(1);
  });
});

test("a move's sensitivity is near what it then saves, and under the pruning bound", async () => {
  const solution = new Solution((await prepared({ netlist: written('nested.v', NESTED), settings })).problem);
  const sensitivity = new Sensitivity(solution);
  const start = solution.fit();
  sensitivity.refresh();
  const moves = range(solution.firstFilter).flatMap((gate) =>
    range(solution.variantsOf(gate).length).map((option) => [
      gate,
      option,
      sensitivity.saving(gate, option),
      sensitivity.bound(gate),
    ]),
  );
  const pairs = moves.map(([gate, option, expected, bound]) => {
    solution.set(gate, option);
    const saved = start - solution.fit();
    solution.undoTo(0);
    expect(saved).toBeLessThanOrEqual(1.0001 * bound);
    return [Math.abs(saved - expected), Math.abs(saved)];
  });
  expect(sum(pairs.map(([error]) => error))).toBeLessThan(0.15 * sum(pairs.map(([, size]) => size)));
});

test('on a small circuit it comes near the best of all netlists, and its floor lies under them', async () => {
  const { problem } = await prepared({ netlist: written('five.bench', RECONVERGENT), settings });
  const solution = new Solution(problem);
  const start = solution.estimate();
  const all = [];
  const tryAll = (gate) => {
    if (solution.area > 2 * start.area) return;
    if (gate === solution.firstFilter) return all.push(solution.estimate());
    for (const option of solution.variantsOf(gate).keys()) {
      solution.set(gate, option);
      tryAll(gate + 1);
      solution.undoTo(gate);
    }
  };
  tryAll(0);
  for (const area of [0, 0.3, 0.55, 0.8, 0.99]) {
    const allowed = all.filter(
      (each) => each.area <= start.area * (1 + area) + 1e-9 && each.delayPs <= start.delayPs,
    );
    const best = Math.min(...allowed.map(({ fit }) => fit));
    const { curve, floorFit } = optimise({ problem, budget: { area, delay: 0 } });
    expect(curve.at(-1).fit / best, `${area}`).toBeGreaterThan(1 - 1e-9);
    expect(curve.at(-1).fit / best, `${area}`).toBeLessThan(1.03);
    expect(floorFit / best, `${area}`).toBeLessThan(1 + 1e-9);
  }
});

describe('the statistics', () => {
  const byName = (statistics) =>
    Object.fromEntries(
      statistics.map(({ name, count, outOf }) => [name.replace('hardening.', ''), [count, outOf]]),
    );
  const small = async () =>
    (await prepared({ netlist: written('five.bench', RECONVERGENT), settings })).problem;

  test('count the moves that lengthen the critical path as undone', async () => {
    const solution = new Solution(await small());
    const start = solution.estimate();
    const moves = range(solution.firstFilter).flatMap((decision) =>
      range(solution.variantsOf(decision).length).map((option) => ({ decision, option, saving: 0, area: 0 })),
    );
    const slower = moves.filter(({ decision, option }) => {
      solution.set(decision, option);
      const { delayPs } = solution.estimate();
      solution.undoTo(0);
      return delayPs > start.delayPs;
    });
    expect(slower.length).toBeGreaterThan(0);
    const search = new LocalSearch(solution, Infinity);
    search.limitDelay(0);
    search.newRound();
    for (const move of moves) {
      search.take(move, 0);
      solution.undoTo(0);
    }
    // A gate's own cell saves nothing and needs no repair.
    search.takeTogether([moves[0]], 0);
    expect(byName(search.statistics)).toMatchObject({
      movesUndone: [slower.length, moves.length],
      groupsUndone: [1, 1],
      repairsGivenUp: [0, 0],
    });
  });

  test('count a repair that cannot succeed, and the round in which such repairs use up their work', async () => {
    const search = new LocalSearch(new Solution(await small()), Infinity);
    search.limitDelay(-0.9);
    search.newRound();
    search.fitPerArea = 1;
    let repairs = 0;
    for (; search.mayRepair; repairs++) {
      search.repair(Infinity, 8);
      search.solution.undoTo(0);
    }
    search.newRound();
    search.newRound();
    expect(byName(search.statistics)).toMatchObject({
      repairsGivenUp: [repairs, repairs],
      roundsAtWorkLimit: [1, 2],
    });
  });

  test('show no failure where timing is no limit and the design is small', async () => {
    const { statistics } = optimise({ problem: await small(), budget: { area: 0.5, delay: 10 } });
    expect(byName(statistics)).toMatchObject({
      repairsGivenUp: [0, 0],
      stoppedAtRoundLimit: [0, 1],
    });
    expect(byName(statistics).restartsSkipped[1]).toBeGreaterThan(0);
    expect(statistics.filter(({ count }) => count > 0)).toEqual([]);
  });
});
