/**
 * Chooses few frames that still detect every fault. It covers the faults greedily with prefixes of the sequences, and
 * then cuts each prefix back to what no other detects. The design is our own, and the result need not be the
 * smallest.
 */
import { highest, range } from '../../../base/index.ts';

/** `lengths[fault][sequence]` is the frames that it takes, or 0. It returns the frames to keep of each sequence. */
export function compact(lengths: number[][], sequenceCount: number): number[] {
  const kept = range(sequenceCount).map(() => 0);
  const isCovered = (own: number[], place: number): boolean => own[place] > 0 && own[place] <= kept[place];
  for (let open = lengths.filter((own) => own.some((length) => length > 0)); open.length > 0;) {
    let best = { worth: 0, place: 0, length: 0 };
    for (const place of kept.keys()) {
      const needed = Int32Array.from(open, (own) => own[place])
        .filter((length) => length > 0)
        .sort();
      for (const [i, length] of needed.entries()) {
        // A new test counts for one frame more, so that ties go to fewer tests.
        const worth = (i + 1) / (length - (kept[place] || -1));
        if (worth > best.worth) best = { worth, place, length };
      }
    }
    kept[best.place] = best.length;
    open = open.filter((own) => !isCovered(own, best.place));
  }
  const used = [...kept.keys()].filter((place) => kept[place] > 0).sort((a, b) => kept[a] - kept[b]);
  for (const place of used) {
    const onlyHere = lengths.filter(
      (own) => isCovered(own, place) && !used.some((other) => other !== place && isCovered(own, other)),
    );
    kept[place] = highest(onlyHere.map((own) => own[place]));
  }
  return kept;
}
