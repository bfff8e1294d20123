/**
 * The pulses that strikes on a cell's sites put on its output, at one load. As in Rao et al. (2007), the pulses of one
 * site form a family. We cut the spectrum of charges into bands, and one member at its mean charge stands for each band.
 */
import type { Settings } from '../../../api/settings.ts';
import { along, mix, positionOn } from '../../base/index.ts';
import type { Site } from '../../model/library/cell.ts';
import { meanChargeFc } from '../../model/strike.ts';
import { type CellPulses, CHARGE_RATIOS, LOAD_COUNT } from './cell-pulses.ts';
import { CAPTURED, type GridPlace, scatter, valueOn, WRONG } from './pulse-grid.ts';

/** A site in one state of its cell, with the value that the output rests at and the kind of its pulses there. */
type FamilySite = Site & Record<'state' | 'outputValue' | 'kind', number>;

/** The pulses of one site. */
export interface Family {
  site: FamilySite;
  outputValue: number;
  kind: number;
  criticalFc: number;
  /** A member's `share` is of all the strikes on the site. */
  members: (GridPlace & { share: number; chargeFc: number })[];
}

type SiteErrors = Record<'captured' | 'wrong' | 'chargeSumFc', number>;

/** A load lies `fraction` of the way from the measured load number `load` to the next. */
interface PulsesAtLoad {
  pulses: CellPulses;
  load: number;
  /** It stops at the heaviest load that was measured, while `unclampedFraction` goes on beyond 1. */
  fraction: number;
  unclampedFraction: number;
}

export function pulsesAtLoad(pulses: CellPulses, loadFf: number): PulsesAtLoad {
  const [load, unclampedFraction] = along(pulses.loadsFf, loadFf);
  return { pulses, load, fraction: Math.min(1, unclampedFraction), unclampedFraction };
}

/** A pulse's width grows about as the logarithm of its charge. */
const LOG_RATIOS = CHARGE_RATIOS.map(Math.log);
const LAST_POSITION = CHARGE_RATIOS.length - 1.001;
/** No further band is listed once less than this share of a site's strikes is left. */
const NEGLIGIBLE = 1e-30;

/** All the families of a cell in flat arrays. Site i has the members from `start[i]` up to `start[i + 1]`. */
export class FamilyTable {
  readonly start: Int32Array;
  readonly criticalFc: Float64Array;
  /** The share of a site's strikes that flip the output. */
  readonly flippingShare: Float64Array;
  readonly width: Float64Array;
  readonly height: Float64Array;
  readonly share: Float64Array;
  readonly chargeFc: Float64Array;
  readonly sites: FamilySite[];

  constructor(sites: FamilySite[]) {
    this.sites = sites;
    this.start = new Int32Array(sites.length + 1);
    this.criticalFc = new Float64Array(sites.length);
    this.flippingShare = new Float64Array(sites.length);
    const perMember = (): Float64Array => new Float64Array(sites.length * CHARGE_RATIOS.length);
    this.width = perMember();
    this.height = perMember();
    this.share = perMember();
    this.chargeFc = perMember();
  }

  /** A member is a band of the spectrum above the critical charge, at its mean. With `onlyFc`, that charge is the only member. */
  fill(atLoad: PulsesAtLoad, settings: Settings, onlyFc: number | undefined): this {
    const { pulses, load, unclampedFraction } = atLoad;
    let member = 0;
    for (let site = 0; site < this.sites.length; site++) {
      const row = site * LOAD_COUNT + load;
      const heavyFc = pulses.criticalFc[row + 1];
      const criticalFc =
        heavyFc === Infinity ? Infinity : mix(pulses.criticalFc[row], heavyFc, unclampedFraction);
      this.criticalFc[site] = criticalFc;
      if (onlyFc !== undefined && onlyFc >= criticalFc)
        this.set(member++, atLoad, row, positionOn(LOG_RATIOS, Math.log(onlyFc / criticalFc)), onlyFc, 1);
      const meanFc = meanChargeFc(settings, this.sites[site].junction);
      let above = onlyFc === undefined ? Math.exp(-criticalFc / meanFc) : 0;
      for (let band = 0; above >= NEGLIGIBLE; band++) {
        const isLast = band === CHARGE_RATIOS.length - 1;
        const fromFc = criticalFc * CHARGE_RATIOS[band];
        const toFc = criticalFc * CHARGE_RATIOS[isLast ? band : band + 1];
        const further = isLast ? 0 : Math.exp(-toFc / meanFc);
        const chargeFc = fromFc + meanFc - ((toFc - fromFc) * further) / (above - further);
        const part = isLast ? 0 : Math.log(chargeFc / fromFc) / (LOG_RATIOS[band + 1] - LOG_RATIOS[band]);
        this.set(member++, atLoad, row, band + Math.max(0, part), chargeFc, above - further);
        above = further;
      }
      this.start[site + 1] = member;
      this.flippingShare[site] = 0;
      for (let each = this.start[site]; each < member; each++) this.flippingShare[site] += this.share[each];
    }
    return this;
  }

  /**
   * Sums both `errors` over a site's members, each weighted by its share times `scale`, and the charge of the captured
   * strikes with them. A caller that needs only `captured` saves half the work with `capturedOnly`.
   */
  sumErrors(site: number, errors: Float32Array, scale: number, capturedOnly = false): SiteErrors {
    const { start, width, height, share, chargeFc } = this;
    const { kind } = this.sites[site];
    let captured = 0;
    let wrong = 0;
    let chargeSumFc = 0;
    for (let member = start[site]; member < start[site + 1]; member++) {
      const weight = share[member] * scale;
      const memberCaptured = weight * valueOn(errors, CAPTURED, kind, width[member], height[member]);
      captured += memberCaptured;
      chargeSumFc += memberCaptured * chargeFc[member];
      if (!capturedOnly) wrong += weight * valueOn(errors, WRONG, kind, width[member], height[member]);
    }
    return { captured, wrong, chargeSumFc };
  }

  /** Adds to `rates` the pulses that strikes on a site make, if the strikes come at `rate`. */
  inject(site: number, rate: number, rates: Float32Array): void {
    const { start, width, height, share } = this;
    for (let member = start[site]; rate > 0 && member < start[site + 1]; member++)
      scatter(rates, this.sites[site].kind, width[member], height[member], rate * share[member]);
  }

  private set(
    member: number,
    atLoad: PulsesAtLoad,
    row: number,
    position: number,
    chargeFc: number,
    share: number,
  ): void {
    const { families } = atLoad.pulses;
    const ratio = Math.floor(Math.min(position, LAST_POSITION));
    const part = Math.min(position, LAST_POSITION) - ratio;
    const light = 2 * (row * CHARGE_RATIOS.length + ratio);
    this.width[member] = between(families, light, atLoad.fraction, part);
    this.height[member] = between(families, light + 1, atLoad.fraction, part);
    this.share[member] = share;
    this.chargeFc[member] = chargeFc;
  }
}

function between(families: Float32Array, light: number, byLoad: number, byCharge: number): number {
  const heavy = light + 2 * CHARGE_RATIOS.length;
  const lower = mix(families[light], families[heavy], byLoad);
  return mix(lower, mix(families[light + 2], families[heavy + 2], byLoad), byCharge);
}
