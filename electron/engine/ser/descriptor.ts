/**
 * Method `descriptor` (Rao et al., 2007): families of Weibull pulses with their rates, moved through the circuit by
 * table in linear time. It does not see pulses meet; where paths reconverge, simulated logic stands in.
 *
 * The backward pass finds what each pulse on each net is worth, which gives every site its FIT. The forward pass
 * is the paper's: it injects, propagates and merges rates, which gives every endpoint its FIT.
 */
import type { Settings } from '../../api/settings.ts';
import { sharedFloats, startsOf, sum } from '../arrays.ts';
import { type Circuit, gateCount, netCount } from '../circuit/circuit.ts';
import type { StateStatistics } from '../masking/state-statistics.ts';
import type { CellPulses } from '../pulses/cell-pulses.ts';
import { PULSES_PER_NET, WIDTH_COUNT } from '../pulses/pulse-grid.ts';
import { type EndpointWorth, endpointWorth } from './endpoint-worth.ts';
import { GateTables, scatter, valueOn } from './gate-tables.ts';
import { strikeFit, type Waterfall } from './strike-rate.ts';

export interface DescriptorInput {
  circuit: Circuit;
  /** In the order of the circuit's cells. */
  pulses: CellPulses[];
  widthsPs: Float32Array;
  loadsFf: Float32Array;
  statistics: StateStatistics;
  settings: Settings;
  /** Adds up paths and endpoints as the paper does, with no correction for reconvergence. */
  plainPaths: boolean;
}

/** Gate g has its sites, in the order of `sitesOf`, from `siteStart[g]`. */
export interface SiteMap {
  siteStart: Int32Array;
  criticalFc: Float32Array;
  /** The site's FIT if its state always held and its flip always reached an endpoint, and the same for flips. */
  capturedFit: Float32Array;
  flippingFit: Float32Array;
  /** The mean charge of its captured strikes. */
  capturedChargeFc: Float32Array;
}

export interface DescriptorMap {
  gateFit: Float64Array;
  /** The strikes that flip each gate's output. */
  gateRawFit: Float64Array;
  /** For each source, the mean delay of the paths that carry its flips to an endpoint. */
  sourceDelayPs: Float32Array;
  endpointFit: Float64Array;
  /** The rate of pulses at the endpoints, for each width of the grid. */
  widthFit: Float64Array;
  waterfall: Waterfall;
  sites: SiteMap;
}

/** Sums over the paths from a net, each weighted by how often it carries a flip to an endpoint. */
interface Worth {
  /** For each pulse: the chance of capture at the endpoint, and of making it wrong. */
  captured: Float32Array;
  wrong: Float32Array;
  /** For each rest value. */
  delayPs: [number, number];
  delaySquared: [number, number];
}

/** A flip that gets through only by several paths at once has no path of its own, and counts as arriving intact. */
export const UNSEEN_PATH = 1e-12;

export const mapDescriptors = (input: DescriptorInput): DescriptorMap => new DescriptorPasses(input).run();

class DescriptorPasses {
  private readonly input: DescriptorInput;
  private readonly tables: GateTables;
  private readonly unfiltered: EndpointWorth;
  /** For each gate and state, the endpoints that its flip reaches, as a mean over all vectors. */
  private readonly paths: Float32Array;
  /** For each net and rest value: its chance, and the weight of all the paths from it. */
  private readonly valueChance: Float64Array;
  private readonly pathWeight: Float64Array;
  private readonly endpointsOn: Int32Array;
  private readonly map: DescriptorMap;
  private endpointSum = 0;

  constructor(input: DescriptorInput) {
    const { circuit, widthsPs, settings, statistics } = input;
    this.input = input;
    this.tables = new GateTables(input);
    this.unfiltered = endpointWorth(widthsPs, settings);
    this.paths = new Float32Array(statistics.endpoints);
    this.valueChance = new Float64Array(2 * netCount(circuit));
    this.pathWeight = new Float64Array(2 * netCount(circuit));
    this.endpointsOn = new Int32Array(netCount(circuit));
    for (const net of circuit.endpointNet) this.endpointsOn[net]++;
    const siteStart = startsOf(circuit.gateCell.map((cell) => this.tables.sites[cell].length));
    const perSite = (): Float32Array => sharedFloats(siteStart[gateCount(circuit)]);
    this.map = {
      gateFit: new Float64Array(gateCount(circuit)),
      gateRawFit: new Float64Array(gateCount(circuit)),
      sourceDelayPs: new Float32Array(circuit.sourceCount),
      endpointFit: new Float64Array(circuit.endpointNet.length),
      widthFit: new Float64Array(WIDTH_COUNT),
      waterfall: { strikes: 0, flipping: 0, reaching: 0, wrong: 0, captured: 0 },
      sites: {
        siteStart,
        criticalFc: perSite(),
        capturedFit: perSite(),
        flippingFit: perSite(),
        capturedChargeFc: perSite(),
      },
    };
  }

