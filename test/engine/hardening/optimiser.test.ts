import { describe, expect, test } from 'vitest';
import { range, sum } from '../../../electron/engine/base/arrays.ts';
import { Random } from '../../../electron/engine/base/random.ts';
import { areaOf } from '../../../electron/engine/hardening/area.ts';
import { Draft } from '../../../electron/engine/hardening/draft.ts';
import { optimise } from '../../../electron/engine/hardening/optimiser.ts';
import { Sensitivity } from '../../../electron/engine/hardening/sensitivity.ts';
import { withDesign } from '../../support/design-context.ts';
import { written } from '../../support/files.ts';
import { ALL_MOVES, NESTED, posed, RECONVERGENT } from '../../support/hardening.ts';
import { callsTo } from '../../support/service.ts';

const call = callsTo();
const settings = { setupPs: 14, holdPs: -5 };

describe('the incremental values', () => {
  test.for(['fit', 'endpoints'])(
    'equal a full run on the written netlist, for the objective %s',
    async (objective) => {
      // With so few uniform bits both enumerate the vectors.
      const design = { netlist: written('nested.v', NESTED), states: 'uniform', settings };
      const { problem, naming } = await posed({ ...design, moves: ALL_MOVES, objective });
      const draft = new Draft(problem);
      const random = new Random(5, 0);
      const below = (count) => Math.floor(count * random.uniform());
      const kinds = new Set();
      for (const round of range(8)) {
        for (const knob of range(6).map(() => below(draft.firstRegister))) {
          if (knob >= draft.firstFilter) draft.set(knob, below(problem.filters.length + 1));
          else if (draft.isFree(knob)) draft.set(knob, below(draft.variantsOf(knob).length));
          draft.estimate();
        }
        if (round === 2 || round === 5) draft.set(draft.firstRegister + (round % 2), 1);
        if (round === 4) draft.undoTo(draft.steps.length - 4);
        const changes = naming.changesAfter(draft.steps);
        for (const { kind } of changes) kinds.add(kind);
        const full = await call('analyze', { ...design, changes, method: 'descriptor' });
        const fullFit = objective === 'fit' ? full.fit : sum(full.endpoints.map(({ fit }) => fit));
        expect(draft.model.fit() / fullFit).toBeCloseTo(1, 4);
        const timing = await call('timing', { ...design, changes });
        const estimate = draft.estimate();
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
    const draft = new Draft((await posed({ netlist: written('nested.v', NESTED), settings })).problem);
    const [timer] = draft.timers;
    draft.estimate();
    const whole = timer.work;
    const { circuit } = draft.problem;
    draft.set(circuit.endpointNet[0] - circuit.sourceCount, 1);
    draft.estimate();
    expect(timer.work - whole).toBe(1);
  });
});

test("a move's sensitivity is near what it then saves, and under the pruning bound", async () => {
  const draft = new Draft((await posed({ netlist: written('nested.v', NESTED), settings })).problem);
  const sensitivity = new Sensitivity(draft);
  const start = draft.fit();
  sensitivity.refresh();
  const moves = range(draft.firstFilter).flatMap((gate) =>
    range(draft.variantsOf(gate).length).map((option) => [
      gate,
      option,
      sensitivity.saving(gate, option),
      sensitivity.bound(gate),
    ]),
  );
  const pairs = moves.map(([gate, option, expected, bound]) => {
    draft.set(gate, option);
    const saved = start - draft.fit();
    draft.undoTo(0);
    expect(saved).toBeLessThanOrEqual(1.0001 * bound);
    return [Math.abs(saved - expected), Math.abs(saved)];
  });
  expect(sum(pairs.map(([error]) => error))).toBeLessThan(0.15 * sum(pairs.map(([, size]) => size)));
});

test('on a small circuit it comes near the best of all netlists, and its floor lies under them', async () => {
  const { problem } = await posed({ netlist: written('five.bench', RECONVERGENT), settings });
  const draft = new Draft(problem);
  const start = draft.estimate();
  const all = [];
  const tryAll = (gate) => {
    if (draft.area > 2 * start.area) return;
    if (gate === draft.firstFilter) return all.push(draft.estimate());
    for (const option of draft.variantsOf(gate).keys()) {
      draft.set(gate, option);
      tryAll(gate + 1);
      draft.undoTo(gate);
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
