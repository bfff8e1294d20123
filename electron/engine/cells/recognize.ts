/** Finds what a subcircuit is from its transistors: its rails, its pins' roles, its function and its sites. */
import { isDeepStrictEqual } from 'node:util';
import { range, sum } from '../arrays.ts';
import { UnsupportedCell } from '../formats/spice-cells.ts';
import {
  type Cell,
  type LogicCell,
  type Network,
  type SequentialCell,
  type Site,
  type Subcircuit,
  type Transistor,
} from './cell.ts';
import { type Level, settle, stagesToOutput } from './switch-level.ts';

export const MAX_CELL_INPUTS = 6;
const MAX_CELL_NODES = 56;
const SUPPLY_NAME = /^(vdd|vcc|vpwr|vpb|vnw|vbp|pwr)\w*!?$/i;
const GROUND_NAME = /^(0|(vss|gnd|vgnd|vnb|vpw|vbn|vee)\w*!?)$/i;

/** Throws `UnsupportedCell`, with the reason, for a cell that the analyses cannot use. */
export function recognizeCell(subcircuit: Subcircuit): Cell {
  const network = numberNodes(subcircuit);
  if (network.outputs.length === 0) return { kind: 'physical', name: network.name };
  if (network.inputs.length > MAX_CELL_INPUTS)
    throw new UnsupportedCell(`it has more than ${MAX_CELL_INPUTS} inputs`);
  const levels = range(1 << network.inputs.length).map((state) => settle(network, state));
  const outputLevels = levels.flatMap((own) => own.slice(0, network.outputs.length));
  if (outputLevels.includes('floating')) throw new UnsupportedCell('its output is tri-state');
  if (outputLevels.includes('unknown')) return sequentialCell(network, levels);
  if (network.outputs.length > 1) throw new UnsupportedCell(`it has ${network.outputs.length} outputs`);
  if (network.nodes.length > MAX_CELL_NODES)
    throw new UnsupportedCell(`it has more than ${MAX_CELL_NODES} nodes`);
  return logicCell(network, levels);
}

const roleIn = ({ pins }: Subcircuit, node: string): string | undefined =>
  pins.find((pin) => pin.name === node)?.role;

/** Whether a node is the supply (P), ground (G) or neither. */
export function railIn(subcircuit: Subcircuit, node: string): 'P' | 'G' | undefined {
  const { pins, transistors } = subcircuit;
  const isBulkOf = (node: string, polarity: string): boolean =>
    transistors.some(({ bulk, device }) => bulk === node && device.model.polarity === polarity);
  const role = roleIn(subcircuit, node);
  if (role === 'P' || role === 'G') return role;
  if (SUPPLY_NAME.test(node)) return 'P';
  if (GROUND_NAME.test(node)) return 'G';
  if (!pins.some((pin) => pin.name === node)) return undefined;
  if (isBulkOf(node, 'p')) return 'P';
  return isBulkOf(node, 'n') ? 'G' : undefined;
}

function numberNodes(subcircuit: Subcircuit): Network {
  const { name, pins, transistors } = subcircuit;
  const roleOf = (node: string): string | undefined => roleIn(subcircuit, node);
  const railOf = (node: string): string | undefined => railIn(subcircuit, node);
  if (transistors.some(({ bulk, device }) => railOf(bulk) !== (device.model.polarity === 'n' ? 'G' : 'P')))
    throw new UnsupportedCell('the bulk of a transistor is not on its rail');

  const onChannel = new Set(transistors.flatMap(({ drain, source }) => [drain, source]));
  const signals = pins.map((pin) => pin.name).filter((pin) => !railOf(pin));
  const passed = signals.find((pin) => roleOf(pin) === 'I' && onChannel.has(pin));
  if (passed !== undefined) throw new UnsupportedCell(`input ${passed} feeds a transistor's channel`);
  if (transistors.length === 0 && signals.some((pin) => roleOf(pin) === 'O'))
    throw new UnsupportedCell('it has an output but no transistors');
  const inputs = signals.filter((pin) => !onChannel.has(pin));
  const outputs = signals.filter((pin) => onChannel.has(pin));
  const used = new Set([...outputs, ...onChannel, ...transistors.map(({ gate }) => gate)]);
  const nodes = [...used].filter((node) => !railOf(node) && !inputs.includes(node));
  const numbered = [...nodes, ...inputs];
  const numberOf = (node: string): number =>
    railOf(node) ? numbered.length + Number(railOf(node) === 'P') : numbered.indexOf(node);

  const merged: Transistor<number>[] = [];
  for (const transistor of transistors) {
    const [drain, gate, source] = [transistor.drain, transistor.gate, transistor.source].map(numberOf);
    const { device, multiplier } = transistor;
    const twin = merged.find(
      (other) =>
        other.drain === drain &&
        other.gate === gate &&
        other.source === source &&
        isDeepStrictEqual(other.device, device),
    );
    if (twin) twin.multiplier += multiplier;
    else merged.push({ drain, gate, source, multiplier, device });
  }
  return { name, pins: pins.map((pin) => pin.name), inputs, outputs, nodes, transistors: merged };
}

