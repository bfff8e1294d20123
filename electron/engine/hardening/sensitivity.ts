/**
 * What a move would save, without making it. The pulses that arrive at a gate, times what they are worth after it,
 * give the FIT that goes through it for any variant; its drivers count by their slope over the load.
 */
import { mix, range, sum } from '../base/arrays.ts';
import { LOAD_COUNT, PULSES_PER_ARC } from '../characterize/pulses/cell-pulses.ts';
import { loadedWith } from '../characterize/pulses/families.ts';
import { scatter, valueOn } from '../characterize/pulses/gate-tables.ts';
import { kindOf, PULSES_PER_KIND, PULSES_PER_NET, WIDTH_COUNT } from '../characterize/pulses/pulse-grid.ts';
import { cellOf, gateCount, inputsOf } from '../model/circuit/circuit.ts';
import { MEMBER_COLUMNS, siteValue } from './cell-tables.ts';
import type { Variant } from './problem.ts';
import type { Solution } from './solution.ts';

/** The pulses on a net that matter, in the order of their numbers. Those of rest value 1 start at `split`. */
interface Arriving {
  pulses: number[];
  fits: number[];
  split: number;
}

/** One cell in a gate's place, at one load. */
interface Parts {
  loaded: ReturnType<typeof loadedWith>;
  /** The FIT of its sites in each state. */
  byState: number[];
  /** [arc][input]: the worth of that input's pulses through that arc; negative until it is needed. */
  byArc: number[];
}

/** Of one gate, for as long as its load stays. */
interface Known {
  loadFf: number;
  cells: Map<number, Parts>;
  through: Map<Variant, number>;
  slope?: number;
}

/** Of all that the pulses on a net could do. The others' share goes to those that are kept. */
const LEAST_SHARE = 4e-3;
/** The slope is taken over this much more load. */
const LOAD_STEP = 1.35;
const MOST_REMOVED = 0.7;

export class Sensitivity {
  private readonly solution: Solution;
  private arriving: Arriving[] = [];
  private known: (Known | undefined)[] = [];
  /** For each gate, [state][input]: the part of that input's pulses that goes on through the gate in that state. */
  private readonly shares: number[][];

  constructor(solution: Solution) {
    const { circuit, statistics } = solution.problem;
    this.solution = solution;
    this.shares = range(gateCount(circuit)).map((gate) =>
      cellOf(circuit, gate).truth.flatMap((_, state) =>
        Array.from(inputsOf(circuit, gate), (net, input) =>
          net < circuit.sourceCount
            ? 0
            : statistics.endpoints[statistics.stateStart[gate] + state] /
              solution.model.pathWeight[2 * net + ((state >> input) & 1)],
        ),
      ),
    );
  }

  /** Brings the pulses up to date. Between two calls only the loads are. */
  refresh(): void {
    const { model, problem, wiring } = this.solution;
    const rates = new Float32Array(PULSES_PER_NET);
    model.fit();
    this.known = [];
    this.arriving = [];
    for (let gate = 0; gate < gateCount(problem.circuit); gate++) {
      rates.fill(0);
      if (!wiring.isDormant[gate]) this.gather(gate, rates);
      this.arriving.push(thinned(rates, model.worths[gate].captured, model.atEndpoint().captured));
    }
  }

  /** The FIT that starts at the gate or goes through it. */
  through(gate: number, variant: Variant = this.solution.wiring.variants[gate]): number {
    const { loadFf, cells, through } = this.knownOf(gate);
    let fit = through.get(variant);
    if (fit === undefined) {
      let parts = cells.get(variant.cell);
      if (!parts) cells.set(variant.cell, (parts = this.partsOf(gate, variant.cell, loadFf)));
      through.set(variant, (fit = this.total(gate, variant, parts)));
    }
    return fit;
  }

