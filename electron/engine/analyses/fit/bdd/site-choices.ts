/**
 * Says which site of a gate is struck, as a decision diagram. The gate's state, and so the vector, decides which
 * sites are exposed; further variables, which are 1 with the right probabilities, choose among them by area.
 */
import { sum } from '../../../base/index.ts';
import { cellOf, type Circuit, inputsOf } from '../../../model/circuit/circuit.ts';
import type { Site } from '../../../model/library/cell.ts';
import { type Diagram, type Diagrams, leaf } from '../../../simulate/bdd/diagrams.ts';
import { type Hit, sitesHit } from '../event-list.ts';
import type { CellStrike } from './pulse-table.ts';

export interface StrikeDiagram {
  /** Its leaves index `strikes`; 0 is no strike. */
  diagram: Diagram;
  strikes: (CellStrike | undefined)[];
  /** The most that any state exposes. A first gate is struck with the probability of its state's area over this. */
  areaUm2: number;
}

/** The variables count back from here. Below the logic's, a path meets only those of its own state. */
export const LAST_LEVEL = 1 << 30;

const areaOf = (sites: Site[]): number => sum(sites.map(({ areaUm2 }) => areaUm2));

/** Gives the mean area that a hit can fall on, taking the gate's inputs as independent. */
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

/** `restingOf` gives a net's fault-free diagram. Each new variable's probability of being 1 is added to `probabilities`. */
export function strikeDiagram(
  { circuit, diagrams }: { circuit: Circuit; diagrams: Diagrams },
  hit: Hit,
  restingOf: (net: number) => Diagram,
  probabilities: number[],
): StrikeDiagram {
  const byState = sitesHit(cellOf(circuit, hit.gate), hit);
  const mostUm2 = Math.max(...byState.map(areaOf));
  const strikes: StrikeDiagram['strikes'] = [undefined];
  let choices = byState.map((sites) => {
    let diagram = leaf(0);
    let passedUm2 = hit.isFirst ? mostUm2 - areaOf(sites) : 0;
    for (const { node, junction, areaUm2 } of sites) {
      const picked = leaf(strikes.push({ node, junction, chargeFc: hit.chargeFc }) - 1);
      diagram =
        passedUm2 > 0
          ? diagrams.node(
              LAST_LEVEL + 1 - probabilities.push(areaUm2 / (passedUm2 + areaUm2)),
              diagram,
              picked,
            )
          : picked;
      passedUm2 += areaUm2;
    }
    return diagram;
  });
  const only = (diagram: Diagram, net: number, value: number): Diagram =>
    diagrams.apply(diagram, restingOf(net), { both: (strike, is) => (is === value ? strike : 0) });
  for (const net of inputsOf(circuit, hit.gate))
    choices = choices.flatMap((low, i, all) =>
      i % 2 ? [] : diagrams.apply(only(low, net, 0), only(all[i + 1], net, 1), { both: Math.max }),
    );
  return { diagram: choices[0], strikes, areaUm2: mostUm2 };
}
