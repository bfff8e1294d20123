/** Translates between the optimiser's numbered steps and the named changes that users see. */
import type { Change } from '../../api/changes.ts';
import type { Design } from '../model/circuit/circuit.ts';
import type { Problem, Step } from './problem.ts';

export class Naming {
  private readonly problem: Problem;
  private readonly design: Design;
  /** By net, the names of its endpoints. */
  private readonly endpoints: Map<number, string[]>;
  private readonly decisions: Map<string, number>;

  constructor(problem: Problem, design: Design) {
    const { circuit, endpoints, gateNames } = design;
    this.problem = problem;
    this.design = design;
    this.endpoints = Map.groupBy(
      endpoints.map(({ name }) => name),
      (_, i) => circuit.endpointNet[i],
    );
    const keys = [
      ...gateNames.map((name) => [`gate ${name}`]),
      ...problem.filterNets.map((net) => (this.endpoints.get(net) ?? []).map((name) => `filter ${name}`)),
      ...problem.registers.map(({ name }) => [`register ${name}`]),
    ];
    this.decisions = new Map(keys.flatMap((own, decision) => own.map((key) => [key, decision] as const)));
  }

  decisionOf(kind: Change['kind'], name: string): number | undefined {
    return this.decisions.get(`${kind} ${name}`);
  }

  /** The changes of the netlist that the steps lead to. Only a decision's last step counts. */
  changesAfter(steps: Step[]): Change[] {
    return [...new Map(steps)].filter(([, option]) => option > 0).flatMap((step) => this.changesOf(step));
  }

  changesOf([decision, option]: Step): Change[] {
    const { circuit, cells, variants, filterNets, filters, registers } = this.problem;
    const { gateNames } = this.design;
    if (decision < gateNames.length) {
      const from = cells[circuit.gateCell[decision]];
      const { cell, inputOn } = variants[circuit.gateCell[decision]][option];
      const moved = cells[cell].inputs
        .map((pin, i) => [pin, from.inputs[inputOn[i]]] as const)
        .filter(([pin, old]) => pin !== old);
      const pins = moved.length > 0 ? { pins: Object.fromEntries(moved) } : {};
      return [{ kind: 'gate', name: gateNames[decision], from: from.name, to: cells[cell].name, ...pins }];
    }
    const place = decision - gateNames.length;
    if (place < filterNets.length)
      return (this.endpoints.get(filterNets[place]) ?? []).map((name) => ({
        kind: 'filter',
        name,
        ...filters[option - 1],
      }));
    const { name, options } = registers[place - filterNets.length];
    const { cell, isTripled } = options[option];
    return [{ kind: 'register', name, from: options[0].cell, to: cell, isTripled }];
  }

  /** Returns undefined for a change that is not among the options. */
  stepOf(change: Change): Step | undefined {
    const { circuit, variants, filters, filterNets, registers } = this.problem;
    const decision = this.decisionOf(change.kind, change.name);
    if (decision === undefined) return undefined;
    const count =
      change.kind === 'gate'
        ? variants[circuit.gateCell[decision]].length
        : change.kind === 'filter'
          ? filters.length + 1
          : registers[decision - circuit.gateCell.length - filterNets.length].options.length;
    for (let option = 1; option < count; option++)
      if (optionKey(this.changesOf([decision, option])[0]) === optionKey(change)) return [decision, option];
    return undefined;
  }
}

/** Two changes of one part have the same key if they have the same effect. */
const optionKey = (change: Change): string =>
  JSON.stringify(
    change.kind === 'filter'
      ? [change.widthPs, change.delayPs]
      : [change.from, change.to, change.kind === 'gate' ? (change.pins ?? {}) : change.isTripled],
  );
