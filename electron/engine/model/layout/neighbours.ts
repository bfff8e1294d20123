/**
 * Finds the gates that one particle can strike together. With a placement, they are the cells within a given gap of
 * each other. Without one they are guessed from the wiring, after Fazeli et al. (2011). The relation is symmetric,
 * and covers logic gates only.
 */
import { IntList, sharedInts, startsOf } from '../../base/index.ts';
import { type Circuit, type Design, gateCount, inputsOf, readersOf } from '../circuit/circuit.ts';
import type { Placement } from './layout.ts';

/** Gate g has its neighbours from `start[g]` up to `start[g + 1]`. */
export interface Neighbours {
  start: Int32Array;
  gates: Int32Array;
}

type Link = (a: number, b: number) => void;

/** Only so many of a net's readers can lie beside one another. */
const NEAREST_READERS = 8;
/** Tiles further apart than this would share a number, which only costs time. */
const MAX_TILE_ROWS = 1 << 16;

export const neighboursOf = ({ start, gates }: Neighbours, gate: number): Int32Array =>
  gates.subarray(start[gate], start[gate + 1]);

/** Each gate has its neighbours in the order of their first link. */
export function linked(count: number, findLinks: (link: Link) => void): Neighbours {
  const links = new IntList();
  findLinks((a, b) => {
    if (a === b) return;
    links.push(a);
    links.push(b);
  });
  const ends = links.view();
  const next = new Int32Array(count);
  for (const gate of ends) next[gate]++;
  const start = startsOf(next);
  next.set(start.subarray(0, count));
  const all = new Int32Array(ends.length);
  for (let end = 0; end < ends.length; end++) all[next[ends[end]]++] = ends[end ^ 1];
  const lastSeenBy = new Int32Array(count).fill(-1);
  for (let gate = 0, at = 0, kept = 0; gate < count; start[++gate] = kept)
    for (; at < next[gate]; at++) {
      if (lastSeenBy[all[at]] === gate) continue;
      lastSeenBy[all[at]] = gate;
      all[kept++] = all[at];
    }
  return { start, gates: sharedInts(all.subarray(0, start[count])) };
}

export const findNeighbours = (design: Design, placement: Placement | undefined, gapUm: number): Neighbours =>
  linked(gateCount(design.circuit), (link) =>
    placement ? linkPlaced(design, placement, gapUm, link) : linkWired(design.circuit, link),
  );

/** Links a gate and its driver or its reader, two drivers of one gate, and two readers of one gate. */
function linkWired(circuit: Circuit, link: Link): void {
  const { sourceCount } = circuit;
  for (let gate = 0; gate < gateCount(circuit); gate++) {
    const drivers = inputsOf(circuit, gate)
      .filter((net) => net >= sourceCount)
      .map((net) => net - sourceCount);
    for (const [i, driver] of drivers.entries())
      for (const other of [gate, ...drivers.subarray(i + 1)]) link(driver, other);
    const readers = readersOf(circuit, sourceCount + gate);
    for (const [i, reader] of readers.entries())
      for (const other of readers.subarray(i + 1, i + 1 + NEAREST_READERS)) link(reader, other);
  }
}

function linkPlaced({ instances }: Design, { boxesUm }: Placement, gapUm: number, link: Link): void {
  const placed = [...instances].flatMap(({ name, gates, bus }) => {
    const box = boxesUm.get(name);
    return box && !bus?.driver ? gates.map((gate) => ({ gate, box })) : [];
  });
  const tileUm = placed.reduce((most, { box }) => Math.max(most, box[2], box[3]), 0.1) + gapUm;
  const keyOf = (box: number[], right = 0, up = 0): number =>
    (Math.floor(box[0] / tileUm) + right) * MAX_TILE_ROWS + Math.floor(box[1] / tileUm) + up;
  const tiles = Map.groupBy(placed, ({ box }) => keyOf(box));
  for (const { gate, box } of placed)
    for (let around = 0; around < 9; around++)
      for (const other of tiles.get(keyOf(box, (around % 3) - 1, Math.floor(around / 3) - 1)) ?? []) {
        if (other.gate <= gate) continue;
        const gapAlong = (axis: number): number =>
          Math.max(
            0,
            box[axis] - other.box[axis] - other.box[axis + 2],
            other.box[axis] - box[axis] - box[axis + 2],
          );
        if (Math.hypot(gapAlong(0), gapAlong(1)) <= gapUm + 1e-6) link(gate, other.gate);
      }
}