  run(): DescriptorMap {
    this.backward();
    const { sourceDelayPs } = this.map;
    for (const net of sourceDelayPs.keys())
      sourceDelayPs[net] /= this.pathWeight[2 * net] + this.endpointsOn[net] || 1;
    this.forward();
    return this.map;
  }

  private worthAtEndpoint(net: number): EndpointWorth {
    const { circuit, widthsPs, settings } = this.input;
    const filter = circuit.netFilters?.get(net);
    return filter ? endpointWorth(widthsPs, settings, filter.widthPs) : this.unfiltered;
  }

  private backward(): void {
    const { circuit, statistics } = this.input;
    // A net has an entry only from its last reader until its driver.
    const worths = new Map<number, Worth>();
    const worthOf = (net: number): Worth => {
      let worth = worths.get(net);
      if (!worth) {
        const [captured, wrong] = [new Float32Array(PULSES_PER_NET), new Float32Array(PULSES_PER_NET)];
        worths.set(net, (worth = { captured, wrong, delayPs: [0, 0], delaySquared: [0, 0] }));
      }
      return worth;
    };
    for (let gate = gateCount(circuit) - 1; gate >= 0; gate--) {
      const output = worthOf(circuit.sourceCount + gate);
      worths.delete(circuit.sourceCount + gate);
      this.average(gate, output);
      this.rateSites(gate, output);
      for (const arc of this.tables.arcsAt(gate)) {
        const weight = this.paths[statistics.stateStart[gate] + arc.state];
        if (arc.net < circuit.sourceCount) {
          this.map.sourceDelayPs[arc.net] += weight * (arc.delayPs + output.delayPs[arc.outputValue]);
          this.pathWeight[2 * arc.net] += weight;
        }
        if (weight === 0 || arc.net < circuit.sourceCount) continue;
        const { captured, wrong, delayPs, delaySquared } = worthOf(arc.net);
        this.pathWeight[2 * arc.net + arc.inputValue] += weight;
        const onwardPs = output.delayPs[arc.outputValue];
        delayPs[arc.inputValue] += weight * (arc.delayPs + onwardPs);
        delaySquared[arc.inputValue] +=
          weight * (output.delaySquared[arc.outputValue] + arc.delayPs * (arc.delayPs + 2 * onwardPs));
        arc.forEachPulse((pulse, outputKind, width, height) => {
          captured[pulse] += weight * valueOn(output.captured, outputKind, width, height);
          wrong[pulse] += weight * valueOn(output.wrong, outputKind, width, height);
        });
      }
    }
  }

  /** Adds the endpoints on the gate's own output, and turns the sums into means. */
  private average(gate: number, worth: Worth): void {
    const { circuit, statistics, plainPaths } = this.input;
    const net = circuit.sourceCount + gate;
    const { truth } = circuit.cells[circuit.gateCell[gate]];
    const first = statistics.stateStart[gate];
    const atEndpoint = this.worthAtEndpoint(net);
    for (const [state, value] of truth.entries())
      this.valueChance[2 * net + value] += statistics.chance[first + state];
    for (const value of [0, 1]) {
      const own = this.endpointsOn[net] * this.valueChance[2 * net + value] + UNSEEN_PATH;
      const total = (this.pathWeight[2 * net + value] += own);
      for (let pulse = (value * PULSES_PER_NET) / 2; pulse < ((value + 1) * PULSES_PER_NET) / 2; pulse++) {
        worth.captured[pulse] = (worth.captured[pulse] + own * atEndpoint.captured[pulse]) / total;
        worth.wrong[pulse] = (worth.wrong[pulse] + own * atEndpoint.wrong[pulse]) / total;
      }
      worth.delayPs[value] /= total;
      worth.delaySquared[value] /= total;
    }
    if (!plainPaths) return;
    for (const [state, value] of truth.entries()) {
      const share = statistics.chance[first + state] / (this.valueChance[2 * net + value] || 1);
      this.paths[first + state] = share * (this.pathWeight[2 * net + value] - UNSEEN_PATH);
    }
  }

