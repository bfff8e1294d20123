/**
 * Defect tolerance by failure matrices (Slimani, Ben Dhia and Naviner, 2015): the probability that an endpoint is
 * wrong, given one open or shorted transistor in a gate. How a cell's failure vector comes from its transistors, and
 * that reconvergent branches count as independent, are our own design. Transistors are ideal switches here, so a
 * defect that only slows a gate is not seen.
 */
import { defineTask, range, sum } from '../../../base/index.ts';
import {
  cellOf,
  type Circuit,
  gateCount,
  inputsOf,
  type LogicGraph,
  netCount,
} from '../../../model/circuit/circuit.ts';
import { groundOf, type LogicCell, supplyOf } from '../../../model/library/cell.ts';
import { withoutPullDown } from '../../../model/library/logic-cell.ts';
import { type Level, settle } from '../../../model/library/switch-level.ts';
import { probabilitiesOn, probabilityOfOne } from '../../../model/logic/logic-model.ts';

/** For each state, the shares of a cell's defects that give the wrong level, that leave the output floating, and that leave it in doubt. */
export interface DefectEffects {
  defectCount: number;
  wrong: number[];
  floating: number[];
  doubtful: number[];
}

/** Each transistor may be open, or shorted from drain to source. */
export function defectEffects(cell: LogicCell): DefectEffects {
  const { transistors } = withoutPullDown(cell);
  const outputs = transistors.flatMap((transistor, i) => {
    const gate = transistor.device.model.polarity === 'n' ? supplyOf(cell) : groundOf(cell);
    return [cell.transistors.toSpliced(i, 1), cell.transistors.with(i, { ...transistor, gate })].map((own) =>
      cell.truth.map((_, state) => settle({ ...cell, transistors: own }, state)[0]),
    );
  });
  const healthy = cell.truth.map((_, state) => settle(cell, state)[0]);
  const shareOf = (level: (state: number) => Level): number[] =>
    healthy.map((own, state) =>
      own === level(state)
        ? 0
        : outputs.filter((each) => each[state] === level(state)).length / outputs.length,
    );
  return {
    defectCount: outputs.length,
    wrong: shareOf((state) => (cell.truth[state] ? 0 : 1)),
    floating: shareOf(() => 'floating'),
    doubtful: shareOf(() => 'unknown'),
  };
}

/** Gives each state's probability of a wrong output. A floating output keeps the value of an earlier vector, and one in doubt is wrong half of the time. */
export const flipProbabilities = (
  { truth }: LogicCell,
  { wrong, floating, doubtful }: DefectEffects,
  one: number,
): number[] =>
  truth.map((value, state) => wrong[state] + floating[state] * (value ? 1 - one : one) + doubtful[state] / 2);

/** The probabilities that the output should be 0 and is 1, and that it should be 1 and is 0. */
export const failureVector = (truth: number[], flips: number[], inputProbabilities: number[]): number[] =>
  [0, 1].map((value) =>
    probabilityOfOne(
      flips.map((probability, state) => (truth[state] === value ? probability : 0)),
      inputProbabilities,
    ),
  );

/** Gives the probability that an error on the pin comes out, by the pin's right value and then by the output's. */
export const failureMatrix = (truth: number[], pin: number, inputProbabilities: number[]): number[][] =>
  [0, 1].map((from) =>
    [0, 1].map((to) =>
      probabilityOfOne(
        truth.map((value, state) => Number(value === to && truth[state ^ (1 << pin)] !== to)),
        inputProbabilities.with(pin, from),
      ),
    ),
  );

/** For each net and right value, the probability that an error there reaches an endpoint. Branches join as independent. */
export function errorReach(graph: LogicGraph, signals: ArrayLike<number>): Float64Array {
  const missed = new Float64Array(2 * netCount(graph)).fill(1);
  for (const net of graph.endpointNet) missed.fill(0, 2 * net, 2 * net + 2);
  for (const gate of range(gateCount(graph)).reverse()) {
    const output = graph.sourceCount + gate;
    const probabilities = probabilitiesOn(graph, gate, signals);
    for (const [pin, net] of inputsOf(graph, gate).entries())
      for (const [from, row] of failureMatrix(cellOf(graph, gate).truth, pin, probabilities).entries())
        missed[2 * net + from] *=
          1 - sum(row.map((probability, to) => probability * (1 - missed[2 * output + to])));
  }
  return missed.map((probability) => 1 - probability);
}

export interface DefectRates {
  defectCount: number;
  vector: number[];
  /** The probability that an endpoint is wrong, given a defect in the gate: by the matrices, and by simulated logic. */
  failure: number;
  simulated: number;
}

/** `reach` has, from `stateStart[g]`, the simulated probability of each state together with a flip's reaching an endpoint. */
function rateDefects({
  circuit,
  signals,
  stateStart,
  reach,
}: {
  circuit: Circuit;
  signals: Float64Array;
  stateStart: Int32Array;
  reach: Float32Array;
}): DefectRates[] {
  const effects = circuit.cells.map(defectEffects);
  const onward = errorReach(circuit, signals);
  return range(gateCount(circuit)).map((gate) => {
    const cell = cellOf(circuit, gate);
    const own = effects[circuit.gateCell[gate]];
    const net = circuit.sourceCount + gate;
    const flips = flipProbabilities(cell, own, signals[net]);
    const vector = failureVector(cell.truth, flips, probabilitiesOn(circuit, gate, signals));
    return {
      defectCount: own.defectCount,
      vector,
      failure: vector[0] * onward[2 * net] + vector[1] * onward[2 * net + 1],
      simulated: sum(flips.map((probability, state) => probability * reach[stateStart[gate] + state])),
    };
  });
}

/** A gate of several cells has the mean over all their defects, and the failure vector of the last cell, on its output. */
export function combinedRates(cells: DefectRates[]): DefectRates {
  const defectCount = sum(cells.map((cell) => cell.defectCount));
  const meanOf = (key: 'failure' | 'simulated'): number =>
    sum(cells.map((cell) => cell[key] * cell.defectCount)) / defectCount;
  return {
    defectCount,
    vector: cells[cells.length - 1].vector,
    failure: meanOf('failure'),
    simulated: meanOf('simulated'),
  };
}

export const rateDefectsTask = defineTask('rateDefects', rateDefects);
