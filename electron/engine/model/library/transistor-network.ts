/**
 * Turns a subcircuit into a transistor network: finds its rails and the directions of its pins, and numbers its
 * nodes. Stated roles come first, then the usual names, then the wiring. The rules are our own. A cell whose bulks
 * are not on its rails is not supported.
 */
import { isDeepStrictEqual } from 'node:util';
import { type Subcircuit, type Transistor, type TransistorNetwork, UnsupportedCell } from './cell.ts';

const SUPPLY_NAME = /^(vdd|vcc|vpwr|vpb|vnw|vbp|pwr)\w*!?$/i;
const GROUND_NAME = /^(0|(vss|gnd|vgnd|vnb|vpw|vbn|vee)\w*!?)$/i;
const OUTPUT_NAME = /^([yzxqo]n?|out\w*)$/i;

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

export function transistorNetworkOf(subcircuit: Subcircuit): TransistorNetwork {
  const { name, pins, transistors } = subcircuit;
  const railOf = (node: string): string | undefined => railIn(subcircuit, node);
  if (transistors.some(({ bulk, device }) => railOf(bulk) !== (device.model.polarity === 'n' ? 'G' : 'P')))
    throw new UnsupportedCell('the bulk of a transistor is not on its rail');

  const onChannel = new Set(transistors.flatMap(({ drain, source }) => [drain, source]));
  const signals = pins.filter((pin) => !railOf(pin.name) && pin.tiedTo === undefined).map((pin) => pin.name);
  if (transistors.length === 0 && signals.some((pin) => roleIn(subcircuit, pin) === 'O'))
    throw new UnsupportedCell('it has an output but no transistors');
  const powered = new Set([...onChannel].filter(railOf));
  for (const node of powered) {
    if (signals.includes(node)) continue;
    for (const { drain, source } of transistors)
      if (drain === node || source === node) powered.add(drain).add(source);
  }
  // With no stated direction, a pin that no rail can drive is the input of a pass gate, unless its name says otherwise.
  const isOutput = (pin: string): boolean => {
    const role = roleIn(subcircuit, pin);
    return onChannel.has(pin) && role !== 'I' && (role === 'O' || powered.has(pin) || OUTPUT_NAME.test(pin));
  };
  const ports = {
    name,
    pins: pins.map((pin) => pin.name),
    inputs: signals.filter((pin) => !isOutput(pin)),
    outputs: signals.filter(isOutput),
  };
  return numbered(ports, transistors, railOf);
}

/** Numbers the nodes as `TransistorNetwork` describes. Transistors that are alike and stand in parallel become one. */
export function numbered(
  { name, pins, inputs, outputs }: Omit<TransistorNetwork, 'nodes' | 'transistors'>,
  transistors: Transistor<string>[],
  railOf: (node: string) => string | undefined,
): TransistorNetwork {
  const onChannel = transistors.flatMap(({ drain, source }) => [drain, source]);
  const used = new Set([...outputs, ...onChannel, ...transistors.map(({ gate }) => gate)]);
  const nodes = [...used].filter((node) => !railOf(node) && !inputs.includes(node));
  const all = [...nodes, ...inputs];
  const numberOf = (node: string): number =>
    railOf(node) ? all.length + Number(railOf(node) === 'P') : all.indexOf(node);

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
  return { name, pins, inputs, outputs, nodes, transistors: merged };
}

/** No node of a file can have a space in its name. */
const RAIL_NAMES = ['the ground', 'the supply'];

export const railByName = (node: string): string | undefined => ['G', 'P'][RAIL_NAMES.indexOf(node)];

/** The inverse of `numbered`, with `railByName`. `names` are for the own nodes and then the inputs. */
export function named(
  { transistors, nodes, inputs }: TransistorNetwork,
  names: string[] = [...nodes, ...inputs],
): Transistor<string>[] {
  const all = [...names, ...RAIL_NAMES];
  return transistors.map((each) => ({
    ...each,
    drain: all[each.drain],
    gate: all[each.gate],
    source: all[each.source],
  }));
}
