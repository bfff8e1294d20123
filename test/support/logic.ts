/** Models for the logic-level methods, and answers by brute force that share no code with them. */
import fc from 'fast-check';
import { DEFAULT_TUNING } from '../../electron/api/logic.ts';
import { MASKING_METHODS } from '../../electron/engine/analyses/logic-level/masking/methods.ts';
import { SIGNAL_METHODS } from '../../electron/engine/analyses/logic-level/signals/methods.ts';
import { range, sum } from '../../electron/engine/base/arrays.ts';
import { bindNetlist } from '../../electron/engine/model/circuit/bind.ts';
import { gateFunction, GraphBuilder } from '../../electron/engine/model/logic/logic-graph.ts';
import { logicModelOf, sitesIn } from '../../electron/engine/model/logic/logic-model.ts';
import { allVectors, bound, evaluate, PTM45, readNetlistFile } from './circuits.ts';

export const OPTIONS = {
  ...DEFAULT_TUNING,
  seed: 1,
  window: { clockPs: 1000, setupPs: 20, holdPs: 10, captureRule: 'overlap' },
};

function named(design, stated) {
  const sites = sitesIn(design, PTM45);
  const { model, netOf } = logicModelOf(design.circuit, sites);
  const net = (name) => netOf[design.netNames.indexOf(name)];
  for (const [name, probability] of Object.entries(stated)) model.probabilities[net(name)] = probability;
  return {
    model,
    net,
    gate: (name) => net(name) - model.graph.sourceCount,
    site: (name) => sites.findIndex((each) => each.name === name),
  };
}

/** `gates` are lines of .bench, with spaces between them. What no gate drives is an input. */
export function benchText(outputs, gates) {
  const lines = gates.trim().split(/\s+/);
  const driven = lines.map((line) => line.split('=')[0]);
  const inputs = new Set(
    lines.flatMap((line) => /\((.*)\)/.exec(line)[1].split(',')).filter((name) => !driven.includes(name)),
  );
  return [
    ...Array.from(inputs, (name) => `INPUT(${name})`),
    ...outputs.split(' ').map((name) => `OUTPUT(${name})`),
    ...lines,
  ].join('\n');
}

export const small = (outputs, gates, probabilities = {}) =>
  named(bound('small.bench', benchText(outputs, gates)), probabilities);
export const fromFile = (file) => named(bindNetlist(readNetlistFile(file), PTM45), {});

export const signalsBy = (method, model, options = {}) =>
  SIGNAL_METHODS[method](model, { ...OPTIONS, ...options }).probabilities;

export function maskingBy(method, model, options = {}, delaysPs = new Map()) {
  const own = MASKING_METHODS[method];
  const signals = own.signals && signalsBy(options.signals ?? own.signals, model);
  return own.run({
    model,
    options: { ...OPTIONS, ...options },
    signals,
    delaysPs,
    share: 0,
    shareCount: 1,
  });
}

/** The mean of a list of numbers over all vectors. */
export function meanOverVectors({ graph, probabilities }, valuesOf) {
  const rows = allVectors(graph.bitCount).map((vector) => {
    const weight = [...vector].reduce(
      (own, value, bit) => own * (value === '1' ? probabilities[2 + bit] : 1 - probabilities[2 + bit]),
      1,
    );
    return valuesOf(vector).map((value) => weight * value);
  });
  return rows[0].map((_, i) => sum(rows.map((row) => row[i])));
}

export const enumeratedSignals = (model) => meanOverVectors(model, (vector) => evaluate(model.graph, vector));

export const enumeratedMasking = (model) =>
  meanOverVectors(model, (vector) => {
    const { graph, sites } = model;
    const right = evaluate(graph, vector);
    return sites.map((gate) => {
      const wrong = evaluate(graph, vector, gate);
      return graph.endpointNet.some((net) => wrong[net] !== right[net]);
    });
  });

const FUNCTIONS = [
  '10',
  '01',
  '0001',
  '1110',
  '0111',
  '1000',
  '0110',
  '1001',
  '0010',
  '11111110',
  '11100000',
  '01101001',
  '00110101',
  '00010111',
  '1110111011100000',
];

function modelFrom(probabilities, gates, endpoints) {
  const builder = new GraphBuilder(probabilities.length);
  for (const { cell, inputs } of gates) builder.add(cell, inputs);
  return {
    graph: builder.finish(endpoints),
    probabilities: Float64Array.from([0, 1, ...probabilities]),
    sites: range(gates.length),
    vectors: { probabilities: Float32Array.from(probabilities) },
  };
}

const choices = fc.record({
  gates: fc.array(
    fc.tuple(fc.constantFrom(...FUNCTIONS), fc.array(fc.nat(999), { minLength: 4, maxLength: 4 })),
    { minLength: 1, maxLength: 10, size: 'max' },
  ),
  probabilities: fc.array(fc.constantFrom(0.5, 0.5, 0.125, 0.75, 0.9375), { minLength: 9, maxLength: 9 }),
});
const cellFor = (text) => gateFunction([...text].map(Number));

/** Five inputs, any fan-out, and multiplexers and majority gates among the others. */
export const anyModel = choices.map(({ gates, probabilities }) =>
  modelFrom(
    probabilities.slice(0, 5),
    gates.map(([text, picks], gate) => ({
      cell: cellFor(text),
      inputs: range(Math.log2(text.length)).map((pin) => 2 + (picks[pin] % (5 + gate))),
    })),
    [6 + gates.length, 7 + (gates[0][1][3] % gates.length)],
  ),
);

/** No net is read twice, and every root is an endpoint. */
export const fanOutFreeModel = choices.map(({ gates, probabilities }) => {
  const unread = range(probabilities.length).map((bit) => 2 + bit);
  const made = [];
  for (const [text, picks] of gates) {
    const pins = range(Math.log2(text.length));
    if (pins.length > unread.length) continue;
    made.push({
      cell: cellFor(text),
      inputs: pins.map((pin) => unread.splice(picks[pin] % unread.length, 1)[0]),
    });
    unread.push(1 + probabilities.length + made.length);
  }
  return modelFrom(probabilities, made, unread);
});

export const forAll = (models, check, numRuns = 60) =>
  fc.assert(
    fc.property(models, (model) => void check(model)),
    { numRuns, seed: 7 },
  );

export const worstOff = (found, expected) =>
  Math.max(0, ...expected.map((value, i) => Math.abs(found[i] - value)));
