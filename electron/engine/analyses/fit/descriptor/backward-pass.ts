/**
 * Method `descriptor` (Rao et al., 2007): families of Weibull pulses with their rates, moved through the circuit by
 * table in linear time. It does not see pulses meet; where paths reconverge, simulated logic stands in.
 *
 * This is the backward pass. It finds what each pulse on each net is worth, which gives every site its FIT.
 */
import { mix, sharedFloats, startsOf } from '../../../base/arrays.ts';
import { defineTask } from '../../../base/job.ts';
import { GateTables, type LoadedArc } from '../../../characterize/pulses/gate-tables.ts';
import { pulseKernels } from '../../../characterize/pulses/kernel.ts';
import {
  HEIGHTS,
  PULSES_PER_KIND,
  PULSES_PER_NET,
  WIDTH_COUNT,
} from '../../../characterize/pulses/pulse-grid.ts';
import { gateCount } from '../../../model/circuit/circuit.ts';
import { strikeFit } from '../../../model/strike.ts';
import type { Waterfall } from '../waterfall.ts';
import { type EndpointWorth, worthAtEndpoints } from './endpoint-worth.ts';
import { NetBuffers } from './net-buffers.ts';
import { type DescriptorInput, type PathWeights, pathWeights, UNSEEN_PATH } from './path-weights.ts';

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

export interface SiteRatings {
  gateFit: Float64Array;
  /** The strikes that flip each gate's output. */
  gateRawFit: Float64Array;
  /** For each source, the mean delay of the paths that carry its flips to an endpoint. */
  sourceDelayPs: Float32Array;
  /** The sum of all endpoints' FITs. */
  endpointSum: number;
  waterfall: Waterfall;
  sites: SiteMap;
}

/**
 * A net's worth is a sum over the paths from it, each weighted by how often it carries a flip to an endpoint. It has
 * for each pulse the probability of capture there and that of making it wrong; then for both rest values the delay, and
 * then its square.
 */
const DELAY = 2 * PULSES_PER_NET;
const DELAY_SQUARED = DELAY + 2;
const LAST_ROW = HEIGHTS.length - 2;

const mapDescriptors = (input: DescriptorInput): SiteRatings => new BackwardPass(input).run();

class BackwardPass {
  private readonly input: DescriptorInput;
  private readonly tables: GateTables;
  private readonly weights: PathWeights;
  private readonly worthAt: (net: number) => EndpointWorth;
  private readonly map: SiteRatings;
  private readonly kernel = new (pulseKernels().PulseKernel)();

