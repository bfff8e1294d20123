/**
 * Estimates what a move would save, without making it. The pulses that arrive at a gate, times the captures that they
 * lead to after it, give the FIT that goes through the gate for any variant. Its drivers count by the slope of their
 * FIT over their load. This is our own design. It is of first order, and leaves out the pulses that matter least.
 */
import { forwardPass } from '../analyses/fit/descriptor/forward-pass.ts';
import { ownWeightOf } from '../analyses/fit/descriptor/path-weights.ts';
import { getOrInsert, sum } from '../base/index.ts';
import { PULSES_PER_ARC } from '../characterize/pulses/cell-pulses.ts';
import { capturesThrough, type LoadedArc, type SparseRates } from '../characterize/pulses/gate-tables.ts';
import { CAPTURED, WIDTH_COUNT } from '../characterize/pulses/pulse-grid.ts';
import { inputsOf } from '../model/circuit/circuit.ts';
import { strikeFit } from '../model/strike.ts';
import type { Variant } from './problem.ts';
import type { Solution } from './solution.ts';

/** The terms of the FIT through one cell in a gate's place, at one load. All the ways to wire that cell share them. */
interface CellTerms {
  arcs: LoadedArc[];
  /** The FIT of the cell's sites in each state, at one endpoint. */
  byState: number[];
  /** [arc][input]: the FIT of that input's pulses through that arc. It is negative until it is needed. */
  byArc: number[];
}

/** What has been worked out for one gate. It holds for as long as the gate's load stays. */
interface GateCache {
  loadFf: number;
  cells: Map<number, CellTerms>;
  through: Map<Variant, number>;
  slope?: number;
}

/** A pulse is left out if it has less than this share of all that the pulses on its net could do. */
const LEAST_SHARE = 4e-3;
/** The slope is taken over this much more load. */
const LOAD_STEP = 1.35;
const MOST_REMOVED = 0.7;
/** `prune` writes each pulse's importance here, and so needs no array of its own for each net. */
const importance = new Float64Array(2 * PULSES_PER_ARC);

export class Sensitivity {
  private readonly solution: Solution;
  /** At 2 * net + value: the pulses that matter on a gate's output while it rests at that value, in FIT. */
  private readonly arriving: SparseRates[];
  private caches: (GateCache | undefined)[] = [];

  constructor(solution: Solution) {
    this.solution = solution;
    this.arriving = new Array<SparseRates>(solution.model.descriptors.pathWeight.length);
  }

  /** Brings the pulses up to date. Between two calls only the loads are followed. */
  refresh(): void {
    const { model, problem, wiring } = this.solution;
    model.fit();
    this.caches = [];
    forwardPass(model.descriptors, strikeFit(problem.settings, 1), model.stateWeight, (net, rates) => {
      if (wiring.isDormant[net - problem.circuit.sourceCount]) rates.fill(0);
      for (const value of [0, 1]) this.arriving[2 * net + value] = this.prune(net, value, rates);
    });
  }

  /** The FIT that starts at the gate or goes through it. */
  through(gate: number, variant: Variant = this.solution.wiring.variants[gate]): number {
    const { loadFf, cells, through } = this.cacheOf(gate);
    return getOrInsert(through, variant, () =>
      this.total(
        gate,
        variant,
        getOrInsert(cells, variant.cell, () => this.termsOf(gate, variant.cell, loadFf)),
      ),
    );
  }

  /** No variant of the gate can save more. It is the bound of Rao et al. (2006), with the masking after the gate counted. */
  bound(gate: number): number {
    const { circuit } = this.solution.problem;
    const drivers = [...inputsOf(circuit, gate)].filter((net) => net >= circuit.sourceCount);
    return this.through(gate) + sum(drivers.map((net) => this.through(net - circuit.sourceCount)));
  }

  saving(decision: number, option: number): number {
    const { solution } = this;
    if (decision >= solution.firstRegister) return this.registerSaving(decision, option);
    if (decision >= solution.firstFilter) return this.filterSaving(decision, option);
    const { circuit } = solution.problem;
    const now = solution.wiring.variants[decision];
    const variant = solution.variantsOf(decision)[option];
    const timer = solution.timers[0];
    let saved = this.through(decision) - this.through(decision, variant);
    for (let input = 0; input < variant.pinOf.length; input++) {
      const net = circuit.pinNet[circuit.pinStart[decision] + input];
      const driver = net - circuit.sourceCount;
      if (driver < 0 || solution.wiring.isDormant[driver]) continue;
      const growth = (timer.pinFf(variant, input) - timer.pinFf(now, input)) / timer.loadsFf[net];
      // A load does less with each fF, and cannot remove more than there is.
      const change = growth === 0 ? 0 : this.slopeOf(driver) * Math.log(Math.max(0.1, 1 + growth));
      saved += change < 0 ? Math.min(-change, MOST_REMOVED * this.through(driver)) : -change;
    }
    return saved;
  }

  private registerSaving(decision: number, option: number): number {
    const { problem, choices, firstRegister, model } = this.solution;
    const { options, voterGates } = problem.registers[decision - firstRegister];
    const voters = sum(voterGates.map((gate) => model.gateFit[gate]));
    const fitOf = (i: number): number => options[i].fit + (options[i].isTripled ? voters : 0);
    return fitOf(choices[decision]) - fitOf(option);
  }