function logicCell(network: Network, levels: Level[][]): LogicCell {
  const { nodes, transistors } = network;
  const isStageOutput = nodes.map((_, node) => node === 0 || transistors.some(({ gate }) => gate === node));
  const undriven = nodes.find(
    (_, node) => isStageOutput[node] && levels.some((own) => typeof own[node] !== 'number'),
  );
  if (undriven !== undefined) throw new UnsupportedCell(`node ${undriven} is not driven in every state`);
  const stages = stagesToOutput(network);
  const siteAt = (level: Level, node: number): Site[] => {
    if (typeof level !== 'number') return [];
    const junction = level === 1 ? 'n' : 'p';
    const areas = transistors
      .filter(({ device }) => device.model.polarity === junction)
      .map(
        ({ drain, source, multiplier, device }) =>
          multiplier *
          (Number(drain === node) * device.drainAreaUm2 + Number(source === node) * device.sourceAreaUm2),
      );
    const areaUm2 = sum(areas);
    return areaUm2 > 0
      ? [{ node, junction, areaUm2, stagesToOutput: Math.min(stages[node], nodes.length) }]
      : [];
  };
  const truth = levels.map(([output]) => (output === 1 ? 1 : 0));
  return { ...network, kind: 'logic', truth, sites: levels.map((own) => own.flatMap(siteAt)), isStageOutput };
}

/**
 * An asynchronous input settles an output by itself. The clock is the input that always changes which nodes
 * hold state, because it opens one loop and closes another.
 */
function sequentialCell(network: Network, levels: Level[][]): SequentialCell {
  const pins = range(network.inputs.length);
  const states = range(levels.length);
  const bit = (state: number, pin: number): number => (state >> pin) & 1;
  const settlesOutput = (state: number): boolean =>
    network.outputs.some((_, output) => levels[state][output] !== 'unknown');
  const opens = pins.map((pin) =>
    [0, 1].find((value) => states.every((state) => bit(state, pin) !== value || settlesOutput(state))),
  );
  // A latch's enable settles the output too, but to a value that the data decides.
  const isAsynchronous = pins.map((pin) => {
    const alone = states.filter((state) =>
      pins.every((other) => (bit(state, other) === opens[other]) === (other === pin)),
    );
    return opens[pin] !== undefined && new Set(alone.map((state) => levels[state][0])).size === 1;
  });
  const running = states.filter((state) =>
    pins.every((pin) => !isAsynchronous[pin] || bit(state, pin) !== opens[pin]),
  );
  const gates = [...new Set(network.transistors.map(({ gate }) => gate))].filter(
    (node) => node < network.nodes.length,
  );
  const holding = (state: number): string =>
    [0, ...gates].filter((node) => levels[state][node] === 'unknown').join();
  const clocks = pins.filter(
    (pin) => !isAsynchronous[pin] && running.every((state) => holding(state) !== holding(state ^ (1 << pin))),
  );
  if (clocks.length !== 1) throw new UnsupportedCell('it is neither static logic nor a flip-flop or latch');
  const dataInputs = network.inputs.filter((_, pin) => pin !== clocks[0] && !isAsynchronous[pin]);
  return {
    ...network,
    kind: 'sequential',
    dataInputs,
    clockInput: network.inputs[clocks[0]],
    isLatch: opens[clocks[0]] !== undefined,
  };
}
