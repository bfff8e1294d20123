// @module-tag quick
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../../../electron/engine/base/arrays.ts';
import { captureProbability } from '../../../electron/engine/model/capture.ts';

const whole = (min, max) => fc.integer({ min, max });

test('the probability is the share of clock phases at which some edge captures', () => {
  const window = fc.record({
    clockPs: whole(40, 120),
    setupPs: whole(10, 25),
    holdPs: whole(-9, 10),
    captureRule: fc.constantFrom('cover', 'overlap'),
  });
  const intervals = fc.array(
    fc.tuple(whole(0, 200), whole(1, 150)).map(([start, width]) => [start, start + width]),
    { maxLength: 4 },
  );
  const matchesCount = (wrongPs, settings) => {
    const { clockPs, setupPs, holdPs, captureRule } = settings;
    const captures = (edge) =>
      wrongPs.some(([a, b]) =>
        captureRule === 'cover'
          ? a <= edge - setupPs && edge + holdPs <= b
          : a < edge + holdPs && edge - setupPs < b,
      );
    const phases = range(clockPs).filter((phase) =>
      range(12).some((cycle) => captures(phase + 0.5 + (cycle - 1) * clockPs)),
    );
    expect(captureProbability(wrongPs, settings)).toBeCloseTo(phases.length / clockPs, 12);
  };
  fc.assert(fc.property(intervals, window, matchesCount), { numRuns: 500, seed: 1 });
});
