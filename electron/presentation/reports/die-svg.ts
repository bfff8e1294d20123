/** This module draws the FIT map of the die for a report. */
import { interpolateViridis } from 'd3-scale-chromatic';
import type { AnalyzeResult } from '../../api/analysis.ts';
import { range } from '../../engine/base/arrays.ts';
import { dieMap, tileCorner } from '../die-map.ts';
import { significant } from '../wording.ts';
import { type Markup, markup } from './markup.ts';

const SIDE = 360;
const KEY_STEPS = 32;

export function dieSvg(result: AnalyzeResult): Markup[] {
  if (!result.dieUm) return [];
  const map = dieMap(result, result.dieUm);
  const [, , widthUm, heightUm] = result.dieUm;
  const scale = SIDE / (Math.max(widthUm, heightUm) || 1);
  const highest = map.tiles.at(0)?.fit ?? 0;
  const size = scale * map.tileUm;
  const height = Math.max(80, scale * heightUm);
  const tiles = map.tiles.map((tile) => {
    const [x, y] = tileCorner(map, tile);
    return markup`<rect x="${scale * x}" y="${scale * y}" width="${size}" height="${size}" fill="${interpolateViridis(tile.fit / (highest || 1))}"/>`;
  });
  const key = range(KEY_STEPS).map(
    (step) =>
      markup`<rect x="${SIDE + 14}" y="${30 + (step * height) / KEY_STEPS}" width="12" height="${height / KEY_STEPS + 0.5}" fill="${interpolateViridis(1 - step / (KEY_STEPS - 1))}"/>`,
  );
  const title = `FIT in tiles of ${significant(map.tileUm)} µm, on a die of ${significant(widthUm)} × ${significant(heightUm)} µm`;
  return [
    markup`<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="${title}" width="480" height="${height + 40}" viewBox="0 0 480 ${height + 40}" font-family="sans-serif" font-size="12" fill="#1b2330" shape-rendering="crispEdges">
<text x="1" y="18" font-weight="600">${title}</text><g transform="translate(1 30)"><rect width="${scale * widthUm}" height="${scale * heightUm}" fill="#f6f7f9" stroke="#7c8798"/>${tiles}</g>
${key}<text x="${SIDE + 32}" y="40">${significant(highest)}</text><text x="${SIDE + 32}" y="${30 + height}">0</text></svg>`,
  ];
}
