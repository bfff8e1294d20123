/**
 * Carries the four values of Fazeli et al. (2011), which are 0, 1, 0e and 1e, through the gates as timed lists of
 * probabilities. A value is a pair of the correct bit and the actual one, so one rule serves every cell. A gate's
 * inputs are taken as independent, so the result is approximate after reconvergence.
 */
import { cellOf, inputsOf, type LogicGraph, walkFanOut } from '../../../model/logic/logic-graph.ts';
import { attenuatedPs, type Flip, type GateDelays } from './gate-delays.ts';

/** From each time until the next, the probabilities of 0e (which should be 1) and of 1e. The last are both 0. */
export interface ErrorWave {
  timesPs: number[];
  wrongZero: number[];
  wrongOne: number[];
  /** The probability that the correct value is 1. */
  one: number;
}

export interface Pass {
  /** The probability that the struck gates have the given correct values. The waves hold under that condition. */
  probability: number;
  waves: Map<number, ErrorWave>;
}

/** A smaller probability of error is taken as none. */
const NEGLIGIBLE = 1e-5;

/** One pass is for one correct value of each struck gate, which keeps a pulse that meets itself consistent. */
export function propagate(
  graph: LogicGraph,
  delays: GateDelays,
  signalProbabilities: ArrayLike<number>,
  flips: (Flip & { value: number })[],
): Pass {
  const pass: Pass = { probability: 1, waves: new Map() };
  walkFanOut(
    graph,
    flips.map(({ gate }) => graph.sourceCount + gate),
    (net) => {
      const gate = net - graph.sourceCount;
      const inputs = Array.from(
        inputsOf(graph, gate),
        (each) => pass.waves.get(each) ?? quiet(signalProbabilities[each]),
      );
      let wave = inputs.some(({ timesPs }) => timesPs.length > 0)
        ? delayed(delays, gate, throughGate(cellOf(graph, gate).truth, inputs))
        : quiet(signalProbabilities[net]);
      const flip = flips.find((each) => each.gate === gate);
      if (flip) {
        const probability = flip.value ? wave.one : 1 - wave.one;
        pass.probability *= probability;
        wave = flipped(wave, flip, probability);
      }
      if (wave.timesPs.length > 0 && pass.probability > 0) pass.waves.set(net, wave);
      return pass.waves.has(net);
    },
  );
  return pass;
}

const quiet = (one: number): ErrorWave => ({ timesPs: [], wrongZero: [], wrongOne: [], one });

/** Leaves out an entry that changes nothing. */
function append(wave: ErrorWave, timePs: number, wrongZero: number, wrongOne: number): void {
  const isError = wrongZero + wrongOne >= NEGLIGIBLE;
  const [zero, one] = isError ? [wrongZero, wrongOne] : [0, 0];
  if (zero === (wave.wrongZero.at(-1) ?? 0) && one === (wave.wrongOne.at(-1) ?? 0)) return;
  wave.timesPs.push(timePs);
  wave.wrongZero.push(zero);
  wave.wrongOne.push(one);
}

export function throughGate(truth: number[], inputs: ErrorWave[]): ErrorWave {
  const next = inputs.map(() => 0);
  // By the correct bit, plus twice the actual one.
  const output = [0, 0, 0, 0];
  const spread = (pin: number, correct: number, actual: number, probability: number): void => {
    if (probability <= 0) return;
    if (pin === inputs.length) {
      output[truth[correct] + 2 * truth[actual]] += probability;
      return;
    }
    const { wrongZero, wrongOne, one } = inputs[pin];
    const bit = 1 << pin;
    const at = next[pin] - 1;
    const [zeroE, oneE] = at < 0 ? [0, 0] : [wrongZero[at], wrongOne[at]];
    spread(pin + 1, correct, actual, probability * (1 - one - oneE));
    spread(pin + 1, correct | bit, actual | bit, probability * (one - zeroE));
    spread(pin + 1, correct | bit, actual, probability * zeroE);
    spread(pin + 1, correct, actual | bit, probability * oneE);
  };
  spread(0, 0, 0, 1);
  const wave = quiet(output[3]);
  for (;;) {
    const timePs = inputs.reduce(
      (first, { timesPs }, pin) => Math.min(first, timesPs.at(next[pin]) ?? first),
      Infinity,
    );
    if (timePs === Infinity) return wave;
    for (const [pin, { timesPs }] of inputs.entries()) if (timesPs.at(next[pin]) === timePs) next[pin]++;
    output.fill(0);
    spread(0, 0, 0, 1);
    append(wave, timePs, output[1], output[2]);
  }
}

/** Each stretch in which there may be an error is attenuated as one pulse. */
function delayed(
  delays: GateDelays,
  gate: number,
  { timesPs, wrongZero, wrongOne, one }: ErrorWave,
): ErrorWave {
  const wave = quiet(one);
  const delayPs = delays.delayPs[gate];
  for (let first = 0, last = 0; first < timesPs.length; first = ++last) {
    while (wrongZero[last] + wrongOne[last] > 0) last++;
    const endPs = timesPs[first] + attenuatedPs(delays, gate, timesPs[last] - timesPs[first]);
    for (let at = first; timesPs[at] < endPs; at++)
      append(wave, timesPs[at] + delayPs, wrongZero[at], wrongOne[at]);
    append(wave, endPs + delayPs, 0, 0);
  }
  return wave;
}

/**
 * A strike's current has one direction, so the gate is wrong during its own pulse whatever reaches it.
 * `probability` is that of its correct value.
 */
function flipped(
  arriving: ErrorWave,
  { widthPs, value }: Flip & { value: number },
  probability: number,
): ErrorWave {
  const wave = quiet(value);
  const errors = value ? arriving.wrongZero : arriving.wrongOne;
  for (const timePs of [...new Set([0, widthPs, ...arriving.timesPs])].sort((a, b) => a - b)) {
    const at = arriving.timesPs.findLastIndex((each) => each <= timePs);
    const error = at < 0 ? 0 : Math.min(1, errors[at] / probability);
    const wrong = timePs < widthPs ? 1 : error;
    append(wave, timePs, value * wrong, (1 - value) * wrong);
  }
  return wave;
}
