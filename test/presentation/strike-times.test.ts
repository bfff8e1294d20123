// @module-tag quick
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sum } from '../../electron/engine/base/arrays.ts';
import { captureProbability, captureSpans } from '../../electron/engine/model/capture.ts';
import { capturingTimes, isCapturedAt } from '../../electron/presentation/strike-times.ts';

const interval = fc.tuple(fc.nat(400), fc.nat(200)).map(([start, length]) => [start, start + length]);

test("the shaded strike times are those at which an edge's window is covered, and their share is the engine's", () => {
  fc.assert(
    fc.property(
      fc.array(interval, { maxLength: 4 }),
      fc.integer({ min: 30, max: 500 }),
      (wrongPs, clockPs) => {
        const window = { clockPs, setupPs: 20, holdPs: -5, captureRule: 'cover' };
        const times = capturingTimes(captureSpans(wrongPs, window), clockPs);
        expect(sum(times.map(([a, b]) => b - a)) / clockPs).toBeCloseTo(
          captureProbability(wrongPs, window),
          9,
        );
        const edges = Array.from({ length: 25 }, (_, i) => i * clockPs);
        for (let strikePs = 0.5 - clockPs; strikePs < 0; strikePs += 7) {
          const isCovered = edges.some((edge) =>
            wrongPs.some(([a, b]) => strikePs + a <= edge - 20 && edge - 5 <= strikePs + b),
          );
          expect(times.some(([a, b]) => a <= strikePs && strikePs <= b)).toBe(isCovered);
          expect(isCapturedAt(captureSpans(wrongPs, window), clockPs, -strikePs)).toBe(isCovered);
        }
      },
    ),
  );
});
