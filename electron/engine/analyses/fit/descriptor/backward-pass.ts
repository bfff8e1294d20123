/**
 * The backward pass of the descriptor method. For each net and each pulse of the grid it finds the errors that the
 * pulse is expected to make at the endpoints, and from those the FIT of every site.
 *
 * The pulses and their tables are those of Rao et al. (2007), who move rates forward only; going backward is our own
 * design. A net's errors depend only on the gates after it, so after a change the pass redoes the fan-in cone alone.
 * It does not see pulses meet. Where paths reconverge, it weighs them by how often simulated logic carries a flip.
 */
import { PULSES_PER_ARC } from '../../../characterize/pulses/cell-pulses.ts';
import type { FamilyTable } from '../../../characterize/pulses/families.ts';
import type { LoadedArc, LoadedCell } from '../../../characterize/pulses/gate-tables.ts';
import { PULSES_PER_NET } from '../../../characterize/pulses/pulse-grid.ts';
import { gateCount, netCount } from '../../../model/circuit/circuit.ts';
import { strikeFit } from '../../../model/strike.ts';
import type { DescriptorModel } from './descriptor-model.ts';
import { NetBuffers } from './net-buffers.ts';
import { hasNoPath, ownWeightOf } from './path-weights.ts';

/**
 * A net's buffer starts with the expected errors of each pulse, as `valueOn` reads them. Then come the delay to the
 * endpoints for both rest values, and its square for both. Each is a sum over the paths from the net, weighted by how
 * often the path carries a flip, so dividing by the net's `pathWeight` gives a mean.
 */
const DELAY = 2 * PULSES_PER_NET;
const DELAY_SQUARED = DELAY + 2;

/** What the strikes on one site do. */
export interface SiteRating {
  strikesFit: number;
  /** The shares of the strikes that make an endpoint wrong and that it captures, given that their flip reaches it. */
  wrong: number;
  captured: number;
  /** The mean charge of the captured strikes. */
  capturedChargeFc: number;
  /** How much more often some endpoint captures a strike than a single one does. */
  union: number;
  /** The site's FIT, and the same with a strike counted once for each endpoint that captures it. */
  fit: number;
  endpointsFit: number;
}

export class BackwardPass {
  private readonly model: DescriptorModel;
  private readonly keepsNets: boolean;
  private readonly buffers: NetBuffers;
  /** For each net, whether its buffer must be summed anew. A source has no buffer. */
  private readonly isStale: Uint8Array;
  /** For each gate, whether its output or one of its inputs is stale. */
  private readonly isDue: Uint8Array;

  /** With `keepsNets` it holds 7 kB for every gate. Without, it holds few at a time, and can be updated only once. */
  constructor(model: DescriptorModel, { keepsNets }: { keepsNets: boolean }) {
    this.model = model;
    this.keepsNets = keepsNets;
    this.buffers = new NetBuffers(netCount(model.circuit), DELAY_SQUARED + 2);
    this.isStale = new Uint8Array(netCount(model.circuit)).fill(1, model.circuit.sourceCount);
    this.isDue = new Uint8Array(gateCount(model.circuit));
  }

  /** Call it when a net has another driver, reader, load or filter. */
  invalidate(net: number): void {
    this.isStale[net] = Number(net >= this.model.circuit.sourceCount);
  }

  /** Sums the stale nets, from the last to the first. `visit` is called for each gate as soon as its output is complete. */
  update(visit: (gate: number, tables: LoadedCell) => void): void {
    const { model, buffers, isStale, isDue } = this;
    this.invalidateCones();
    for (let gate = isDue.lastIndexOf(1); gate >= 0; gate = isDue.lastIndexOf(1, gate)) {
      const net = model.circuit.sourceCount + gate;
      const binding = model.bindingOf(gate);
      const tables = model.tablesOf(gate);
      if (isStale[net]) {
        this.addOwnEndpoints(net);
        visit(gate, tables);
      }
      for (const arc of tables.arcs) {
        const inputNet = model.inputNetOf(gate, binding, arc);
        const weight = model.paths[model.stateIndex(gate, binding, arc.state)];
        if (isStale[inputNet] && weight > 0) this.addThrough(arc, weight, inputNet, net);
      }
      isStale[net] = isDue[gate] = 0;
      if (!this.keepsNets) buffers.release(net);
    }
  }