  /** No variant of the gate can save more. It is the bound of Rao et al., with the masking after the gate counted. */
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
    const [now, then] = [choices[decision], option].map(
      (i) => model.atEndpoint(i > 0 ? problem.filters[i - 1].widthPs : 0).captured,
    );
    const { pulses, fits, split } = this.arriving[net - problem.circuit.sourceCount];
    return sum(
      pulses.map((pulse, i) => {
        const at = 2 * net + Number(i >= split);
        return (fits[i] * (now[pulse] - then[pulse]) * model.ownWeight[at]) / model.pathWeight[at];
      }),
    );
  }

  private knownOf(gate: number): Known {
    const loadFf = this.solution.model.loadsFf[this.solution.problem.circuit.sourceCount + gate];
    const known = this.known[gate];
    return known?.loadFf === loadFf
      ? known
      : (this.known[gate] = { loadFf, cells: new Map(), through: new Map() });
  }

  /** Over the logarithm of the load. */
  private slopeOf(gate: number): number {
    const known = this.knownOf(gate);
    if (known.slope !== undefined) return known.slope;
    const variant = this.solution.wiring.variants[gate];
    const loaded = this.total(gate, variant, this.partsOf(gate, variant.cell, LOAD_STEP * known.loadFf));
    return (known.slope = (loaded - this.through(gate)) / Math.log(LOAD_STEP));
  }

  private partsOf(gate: number, cell: number, loadFf: number): Parts {
    const { model, problem } = this.solution;
    const { truth, inputs } = problem.cells[cell];
    const strikes = model.tables.strikesOf(cell, loadFf);
    const sites = model.tables.sites[cell];
    const byState = new Array<number>(truth.length).fill(0);
    for (let site = 0; site < sites.length; site++)
      byState[sites[site].state] += siteValue(strikes, site, model.worths[gate].captured);
    const byArc = new Array<number>(model.tables.arcs[cell].length * inputs.length).fill(-1);
    return { loaded: loadedWith(problem.pulses[cell], loadFf), byState, byArc };
  }

  private total(gate: number, variant: Variant, { loaded, byState, byArc }: Parts): number {
    const { model, problem } = this.solution;
    const { cell, states, inputOn } = variant;
    const first = problem.statistics.stateStart[gate];
    const arcs = model.tables.arcs[cell];
    const shares = this.shares[gate];
    let fit = 0;
    for (let state = 0; state < states.length; state++)
      fit += byState[state] * model.stateWeight[first + states[state]];
    for (let arc = 0; arc < arcs.length; arc++) {
      const input = inputOn[arcs[arc].pin];
      const share = shares[states[arcs[arc].state] * inputOn.length + input];
      if (share === 0) continue;
      const at = arc * inputOn.length + input;
      if (byArc[at] < 0) byArc[at] = this.pass(gate, variant, arc, loaded);
      fit += share * byArc[at];
    }
    return fit;
  }

  /** Sends an input's pulses through an arc. It returns their worth, or else adds `share` of them to `rates`. */
  private pass(
    gate: number,
    { cell, inputOn }: Variant,
    arc: number,
    { pulses: { transfers }, load, fraction }: Parts['loaded'],
    rates?: Float32Array,
    share = 0,
  ): number {
    const { model, problem } = this.solution;
    const { pinNet, pinStart, sourceCount } = problem.circuit;
    const { state, pin } = model.tables.arcs[cell][arc];
    const { pulses, fits, split } = this.arriving[pinNet[pinStart[gate] + inputOn[pin]] - sourceCount];
    const { captured } = model.worths[gate];
    const from = (state >> pin) & 1;
    const to = problem.cells[cell].truth[state];
    const stages = model.tables.stages[cell];
    const first = (arc * LOAD_COUNT + load) * PULSES_PER_ARC;
    let fit = 0;
    for (let i = from * split, end = from ? pulses.length : split; i < end; i++) {
      const pulse = pulses[i] - from * PULSES_PER_ARC;
      const light = 2 * (first + pulse);
      const heavy = light + 2 * PULSES_PER_ARC;
      const width = mix(transfers[light], transfers[heavy], fraction);
      if (width === 0) continue;
      const height = mix(transfers[light + 1], transfers[heavy + 1], fraction);
      const kind = kindOf(to, ((pulse / PULSES_PER_KIND) | 0) + stages);
      if (rates) scatter(rates, kind, width, height, share * fits[i]);
      else fit += fits[i] * valueOn(captured, kind, width, height);
    }
    return fit;
  }

  private gather(gate: number, rates: Float32Array): void {
    const { model, problem, wiring } = this.solution;
    const variant = wiring.variants[gate];
    const loadFf = model.loadsFf[problem.circuit.sourceCount + gate];
    const { members, ends, kinds } = model.tables.strikesOf(variant.cell, loadFf);
    const sites = model.tables.sites[variant.cell];
    const first = problem.statistics.stateStart[gate];
    for (let site = 0, at = 0; site < sites.length; site++) {
      const weight = model.stateWeight[first + variant.states[sites[site].state]];
      for (; at < ends[site]; at += MEMBER_COLUMNS)
        scatter(rates, kinds[site], members[at], members[at + 1], weight * members[at + 2]);
    }
    const loaded = loadedWith(problem.pulses[variant.cell], loadFf);
    const { states, inputOn } = variant;
    for (const [arc, { state, pin }] of model.tables.arcs[variant.cell].entries()) {
      const share = this.shares[gate][states[state] * inputOn.length + inputOn[pin]];
      if (share > 0) this.pass(gate, variant, arc, loaded, rates, share);
    }
  }
}

/** A pulse is judged by the worth of one a little wider, since a move may let it through, and a little by its own width. */
function thinned(rates: Float32Array, worths: Float32Array, atEndpoint: Float32Array): Arriving {
  const arriving: Arriving = { pulses: [], fits: [], split: 0 };
  const promise = (pulse: number): number =>
    rates[pulse] *
    (worths[pulse % WIDTH_COUNT < WIDTH_COUNT - 1 ? pulse + 1 : pulse] + 1e-4 * atEndpoint[pulse]);
  for (let first = 0; first < PULSES_PER_NET; first += PULSES_PER_ARC) {
    const start = (arriving.split = arriving.pulses.length);
    let total = 0;
    let all = 0;
    let kept = 0;
    for (let pulse = first; pulse < first + PULSES_PER_ARC; pulse++)
      if (rates[pulse] > 0) total += promise(pulse);
    for (let pulse = first; pulse < first + PULSES_PER_ARC; pulse++) {
      if (rates[pulse] === 0) continue;
      all += rates[pulse] * worths[pulse];
      if (promise(pulse) <= LEAST_SHARE * total) continue;
      kept += rates[pulse] * worths[pulse];
      arriving.pulses.push(pulse);
      arriving.fits.push(rates[pulse]);
    }
    for (let i = start; i < arriving.fits.length && kept > 0; i++) arriving.fits[i] *= all / kept;
  }
  return arriving;
}
