/** The pulses that strikes on a cell's sites put on its output, at one load. */
import type { Settings } from '../../../api/settings.ts';
import { intervalOf, mix, positionOn } from '../../base/arrays.ts';
import type { LogicCell, Site } from '../../model/library/cell.ts';
import { meanChargeFc } from '../../model/strike.ts';
import { type CellPulses, CHARGE_RATIOS, LOAD_COUNT } from './cell-pulses.ts';
import { type GridPlace, kindOf } from './pulse-grid.ts';

/** Those of one site. */
export interface Family {
  site: Site & { state: number };
  outputValue: number;
  kind: number;
  criticalFc: number;
  /** `share` is of all the strikes on the site. */
  members: (GridPlace & { share: number; chargeFc: number })[];
}

/** `fraction` stops at the heaviest load that was measured, and `beyond` goes on in a straight line. */
export type Loaded = { pulses: CellPulses } & Record<'load' | 'fraction' | 'beyond', number>;

export function loadedWith(pulses: CellPulses, loadFf: number): Loaded {
  const load = intervalOf(pulses.loadsFf, loadFf);
  const beyond = (loadFf - pulses.loadsFf[load]) / (pulses.loadsFf[load + 1] - pulses.loadsFf[load]);
  return { pulses, load, fraction: Math.min(1, beyond), beyond };
}

/** A pulse's width grows about as the logarithm of its charge. */
const LOG_RATIOS = CHARGE_RATIOS.map(Math.log);
const LAST_POSITION = CHARGE_RATIOS.length - 1.001;
/** The share of a site's strikes from which on no band is listed. */
const NEGLIGIBLE = 1e-30;

/** All the families of a cell, flat. Site i has the members from `start[i]` up to `start[i + 1]`. */
export class FamilyTable {
  readonly start: Int32Array;
  readonly criticalFc: Float64Array;
  readonly width: Float64Array;
  readonly height: Float64Array;
  readonly share: Float64Array;
  readonly chargeFc: Float64Array;
  private readonly sites: Site[];

  constructor(sites: Site[]) {
    this.sites = sites;
    this.start = new Int32Array(sites.length + 1);
    this.criticalFc = new Float64Array(sites.length);
    const perMember = (): Float64Array => new Float64Array(sites.length * CHARGE_RATIOS.length);
    this.width = perMember();
    this.height = perMember();
    this.share = perMember();
    this.chargeFc = perMember();
  }

  /** A member is a band of the spectrum above the critical charge, at its mean; or else the one charge `onlyFc`. */
  fill(loaded: Loaded, settings: Settings, onlyFc: number | undefined): this {
    const { pulses, load, beyond } = loaded;
    let member = 0;
    for (let site = 0; site < this.sites.length; site++) {
      const row = site * LOAD_COUNT + load;
      const heavyFc = pulses.criticalFc[row + 1];
      const criticalFc = heavyFc === Infinity ? Infinity : mix(pulses.criticalFc[row], heavyFc, beyond);
      this.criticalFc[site] = criticalFc;
      if (onlyFc !== undefined && onlyFc >= criticalFc)
        this.set(member++, loaded, row, positionOn(LOG_RATIOS, Math.log(onlyFc / criticalFc)), onlyFc, 1);
      const meanFc = meanChargeFc(settings, this.sites[site].junction);
      let above = onlyFc === undefined ? Math.exp(-criticalFc / meanFc) : 0;
      for (let band = 0; above >= NEGLIGIBLE; band++) {
        const isLast = band === CHARGE_RATIOS.length - 1;
        const fromFc = criticalFc * CHARGE_RATIOS[band];
        const toFc = criticalFc * CHARGE_RATIOS[isLast ? band : band + 1];
        const further = isLast ? 0 : Math.exp(-toFc / meanFc);
        const chargeFc = fromFc + meanFc - ((toFc - fromFc) * further) / (above - further);
        const part = isLast ? 0 : Math.log(chargeFc / fromFc) / (LOG_RATIOS[band + 1] - LOG_RATIOS[band]);
        this.set(member++, loaded, row, band + Math.max(0, part), chargeFc, above - further);
        above = further;
      }
      this.start[site + 1] = member;
    }
    return this;
  }

  private set(
    member: number,
    loaded: Loaded,
    row: number,
    position: number,
    chargeFc: number,
    share: number,
  ): void {
    const { families } = loaded.pulses;
    const ratio = Math.floor(Math.min(position, LAST_POSITION));
    const part = Math.min(position, LAST_POSITION) - ratio;
    const light = 2 * (row * CHARGE_RATIOS.length + ratio);
    this.width[member] = between(families, light, loaded.fraction, part);
    this.height[member] = between(families, light + 1, loaded.fraction, part);
    this.share[member] = share;
    this.chargeFc[member] = chargeFc;
  }
}

function between(families: Float32Array, light: number, byLoad: number, byCharge: number): number {
  const heavy = light + 2 * CHARGE_RATIOS.length;
  const lower = mix(families[light], families[heavy], byLoad);
  return mix(lower, mix(families[light + 2], families[heavy + 2], byLoad), byCharge);
}

export function familiesOf(
  { truth }: LogicCell,
  sites: Family['site'][],
  loaded: Loaded,
  settings: Settings,
  onlyFc: number | undefined,
): Family[] {
  const { start, criticalFc, width, height, share, chargeFc } = new FamilyTable(sites).fill(
    loaded,
    settings,
    onlyFc,
  );
  return sites.map((site, i) => {
    const members: Family['members'] = [];
    for (let at = start[i]; at < start[i + 1]; at++)
      members.push({ width: width[at], height: height[at], share: share[at], chargeFc: chargeFc[at] });
    const outputValue = truth[site.state];
    return {
      site,
      outputValue,
      kind: kindOf(outputValue, site.stagesToOutput),
      criticalFc: criticalFc[i],
      members,
    };
  });
}