  constructor(input: DescriptorInput) {
    const { circuit } = input;
    this.input = input;
    this.tables = new GateTables(input);
    this.weights = pathWeights(input);
    this.worthAt = worthAtEndpoints(input);
    const siteStart = startsOf(circuit.gateCell.map((_, gate) => this.tables.sitesAt(gate).length));
    const perSite = (): Float32Array => sharedFloats(siteStart[gateCount(circuit)]);
    this.map = {
      gateFit: new Float64Array(gateCount(circuit)),
      gateRawFit: new Float64Array(gateCount(circuit)),
      sourceDelayPs: new Float32Array(circuit.sourceCount),
      endpointSum: 0,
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

  run(): SiteRatings {
    const { circuit, statistics } = this.input;
    const { paths, pathWeight, endpointsOn } = this.weights;
    const { sourceDelayPs } = this.map;
    const worths = new NetBuffers(DELAY_SQUARED + 2);
    for (let gate = gateCount(circuit) - 1; gate >= 0; gate--) {
      const net = circuit.sourceCount + gate;
      const output = worths.of(net);
      this.addOwnEndpoints(net, output);
      this.rateSites(gate, output);
      for (const arc of this.tables.arcsAt(gate)) {
        const weight = paths[statistics.stateStart[gate] + arc.state];
        const outputWeight = pathWeight[2 * net + arc.outputValue];
        if (arc.net < circuit.sourceCount)
          sourceDelayPs[arc.net] += weight * (arc.delayPs + output[DELAY + arc.outputValue] / outputWeight);
        else if (weight > 0) this.addThrough(arc, weight, output, outputWeight, worths.of(arc.net));
      }
      worths.release(net);
    }
    for (const net of sourceDelayPs.keys())
      sourceDelayPs[net] /= pathWeight[2 * net] + pathWeight[2 * net + 1] + endpointsOn[net] || 1;
    return this.map;
  }

  private addOwnEndpoints(net: number, worth: Float32Array): void {
    const { valueProbability, pathWeight, endpointsOn } = this.weights;
    for (let value = 0; value < 2; value++) {
      if (endpointsOn[net] === 0 && pathWeight[2 * net + value] > 2 * UNSEEN_PATH) continue;
      const { captured, wrong } = this.worthAt(net);
      const own = endpointsOn[net] * valueProbability[2 * net + value] + UNSEEN_PATH;
      for (let pulse = (value * PULSES_PER_NET) / 2; pulse < ((value + 1) * PULSES_PER_NET) / 2; pulse++) {
        worth[2 * pulse] += own * captured[pulse];
        worth[2 * pulse + 1] += own * wrong[pulse];
      }
    }
  }

  /** Adds to the worth of an arc's pin that of what comes out. `outputWeight` is of all the paths in `output`. */
  private addThrough(
    arc: LoadedArc,
    weight: number,
    output: Float32Array,
    outputWeight: number,
    input: Float32Array,
  ): void {
    const { transfers, firstTransfer, fraction, stages, inputValue, outputValue, delayPs } = arc;
    const onwardPs = output[DELAY + outputValue] / outputWeight;
    input[DELAY + inputValue] += weight * (delayPs + onwardPs);
    input[DELAY_SQUARED + inputValue] +=
      weight * (output[DELAY_SQUARED + outputValue] / outputWeight + delayPs * (delayPs + 2 * onwardPs));
    this.kernel.pull(
      transfers,
      firstTransfer,
      fraction,
      stages,
      input,
      inputValue,
      output,
      outputValue,
      weight / outputWeight,
    );
  }

  private rateSites(gate: number, worth: Float32Array): void {
    const { circuit, statistics, settings, plainPaths } = this.input;
    const { map, tables } = this;
    const { sites, waterfall } = map;
    const { truth } = circuit.cells[circuit.gateCell[gate]];
    const { start, criticalFc, width, height, share, chargeFc } = tables.familyTableAt(gate);
    for (const [i, site] of tables.sitesAt(gate).entries()) {
      const value = truth[site.state];
      const perPath = 1 / this.weights.pathWeight[2 * (circuit.sourceCount + gate) + value];
      let flipping = 0;
      let wrong = 0;
      let captured = 0;
      let chargeSumFc = 0;
      for (let member = start[i]; member < start[i + 1]; member++) {
        const weight = share[member] * perPath;
        const worthOfMember = weight * worthOn(worth, 0, site.kind, width[member], height[member]);
        flipping += share[member];
        wrong += weight * worthOn(worth, 1, site.kind, width[member], height[member]);
        captured += worthOfMember;
        chargeSumFc += worthOfMember * chargeFc[member];
      }
      const state = statistics.stateStart[gate] + site.state;
      const probability = statistics.probability[state];
      const reach = statistics.reach[state];
      const paths = this.weights.paths[state];
      const fit = strikeFit(settings, site.areaUm2);
      const meanPs = worth[DELAY + value] * perPath;
      const spreadPs = Math.sqrt(Math.max(0, worth[DELAY_SQUARED + value] * perPath - meanPs ** 2));
      const union =
        captured > 0 ? unionOfSpans(paths / (reach || 1), captured / wrong, spreadPs / settings.clockPs) : 1;
      const siteFit = fit * captured * (plainPaths ? paths : reach * union);

      const at = sites.siteStart[gate] + i;
      sites.criticalFc[at] = criticalFc[i];
      sites.capturedFit[at] = fit * captured * union;
      sites.flippingFit[at] = fit * flipping;
      sites.capturedChargeFc[at] = captured > 0 ? chargeSumFc / captured : 0;
      map.gateFit[gate] += siteFit;
      map.gateRawFit[gate] += fit * probability * flipping;
      map.endpointSum += fit * captured * paths;
      waterfall.strikes += fit * probability;
      waterfall.flipping += fit * probability * flipping;
      waterfall.reaching += fit * reach * flipping;
      waterfall.wrong += fit * reach * wrong;
      waterfall.captured += siteFit;
    }
  }
}

/** As `valueOn`, for a worth's probability of capture (`part` 0) or of making the endpoint wrong (1). */
function worthOn(worth: Float32Array, part: number, kind: number, width: number, height: number): number {
  const column = Math.min(width | 0, WIDTH_COUNT - 2);
  const row = Math.min(height | 0, LAST_ROW);
  const at = 2 * (kind * PULSES_PER_KIND + row * WIDTH_COUNT + column) + part;
  const above = at + 2 * WIDTH_COUNT;
  const lower = mix(worth[at], worth[at + 2], width - column);
  return mix(lower, mix(worth[above], worth[above + 2], width - column), height - row);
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

export const mapDescriptorsTask = defineTask('mapDescriptors', mapDescriptors);