  /** The expected errors of each pulse on a gate's output, times the weight of the net's paths. */
  errorsOn(net: number): Float32Array {
    return this.buffers.of(net);
  }

  /** The mean delay of the paths that carry a flip from a gate's output to the endpoints. */
  onwardDelayPs(net: number, restValue: number): number {
    return this.errorsOn(net)[DELAY + restValue] / this.model.pathWeight[2 * net + restValue];
  }

  rateSite(gate: number, families: FamilyTable, site: number): SiteRating {
    const { model } = this;
    const { state, outputValue, areaUm2 } = families.sites[site];
    const net = model.circuit.sourceCount + gate;
    const at = model.stateIndex(gate, model.bindingOf(gate), state);
    const reach = model.statistics.reach[at];
    const paths = model.paths[at];
    const sums = this.errorsOn(net);
    const perPath = 1 / model.pathWeight[2 * net + outputValue];
    const { captured, wrong, chargeSumFc } = families.sumErrors(site, sums, perPath);
    const variance = sums[DELAY_SQUARED + outputValue] * perPath - (sums[DELAY + outputValue] * perPath) ** 2;
    const spread = Math.sqrt(Math.max(0, variance)) / model.settings.clockPs;
    const union = captured > 0 ? unionOfSpans(paths / (reach || 1), captured / wrong, spread) : 1;
    const strikesFit = strikeFit(model.settings, areaUm2);
    return {
      strikesFit,
      wrong,
      captured,
      capturedChargeFc: captured > 0 ? chargeSumFc / captured : 0,
      union,
      fit: strikesFit * captured * (reach * union),
      endpointsFit: strikesFit * captured * paths,
    };
  }

  /** Makes all that feeds a stale net stale too, and empties those buffers. Their readers must then add to them again. */
  private invalidateCones(): void {
    const { sourceCount, pinStart, pinNet, readerStart, readerGate } = this.model.circuit;
    for (let net = this.isStale.lastIndexOf(1); net >= sourceCount; net--) {
      if (!this.isStale[net]) continue;
      const gate = net - sourceCount;
      this.buffers.release(net);
      this.isDue[gate] = 1;
      for (let pin = pinStart[gate]; pin < pinStart[gate + 1]; pin++) this.invalidate(pinNet[pin]);
      for (let at = readerStart[net]; at < readerStart[net + 1]; at++) this.isDue[readerGate[at]] = 1;
    }
  }

  private addOwnEndpoints(net: number): void {
    const { model } = this;
    const errors = this.errorsOn(net);
    for (let value = 0; value < 2; value++) {
      if (model.endpointsOn[net] === 0 && !hasNoPath(model, net, value)) continue;
      const response = model.responseAt(net);
      const weight = ownWeightOf(model, net, value);
      for (let at = 2 * value * PULSES_PER_ARC; at < 2 * (value + 1) * PULSES_PER_ARC; at++)
        errors[at] += weight * response[at];
    }
  }

  /** Adds to each pulse on an arc's input the errors of what comes out. `weight` is that of the paths through the arc. */
  private addThrough(arc: LoadedArc, weight: number, inputNet: number, outputNet: number): void {
    const { transfers, firstTransfer, fraction, categoryStep, inputValue, outputValue, delayPs } = arc;
    const input = this.errorsOn(inputNet);
    const output = this.errorsOn(outputNet);
    const outputWeight = this.model.pathWeight[2 * outputNet + outputValue];
    const onwardPs = this.onwardDelayPs(outputNet, outputValue);
    input[DELAY + inputValue] += weight * (delayPs + onwardPs);
    input[DELAY_SQUARED + inputValue] +=
      weight * (output[DELAY_SQUARED + outputValue] / outputWeight + delayPs * (delayPs + 2 * onwardPs));
    this.model.kernel.pull(
      transfers,
      firstTransfer,
      fraction,
      categoryStep,
      input,
      inputValue,
      output,
      outputValue,
      weight / outputWeight,
    );
  }
}

/**
 * The length of the union of `count` equal spans, over that of one, when their starts have the standard deviation
 * `spread`. Both lengths are shares of the clock period. The range of n normal draws is near 1.4 ln n deviations.
 */
function unionOfSpans(count: number, span: number, spread: number): number {
  if (count <= 1) return 1;
  const apart = (1.4 * Math.log(count) * spread) / span;
  return Math.min(1 / span, 1 + (count - 1) * (1 - Math.exp(-apart / (count - 1))));
}
