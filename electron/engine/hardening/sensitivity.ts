/**
 * What a move would save, without making it. The pulses that arrive at a gate, times what they are worth after it,
 * give the FIT that goes through it for any variant; its drivers count by their slope over the load.
 */
import { sum } from '../arrays.ts';
import { gateCount, inputsOf } from '../circuit/circuit.ts';
import { LOAD_COUNT, PULSES_PER_ARC } from '../pulses/cell-pulses.ts';
import { kindOf, PULSES_PER_KIND, WIDTH_COUNT } from '../pulses/pulse-grid.ts';
import { PULSES_PER_NET } from '../ser/descriptor.ts';
import { loadedWith, mix, scatter, valueOn } from '../ser/gate-tables.ts';
import { MEMBER_COLUMNS, siteValue } from './cell-tables.ts';
import type { Draft } from './draft.ts';
import type { Variant } from './problem.ts';

/** The pulses on a net that matter, in the order of their numbers. Those of rest value 1 start at `split`. */
interface Arriving {
  pulses: number[];
  fits: number[];
  split: number;
}

/** One cell in a gate's place: the FIT of its sites in each state, and what each arc passes of each input's pulses. */
interface Parts {
  byState: Float64Array;
  byArc: Float64Array;
}

/** Of all that the pulses on a net could do. The others' share goes to those that are kept. */
const LEAST_SHARE = 2e-3;
/** The slope is taken over this much more load. */
const LOAD_STEP = 1.35;

export class Sensitivity {
  private readonly draft: Draft;
  private arriving: Arriving[] = [];
  private known: ({ loadFf: number; cells: Map<number, Parts>; slope?: number } | undefined)[] = [];

  constructor(draft: Draft) {
    this.draft = draft;
  }

