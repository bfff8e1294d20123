/** Which site of a gate is struck, as a diagram over the vector and over variables of its own. */
import { sum } from '../../../base/arrays.ts';
import { cellOf, type Circuit, inputsOf } from '../../../model/circuit/circuit.ts';
import type { Site } from '../../../model/library/cell.ts';
import { type Diagram, type Diagrams, leaf } from '../../../simulate/bdd/diagrams.ts';
import { type Hit, sitesHit } from '../event-list.ts';
import type { CellStrike } from './pulse-table.ts';

export interface SiteChoice {
  /** Its leaves index `strikes`; 0 is no strike. */
  diagram: Diagram;
  strikes: (CellStrike | undefined)[];
  /** The most that any state exposes. A first gate is struck with the probability of its state's area over this. */
  areaUm2: number;
}

/** The variables count back from here. Below the logic's, a path meets only those of its own state. */
export const LAST_LEVEL = 1 << 30;

const areaOf = (sites: Site[]): number => sum(sites.map(({ areaUm2 }) => areaUm2));

/** Taking the gate's inputs as independent. */
export function meanAreaUm2(circuit: Circuit, hit: Hit, signalProbabilities: Float64Array): number {
  const probabilityOf = (state: number): number =>
    inputsOf(circuit, hit.gate).reduce(
      (probability, net, pin) =>
        probability * ((state >> pin) & 1 ? signalProbabilities[net] : 1 - signalProbabilities[net]),
      1,
    );
  return sum(
    sitesHit(cellOf(circuit, hit.gate), hit).map((sites, state) => probabilityOf(state) * areaOf(sites)),
  );
}

export class SiteChoices {
  /** Of each variable being 1. */
  readonly probabilities: number[] = [];
  private readonly diagrams: Diagrams;
  private readonly circuit: Circuit;
  private readonly restingOf: (net: number) => Diagram;

  constructor(diagrams: Diagrams, circuit: Circuit, restingOf: (net: number) => Diagram) {
    this.diagrams = diagrams;
    this.circuit = circuit;
    this.restingOf = restingOf;
  }

  of(hit: Hit): SiteChoice {
    const { circuit, diagrams } = this;
    const byState = sitesHit(cellOf(circuit, hit.gate), hit);
    const mostUm2 = Math.max(...byState.map(areaOf));
    const strikes: SiteChoice['strikes'] = [undefined];
    let choices = byState.map((sites) => {
      let diagram = leaf(0);
      let passedUm2 = hit.isFirst ? mostUm2 - areaOf(sites) : 0;
      for (const { node, junction, areaUm2 } of sites) {
        const picked = leaf(strikes.push({ node, junction, chargeFc: hit.chargeFc }) - 1);
        diagram =
          passedUm2 > 0
            ? diagrams.node(
                LAST_LEVEL + 1 - this.probabilities.push(areaUm2 / (passedUm2 + areaUm2)),
                diagram,
                picked,
              )
            : picked;
        passedUm2 += areaUm2;
      }
      return diagram;
    });
    const only = (diagram: Diagram, net: number, value: number): Diagram =>
      diagrams.apply(diagram, this.restingOf(net), { both: (strike, is) => (is === value ? strike : 0) });
    for (const net of inputsOf(circuit, hit.gate))
      choices = choices.flatMap((low, i, all) =>
        i % 2 ? [] : diagrams.apply(only(low, net, 0), only(all[i + 1], net, 1), { both: Math.max }),
      );
    return { diagram: choices[0], strikes, areaUm2: mostUm2 };
  }
}