  private rateSites(gate: number, worth: Worth): void {
    const { statistics, settings, plainPaths } = this.input;
    const { sites, waterfall, gateFit } = this.map;
    for (const [i, family] of this.tables.familiesAt(gate).entries()) {
      let [flipping, wrong, captured, chargeFc] = [0, 0, 0, 0];
      for (const member of family.members) {
        const worthOfMember =
          member.share * valueOn(worth.captured, family.kind, member.width, member.height);
        flipping += member.share;
        wrong += member.share * valueOn(worth.wrong, family.kind, member.width, member.height);
        captured += worthOfMember;
        chargeFc += worthOfMember * member.chargeFc;
      }
      const state = statistics.stateStart[gate] + family.site.state;
      const [chance, reach, paths] = [statistics.chance[state], statistics.reach[state], this.paths[state]];
      const fit = strikeFit(settings, family.site.areaUm2);
      const { outputValue } = family;
      const spreadPs = Math.sqrt(
        Math.max(0, worth.delaySquared[outputValue] - worth.delayPs[outputValue] ** 2),
      );
      const union =
        captured > 0 ? unionOfSpans(paths / (reach || 1), captured / wrong, spreadPs / settings.clockPs) : 1;
      const siteFit = fit * captured * (plainPaths ? paths : reach * union);

      const site = sites.siteStart[gate] + i;
      sites.criticalFc[site] = family.criticalFc;
      sites.capturedFit[site] = fit * captured * union;
      sites.flippingFit[site] = fit * flipping;
      sites.capturedChargeFc[site] = captured > 0 ? chargeFc / captured : 0;
      gateFit[gate] += siteFit;
      this.map.gateRawFit[gate] += fit * chance * flipping;
      this.endpointSum += fit * captured * paths;
      waterfall.strikes += fit * chance;
      waterfall.flipping += fit * chance * flipping;
      waterfall.reaching += fit * reach * flipping;
      waterfall.wrong += fit * reach * wrong;
      waterfall.captured += siteFit;
    }
  }

  /** A net's rates are weighted by all the endpoints ahead of it, so each way on takes its share of them. */
  private forward(): void {
    const { circuit, statistics, settings } = this.input;
    const { sourceCount, readerStart, readerGate } = circuit;
    const { widthFit } = this.map;
    const descriptors = new Map<number, Float32Array>();
    const netFit = new Float64Array(netCount(circuit));
    // Rates are kept relative to their total, well inside the range of a float.
    const unitFit = this.endpointSum || 1;
    for (let gate = 0; gate < gateCount(circuit); gate++) {
      const net = sourceCount + gate;
      const rates = new Float32Array(PULSES_PER_NET);
      for (const { site, kind, members } of this.tables.familiesAt(gate)) {
        const rate =
          (strikeFit(settings, site.areaUm2) / unitFit) *
          this.paths[statistics.stateStart[gate] + site.state];
        for (const { share, width, height } of members) scatter(rates, kind, width, height, rate * share);
      }
      for (const arc of this.tables.arcsAt(gate)) {
        const arriving = descriptors.get(arc.net);
        const share =
          this.paths[statistics.stateStart[gate] + arc.state] / this.pathWeight[2 * arc.net + arc.inputValue];
        if (arriving && share > 0)
          arc.forEachPulse((pulse, kind, width, height) =>
            scatter(rates, kind, width, height, share * arriving[pulse]),
          );
      }
      for (let pin = circuit.pinStart[gate]; pin < circuit.pinStart[gate + 1]; pin++)
        if (readerGate[readerStart[circuit.pinNet[pin] + 1] - 1] === gate)
          descriptors.delete(circuit.pinNet[pin]);
      if (readerStart[net + 1] > readerStart[net]) descriptors.set(net, rates);
      const atEndpoint = this.worthAtEndpoint(net);
      for (let pulse = 0; pulse < PULSES_PER_NET && this.endpointsOn[net] > 0; pulse++) {
        const at = 2 * net + Number(pulse >= PULSES_PER_NET / 2);
        const rate = (rates[pulse] * this.valueChance[at]) / this.pathWeight[at];
        netFit[net] += rate * atEndpoint.captured[pulse];
        widthFit[pulse % WIDTH_COUNT] += rate * atEndpoint.wrong[pulse];
      }
    }
    // The two passes agree but for the flips that no single path carries, which are shared out here.
    const fits = Array.from(circuit.endpointNet, (net) => netFit[net]);
    const scale = this.endpointSum / (sum(fits) || 1);
    this.map.endpointFit.set(fits.map((fit) => fit * scale));
    widthFit.set(widthFit.map((fit) => fit * (sum(fits) > 0 ? scale : 0)));
  }
}

/**
 * How many spans' worth the union of `count` equal spans covers, when their starts have the standard deviation
 * `spread`. Both lengths are over the clock period. The range of n normal draws is near 1.4 ln n deviations.
 */
export function unionOfSpans(count: number, span: number, spread: number): number {
  if (count <= 1) return 1;
  const apart = (1.4 * Math.log(count) * spread) / span;
  return Math.min(1 / span, 1 + (count - 1) * (1 - Math.exp(-apart / (count - 1))));
}