  /** Brings the pulses up to date. Between two calls only the loads are. */
  refresh(): void {
    const { model, problem, wiring } = this.draft;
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
  through(gate: number, variant: Variant = this.draft.wiring.variants[gate]): number {
    const { loadFf, cells } = this.knownOf(gate);
    const parts = cells.get(variant.cell) ?? this.partsOf(gate, variant.cell, loadFf);
    cells.set(variant.cell, parts);
    return this.total(gate, variant, parts, loadFf);
  }

  /** No variant of the gate can save more. It is the bound of Rao et al., with the masking after the gate counted. */
  bound(gate: number): number {
    const { circuit } = this.draft.problem;
    const drivers = [...inputsOf(circuit, gate)].filter((net) => net >= circuit.sourceCount);
    return this.through(gate) + sum(drivers.map((net) => this.through(net - circuit.sourceCount)));
  }

  saving(knob: number, option: number): number {
    const { draft } = this;
    if (knob >= draft.firstRegister) return this.registerSaving(knob, option);
    if (knob >= draft.firstFilter) return this.filterSaving(knob, option);
    const { circuit } = draft.problem;
    const [now, variant, timer] = [
      draft.wiring.variants[knob],
      draft.variantsOf(knob)[option],
      draft.timers[0],
    ];
    let saved = this.through(knob) - this.through(knob, variant);
    for (let input = 0; input < variant.pinOf.length; input++) {
      const driver = circuit.pinNet[circuit.pinStart[knob] + input] - circuit.sourceCount;
      if (driver < 0 || draft.wiring.isDormant[driver]) continue;
      const [moreFf, { loadFf }] = [
        timer.pinFf(variant, input) - timer.pinFf(now, input),
        this.knownOf(driver),
      ];
      // A load does less with each fF, and cannot remove more than there is.
      const change = this.slopeOf(driver) * Math.log(Math.max(0.1, 1 + moreFf / loadFf));
      saved += Math.min(-change, 0.7 * this.through(driver));
    }
    return saved;
  }

  private registerSaving(knob: number, option: number): number {
    const { problem, choices, firstRegister, model } = this.draft;
    const { options, voterGates } = problem.registers[knob - firstRegister];
    const voters = sum(voterGates.map((gate) => model.gateFit[gate]));
    const fitOf = (i: number): number => options[i].fit + (options[i].isTripled ? voters : 0);
    return fitOf(choices[knob]) - fitOf(option);
  }

  private filterSaving(knob: number, option: number): number {
    const { problem, choices, firstFilter, model } = this.draft;
    const net = problem.filterNets[knob - firstFilter];
    const [now, then] = [choices[knob], option].map(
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

  private knownOf(gate: number): NonNullable<Sensitivity['known'][number]> {
    const loadFf = this.draft.model.loadsFf[this.draft.problem.circuit.sourceCount + gate];
    const known = this.known[gate];
    return known?.loadFf === loadFf ? known : (this.known[gate] = { loadFf, cells: new Map() });
  }

  /** Over the logarithm of the load. */
  private slopeOf(gate: number): number {
    const known = this.knownOf(gate);
    const [variant, loadFf] = [this.draft.wiring.variants[gate], LOAD_STEP * known.loadFf];
    return (known.slope ??=
      (this.total(gate, variant, this.partsOf(gate, variant.cell, loadFf), loadFf) - this.through(gate)) /
      Math.log(LOAD_STEP));
  }

  /** The arcs' entries are filled in as they are needed. */
  private partsOf(gate: number, cell: number, loadFf: number): Parts {
    const { model, problem } = this.draft;
    const { truth, inputs } = problem.cells[cell];
    const [strikes, sites] = [model.tables.strikesOf(cell, loadFf), model.tables.sites[cell]];
    const byState = new Float64Array(truth.length);
    for (let site = 0; site < sites.length; site++)
      byState[sites[site].state] += siteValue(strikes, site, model.worths[gate].captured);
    return { byState, byArc: new Float64Array(model.tables.arcs[cell].length * inputs.length).fill(NaN) };
  }

  private total(gate: number, variant: Variant, { byState, byArc }: Parts, loadFf: number): number {
    const { model, problem } = this.draft;
    const { cell, states, inputOn } = variant;
    const [first, arcs] = [problem.statistics.stateStart[gate], model.tables.arcs[cell]];
    let fit = 0;
    for (let state = 0; state < states.length; state++)
      fit += byState[state] * model.stateWeight[first + states[state]];
    for (let arc = 0; arc < arcs.length; arc++) {
      const share = this.shareOf(gate, variant, arc);
      if (share === 0) continue;
      const at = arc * inputOn.length + inputOn[arcs[arc].pin];
      if (Number.isNaN(byArc[at])) byArc[at] = this.pass(gate, variant, arc, loadFf);
      fit += share * byArc[at];
    }
    return fit;
  }

  /** The part of its input's pulses that takes an arc. */
  private shareOf(gate: number, { cell, states, inputOn }: Variant, arc: number): number {
    const { model, problem } = this.draft;
    const { circuit, statistics } = problem;
    const { state, pin } = model.tables.arcs[cell][arc];
    const net = circuit.pinNet[circuit.pinStart[gate] + inputOn[pin]];
    if (net < circuit.sourceCount) return 0;
    const paths = statistics.endpoints[statistics.stateStart[gate] + states[state]];
    return paths / model.pathWeight[2 * net + ((state >> pin) & 1)];
  }

  /** Sends an input's pulses through an arc. It returns their worth, or else adds `share` of them to `rates`. */
  private pass(
    gate: number,
    { cell, inputOn }: Variant,
    arc: number,
    loadFf: number,
    rates?: Float32Array,
    share = 0,
  ): number {
    const { model, problem } = this.draft;
    const { circuit } = problem;
    const { state, pin } = model.tables.arcs[cell][arc];
    const { pulses, fits, split } =
      this.arriving[circuit.pinNet[circuit.pinStart[gate] + inputOn[pin]] - circuit.sourceCount];
    const { load, fraction } = loadedWith(problem.pulses[cell], loadFf);
    const [{ transfers }, { captured }] = [problem.pulses[cell], model.worths[gate]];
    const [from, to, stages] = [
      (state >> pin) & 1,
      problem.cells[cell].truth[state],
      model.tables.stages[cell],
    ];
    let fit = 0;
    for (let i = from * split, end = from ? pulses.length : split; i < end; i++) {
      const pulse = pulses[i] - from * PULSES_PER_ARC;
      const light = 2 * ((arc * LOAD_COUNT + load) * PULSES_PER_ARC + pulse);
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
    const { model, problem, wiring } = this.draft;
    const variant = wiring.variants[gate];
    const loadFf = model.loadsFf[problem.circuit.sourceCount + gate];
    const { members, ends, kinds } = model.tables.strikesOf(variant.cell, loadFf);
    const [sites, first] = [model.tables.sites[variant.cell], problem.statistics.stateStart[gate]];
    for (let site = 0, at = 0; site < sites.length; site++) {
      const weight = model.stateWeight[first + variant.states[sites[site].state]];
      for (; at < ends[site]; at += MEMBER_COLUMNS)
        scatter(rates, kinds[site], members[at], members[at + 1], weight * members[at + 2]);
    }
    for (let arc = 0; arc < model.tables.arcs[variant.cell].length; arc++) {
      const share = this.shareOf(gate, variant, arc);
      if (share > 0) this.pass(gate, variant, arc, loadFf, rates, share);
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
    let [total, all, kept] = [0, 0, 0];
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
