/**
 * This module sums a result's FIT over square tiles of the die. The window, the reports and the command line
 * all draw them.
 */
import type { AnalyzeResult, Box } from '../api/analysis.ts';
import { getOrInsert } from '../engine/base/maps.ts';

export interface Tile {
  /** From the lower left. */
  column: number;
  row: number;
  fit: number;
  /** Highest first. */
  gates: AnalyzeResult['gates'];
}

export interface DieMap {
  areaUm: Box;
  tileUm: number;
  /** Those that have a gate, highest first. */
  tiles: Tile[];
}

const GATES_PER_TILE = 8;
const MAX_COLUMNS = 1 << 20;

/** The box around the placed gates, with a margin. */
export function occupiedUm({ gates }: AnalyzeResult): Box {
  let left = Infinity;
  let bottom = Infinity;
  let right = -Infinity;
  let top = -Infinity;
  for (const { boxUm } of gates) {
    if (!boxUm) continue;
    left = Math.min(left, boxUm[0]);
    bottom = Math.min(bottom, boxUm[1]);
    right = Math.max(right, boxUm[0] + boxUm[2]);
    top = Math.max(top, boxUm[1] + boxUm[3]);
  }
  if (left > right) return [0, 0, 1, 1];
  const marginUm = 0.02 * Math.max(right - left, top - bottom, 1);
  return [left - marginUm, bottom - marginUm, right - left + 2 * marginUm, top - bottom + 2 * marginUm];
}

/** By default the tiles are sized for a few gates each. A gate counts where its centre is. */
export function dieMap(result: AnalyzeResult, areaUm: Box, tilesAcross?: number): DieMap {
  const [, , usedWidthUm, usedHeightUm] = occupiedUm(result);
  const sideUm = Math.max(areaUm[2], areaUm[3]) || 1;
  const fitting =
    sideUm / Math.sqrt((GATES_PER_TILE * usedWidthUm * usedHeightUm) / (result.gates.length || 1));
  const tileUm = sideUm / (tilesAcross ?? Math.min(64, Math.max(12, Math.round(fitting))));
  const tileAlong = (boxUm: Box, axis: number): number =>
    Math.max(0, Math.ceil((boxUm[axis] + boxUm[axis + 2] / 2 - areaUm[axis]) / tileUm - 1e-9) - 1);
  const tiles = new Map<number, Tile>();
  for (const gate of result.gates) {
    const { boxUm } = gate;
    if (!boxUm) continue;
    const column = tileAlong(boxUm, 0);
    const row = tileAlong(boxUm, 1);
    const tile = getOrInsert(tiles, row * MAX_COLUMNS + column, () => ({ column, row, fit: 0, gates: [] }));
    tile.fit += gate.fit;
    tile.gates.push(gate);
  }
  return { areaUm, tileUm, tiles: [...tiles.values()].sort((a, b) => b.fit - a.fit) };
}

/** A tile's place in a drawing of the area, in micrometres from its upper left. */
export const tileCorner = ({ areaUm, tileUm }: DieMap, { column, row }: Tile): [number, number] => [
  column * tileUm,
  areaUm[3] - (row + 1) * tileUm,
];

export const tileCentreUm = ({ areaUm, tileUm }: DieMap, { column, row }: Tile): [number, number] => [
  areaUm[0] + (column + 0.5) * tileUm,
  areaUm[1] + (row + 0.5) * tileUm,
];
