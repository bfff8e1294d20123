/**
 * A solution of the hardening problem: one option for each decision, with the area, the timing and the FIT that follow.
 * These are brought up to date incrementally, and any step can be undone. It knows no budgets and chooses nothing.
 */
import type { Estimate } from '../../api/hardening.ts';
import { sum } from '../base/index.ts';
import { gateCount, inputsOf } from '../model/circuit/circuit.ts';
import { Timer } from '../simulate/timing/timer.ts';
import { FitModel } from './fit-model.ts';
import type { Problem, RegisterDecision, Step, Variant } from './problem.ts';
import { initialWiring, type Wiring } from './wiring.ts';

export class Solution {
  readonly problem: Problem;
  readonly wiring: Wiring;
  /** One for each of the problem's sets of tables, the simulated ones first. */
  readonly timers: Timer[];
  readonly model: FitModel;
  /** For each decision, its option. The gates come first; the next two say where the others begin. */
  readonly choices: Int32Array;
  readonly firstFilter: number;
  readonly firstRegister: number;
  /** The steps that led here. Every prefix gives a netlist that the search has been through. */
  readonly steps: Step[] = [];
  area: number;
  /** For each step, the option that it replaced. */
  private readonly replaced: number[] = [];

  constructor(problem: Problem) {
    const wiring = initialWiring(problem);
    this.wiring = wiring;
    this.problem = problem;
    this.firstFilter = gateCount(problem.circuit);
    this.firstRegister = this.firstFilter + problem.filterNets.length;
    this.choices = new Int32Array(this.firstRegister + problem.registers.length);
    this.timers = problem.timings.map((tables) => new Timer(problem.circuit, problem.ends, tables, wiring));
    this.model = new FitModel(problem, wiring, this.timers[0].loadsFf);
    for (const register of problem.registers) this.setRegister(register, 0);
    this.area =
      problem.otherArea +
      sum(wiring.variants.map(({ area }, gate) => (wiring.isDormant[gate] ? 0 : area))) +
      sum(problem.registers.map(({ options }) => options[0].area));
  }

  /** The gates that its timers have timed, as a measure of effort. */
  get timingWork(): number {
    return sum(this.timers.map(({ counts }) => counts.gates));
  }

  variantsOf(gate: number): Variant[] {
    return this.problem.variants[this.problem.circuit.gateCell[gate]];
  }

  isFree(gate: number): boolean {
    return this.problem.isFree[gate] === 1 && !this.wiring.isDormant[gate];
  }

  /** A smaller cell must have tables for the gate's load; Liberty's end at the most that a cell may drive. */
  isStrongEnough(gate: number, option: number): boolean {
    const { cell, area } = this.variantsOf(gate)[option];
    const net = this.problem.circuit.sourceCount + gate;
    return (
      area >= this.wiring.variants[gate].area ||
      this.timers.every(({ tables, loadsFf }) => loadsFf[net] <= Math.max(...tables.cells[cell].loadsFf))
    );
  }

  addedArea(decision: number, option: number): number {
    if (decision < this.firstFilter)
      return this.variantsOf(decision)[option].area - this.wiring.variants[decision].area;
    if (decision < this.firstRegister) return 0;
    const { options, voterGates } = this.problem.registers[decision - this.firstRegister];
    const voters = sum(voterGates.map((gate) => this.wiring.variants[gate].area));
    const areaOf = (i: number): number => options[i].area + (options[i].isTripled ? voters : 0);
    return areaOf(option) - areaOf(this.choices[decision]);
  }

  set(decision: number, option: number): void {
    this.steps.push([decision, option]);
    this.replaced.push(this.choices[decision]);
    this.apply(decision, option);
  }

  /** Takes back all but the first `count` steps. */
  undoTo(count: number): void {
    const replaced = this.replaced.splice(count).reverse();
    for (const [i, [decision]] of this.steps.splice(count).reverse().entries())
      this.apply(decision, replaced[i]);
  }

  fit(): number {
    const { registers, otherFit } = this.problem;
    const own = registers.map(({ options }, i) => options[this.choices[this.firstRegister + i]].fit);
    return this.model.fit() + otherFit + sum(own);
  }

  estimate(): Estimate {
    return { fit: this.fit(), area: this.area, ...this.timers[0].worst() };
  }

  private apply(decision: number, option: number): void {
    const { problem, wiring, model } = this;
    if (!wiring.isDormant[decision]) this.area += this.addedArea(decision, option);
    const replaced = this.choices[decision];
    this.choices[decision] = option;
    if (decision < this.firstFilter) {
      wiring.variants[decision] = this.variantsOf(decision)[option];
      for (const timer of this.timers) timer.rewire(decision);
      model.pass.invalidate(problem.circuit.sourceCount + decision);
      for (const net of inputsOf(problem.circuit, decision)) model.pass.invalidate(net);
    } else if (decision < this.firstRegister) {
      const net = problem.filterNets[decision - this.firstFilter];
      wiring.filters[net] = problem.filters[option - 1];
      model.pass.invalidate(net);
    } else this.setRegister(problem.registers[decision - this.firstRegister], option, replaced);
  }

  private setRegister(
    { inputs, outputs, voterGates, options }: RegisterDecision,
    option: number,
    replaced?: number,
  ): void {
    const { wiring } = this;
    const { isTripled, loadsFf, launch } = options[option];
    const before = replaced === undefined ? undefined : options[replaced];
    for (const gate of voterGates) wiring.isDormant[gate] = Number(!isTripled);
    for (const net of outputs) wiring.launches[net] = isTripled ? undefined : launch;
    for (const [pin, net] of inputs.entries())
      wiring.fixedFf[net] += loadsFf[pin] - (before?.loadsFf[pin] ?? 0);
    for (const net of [...inputs, ...outputs]) {
      for (const timer of this.timers) timer.reload(net);
      this.model.pass.invalidate(net);
    }
  }
}
