/** A cell's sites and arcs at any load, flat, and kept for the next gate that has the same load. */
import { sum } from '../base/arrays.ts';
import { stagesOf } from '../characterize/pulses/cell-pulses.ts';
import { familiesOf, loadedWith } from '../characterize/pulses/families.ts';
import { valueOn } from '../characterize/pulses/gate-tables.ts';
import { type Arc, arcsOf, sitesOf } from '../model/library/cell.ts';
import { strikeFit } from '../model/strike.ts';
import type { Problem } from './problem.ts';

export const MEMBER_COLUMNS = 3;
/** Of a site's flips. Rarer pulses do not show in a float. */
const LEAST_SHARE = 1e-8;
/** In floats, about 200 MB. */
const MAX_KEPT = 50_000_000;

/** `members` has the width, the height and the FIT of each pulse, and site i's end at `ends[i]`. */
export interface Strikes {
  members: Float32Array;
  ends: Int32Array;
  kinds: Uint8Array;
}

export class CellTables {
  readonly sites: ReturnType<typeof sitesOf>[];
  readonly arcs: Arc[][];
  readonly stages: number[];
  private readonly problem: Problem;
  private readonly known: Map<number, Strikes>[];
  private keptCount = 0;

  constructor(problem: Problem) {
    const { cells } = problem;
    this.problem = problem;
    this.sites = cells.map(sitesOf);
    this.arcs = cells.map(arcsOf);
    this.stages = cells.map(stagesOf);
    this.known = cells.map(() => new Map<number, Strikes>());
  }

  strikesOf(cell: number, loadFf: number): Strikes {
    const known = this.known[cell].get(loadFf);
    if (known) return known;
    const { cells, pulses, settings } = this.problem;
    const loaded = loadedWith(pulses[cell], loadFf);
    const families = familiesOf(cells[cell], this.sites[cell], loaded, settings, settings.chargeFc);
    const members = new Float32Array(MEMBER_COLUMNS * sum(families.map((each) => each.members.length)));
    const ends = new Int32Array(families.length);
    let at = 0;
    for (const [i, family] of families.entries()) {
      const least = LEAST_SHARE * sum(family.members.map(({ share }) => share));
      for (const { width, height, share } of family.members) {
        if (share < least) continue;
        members[at++] = width;
        members[at++] = height;
        members[at++] = share * strikeFit(settings, family.site.areaUm2);
      }
      ends[i] = at;
    }
    if ((this.keptCount += at) > MAX_KEPT) {
      for (const each of this.known) each.clear();
      this.keptCount = 0;
    }
    const strikes = { members, ends, kinds: Uint8Array.from(families, ({ kind }) => kind) };
    this.known[cell].set(loadFf, strikes);
    return strikes;
  }
}

/** The sum over a site's pulses of their FIT times `values`. */
export function siteValue({ members, ends, kinds }: Strikes, site: number, values: Float32Array): number {
  let total = 0;
  for (let at = site > 0 ? ends[site - 1] : 0; at < ends[site]; at += MEMBER_COLUMNS)
    total += members[at + 2] * valueOn(values, kinds[site], members[at], members[at + 1]);
  return total;
}