  private filterSaving(decision: number, option: number): number {
    const { problem, choices, firstFilter, model } = this.solution;
    const net = problem.filterNets[decision - firstFilter];
    const { descriptors } = model;
    const [now, then] = [choices[decision], option].map((i) =>
      descriptors.responseBehind(i > 0 ? problem.filters[i - 1].widthPs : 0),
    );
    return sum(
      [0, 1].flatMap((value) => {
        const { pulses, rates } = this.arriving[2 * net + value];
        const ownShare = ownWeightOf(descriptors, net, value) / descriptors.pathWeight[2 * net + value];
        return pulses
          .map((pulse) => 2 * (value * PULSES_PER_ARC + pulse) + CAPTURED)
          .map((at, i) => rates[i] * (now[at] - then[at]) * ownShare);
      }),
    );
  }

  private cacheOf(gate: number): GateCache {
    const loadFf = this.solution.model.descriptors.loadsFf[gate];
    const cache = this.caches[gate];
    return cache?.loadFf === loadFf
      ? cache
      : (this.caches[gate] = { loadFf, cells: new Map(), through: new Map() });
  }

  /** The slope of the FIT through a gate over the logarithm of its load. */
  private slopeOf(gate: number): number {
    const cache = this.cacheOf(gate);
    if (cache.slope !== undefined) return cache.slope;
    const variant = this.solution.wiring.variants[gate];
    const heavierFit = this.total(gate, variant, this.termsOf(gate, variant.cell, LOAD_STEP * cache.loadFf));
    return (cache.slope = (heavierFit - this.through(gate)) / Math.log(LOAD_STEP));
  }

  private termsOf(gate: number, cell: number, loadFf: number): CellTerms {
    const { model, problem } = this.solution;
    const { truth, inputs } = problem.cells[cell];
    const { families, arcs } = model.descriptors.tables.cellAt(cell, loadFf);
    const byState = new Array<number>(truth.length).fill(0);
    const net = problem.circuit.sourceCount + gate;
    for (let site = 0; site < families.sites.length; site++) {
      const { state, areaUm2, outputValue } = families.sites[site];
      const scale =
        strikeFit(problem.settings, areaUm2) / model.descriptors.pathWeight[2 * net + outputValue];
      byState[state] += families.sumErrors(site, model.pass.errorsOn(net), scale, true).captured;
    }
    return { arcs, byState, byArc: new Array<number>(arcs.length * inputs.length).fill(-1) };
  }

  private total(gate: number, variant: Variant, { arcs, byState, byArc }: CellTerms): number {
    const { descriptors, pass, stateWeight } = this.solution.model;
    const net = descriptors.circuit.sourceCount + gate;
    let fit = 0;
    for (let state = 0; state < byState.length; state++)
      fit += byState[state] * stateWeight[descriptors.stateIndex(gate, variant, state)];
    for (let i = 0; i < arcs.length; i++) {
      const arc = arcs[i];
      const share = descriptors.shareThrough(gate, variant, arc);
      if (share === 0) continue;
      const at = i * variant.inputOn.length + variant.inputOn[arc.pin];
      if (byArc[at] < 0) {
        const arriving = this.arriving[2 * descriptors.inputNetOf(gate, variant, arc) + arc.inputValue];
        byArc[at] =
          capturesThrough(arc, arriving, pass.errorsOn(net)) /
          descriptors.pathWeight[2 * net + arc.outputValue];
      }
      fit += share * byArc[at];
    }
    return fit;
  }

  /**
   * Keeps the pulses of one rest value that matter, and scales them so that they lead to as many captures as all did.
   * A pulse is judged by the captures of one a little wider, since a move may let it through, and a little by what it
   * would do at an endpoint.
   */
  private prune(net: number, value: number, rates: Float32Array): SparseRates {
    const { descriptors, pass } = this.solution.model;
    const errors = pass.errorsOn(net);
    const atEndpoint = descriptors.responseBehind(0);
    const endpointWeight = 1e-4 * descriptors.pathWeight[2 * net + value];
    const first = value * PULSES_PER_ARC;
    const kept: SparseRates = { pulses: [], rates: [] };
    let totalImportance = 0;
    let allCaptures = 0;
    let keptCaptures = 0;
    for (let pulse = first; pulse < first + PULSES_PER_ARC; pulse++) {
      if (rates[pulse] === 0) continue;
      const wider = pulse % WIDTH_COUNT < WIDTH_COUNT - 1 ? pulse + 1 : pulse;
      totalImportance += importance[pulse] =
        rates[pulse] * (errors[2 * wider + CAPTURED] + endpointWeight * atEndpoint[2 * pulse + CAPTURED]);
      allCaptures += rates[pulse] * errors[2 * pulse + CAPTURED];
    }
    for (let pulse = first; pulse < first + PULSES_PER_ARC; pulse++) {
      if (rates[pulse] > 0 && importance[pulse] > LEAST_SHARE * totalImportance) {
        kept.pulses.push(pulse - first);
        keptCaptures += rates[pulse] * errors[2 * pulse + CAPTURED];
      } else rates[pulse] = 0;
    }
    const scale = keptCaptures > 0 ? allCaptures / keptCaptures : 1;
    for (const pulse of kept.pulses) kept.rates.push((rates[first + pulse] *= scale));
    return kept;
  }
}
