/**
 * Flattens a SPICE subcircuit to transistors whose sizes and model cards are plain numbers. It evaluates
 * parameters, and picks the bin of a binned model as ngspice does. Small resistors become wires, capacitors and
 * diodes are left out, and a cell with any other element is not supported.
 */
import { getOrInsert, InputError, LIMITS, pastLimit, quoted } from '../../base/index.ts';
import { type Device, type ModelCard, type Subcircuit, UnsupportedCell } from '../../model/library/cell.ts';
import { evaluate, ExpressionError, type Lookup } from './expression.ts';
import type { SpiceBlock, SpiceFiles, SpiceStatement, SubcircuitText } from './spice.ts';

export interface FlattenOptions {
  /** Values that replace the subcircuit's own parameters. */
  parameters?: Record<string, number>;
  /** Cards that the simulator already has, by the lower-case name that the cells use. */
  builtInModels?: Map<string, ModelCard>;
  /** Collects the model names that the transistors use. */
  devices?: Set<string>;
  /** For a lower-case model name that the cells use, the name of its card or wrapper. */
  deviceMap?: Map<string, string>;
  /** Collects the cells that had resistors, capacitors or diodes. */
  simplified?: Set<string>;
}

interface SubcircuitUse {
  text: SubcircuitText;
  lookup: Lookup;
  nodeOf: (name: string) => string;
  prefix: string;
  multiplier: number;
  parents: SubcircuitText[];
}

/** Instance parameters, other than sizes, that change how a BSIM transistor behaves. */
const KEPT_PARAMETERS = ['nf', 'nrd', 'nrs', 'sa', 'sb', 'sd', 'delvto'];

/** Below this, a resistor is a wire or a tie. */
const MAX_WIRE_OHMS = 1000;
const PASSIVE_WRAPPER = /(?:^|_)(res|short|diode|cap)(?:_|$)/i;
/** Compact models that the simulator could run only as a plug-in, by their level. */
const PLUG_IN_LEVELS: Partial<Record<string, string>> = {
  69: 'PSP',
  70: 'BSIM-SOI',
  72: 'BSIM-CMG',
  77: 'BSIM-BULK',
  78: 'BSIM-IMG',
};

export function flattenSubcircuit(
  files: SpiceFiles,
  text: SubcircuitText,
  options: FlattenOptions = {},
): Subcircuit {
  const globals = lookupIn(files, new Map(), () => undefined);
  const scale = files.scale === undefined ? 1 : valueOf(files.scale, globals, text);
  const spellings = new Map(text.pins.map((pin) => [pin.toLowerCase(), pin]));
  const firstSpelling = (name: string): string => getOrInsert(spellings, name.toLowerCase(), () => name);
  const lookup = lookupIn(text, new Map(Object.entries(options.parameters ?? {})), globals);
  const scopes: SubcircuitUse[] = [
    { text, lookup, nodeOf: firstSpelling, prefix: '', multiplier: 1, parents: [] },
  ];
  const transistors: Subcircuit['transistors'] = [];
  const wires: string[][] = [];
  const mapped = (device: string): string => options.deviceMap?.get(device.toLowerCase()) ?? device;

  for (const scope of scopes) {
    if (scopes.length + transistors.length > 2 * LIMITS.cellTransistors)
      throw new UnsupportedCell(pastLimit('it has', LIMITS.cellTransistors, 'transistors'));
    for (const element of scope.text.elements) {
      const [name = '', ...fields] = element.words.filter((word) => !/^(params?:|\/)$/i.test(word));
      const type = mapped(fields.at(-1) ?? '');
      const inner = files.subcircuits.get(type.toLowerCase());
      const passive = /^x/i.test(name)
        ? inner
          ? undefined
          : PASSIVE_WRAPPER.exec(type)?.[1]
        : /^[rcd]/i.exec(name)?.[0];
      // One kit wraps its transistors where the cells expect plain ones, and another does the reverse.
      const hasCard = [scope.text, files].some(({ models }) => models.has(type.toLowerCase()));
      const isTransistor = /^m/i.test(name) ? hasCard || !inner : /^x/i.test(name) && hasCard && !inner;
      const number = (key: string): number | undefined => {
        const written = element.values.get(key);
        return written === undefined ? undefined : valueOf(written, scope.lookup, element);
      };
      const multiplier = scope.multiplier * (number('m') ?? 1);
      if (multiplier <= 0) throw new InputError(`${quoted(name)} needs a positive M`, element.place);
      if (passive !== undefined) {
        options.simplified?.add(text.name);
        if (!/^[rs]/i.test(passive)) continue;
        const ohms =
          /^[\d.]/.test(fields.at(2) ?? '') && /^r/i.test(name)
            ? valueOf(fields[2], scope.lookup, element)
            : 0;
        if (ohms >= MAX_WIRE_OHMS || fields.length < 2)
          throw new UnsupportedCell(`${quoted(name)} is a resistor, and no wire`);
        wires.push(fields.slice(0, 2).map(scope.nodeOf));
      } else if (isTransistor) {
        if (fields.length < 5)
          throw new InputError(`syntax error: ${quoted(name)} needs four nodes and a model`, element.place);
        const [drain, gate, source, bulk] = fields.slice(0, 4).map(scope.nodeOf);
        options.devices?.add(fields[4]);
        const size = readSize(number, scale, element);
        const model =
          options.builtInModels?.get(fields[4].toLowerCase()) ??
          resolveModel(mapped(fields[4]), size, scope, files);
        transistors.push({ drain, gate, source, bulk, multiplier, device: { model, ...size } });
      } else if (/^[mx]/i.test(name)) {
        fields.pop();
        if (!inner) throw new UnsupportedCell(`it uses ${quoted(type)}, which no file defines`);
        const parents = [...scope.parents, scope.text];
        if (parents.includes(inner)) throw new InputError(`${quoted(type)} contains itself`, element.place);
        if (inner.pins.length !== fields.length)
          throw new InputError(
            `${quoted(type)} has ${inner.pins.length} pins, not ${fields.length}`,
            element.place,
          );
        const outer = new Map(inner.pins.map((pin, i) => [pin.toLowerCase(), scope.nodeOf(fields[i])]));
        const prefix = `${scope.prefix}${name}.`;
        const given = new Map([...element.values.keys()].map((key) => [key, number(key) ?? 0]));
        const nodeOf = (node: string): string =>
          outer.get(node.toLowerCase()) ?? firstSpelling(isGlobal(node) ? node : prefix + node);
        scopes.push({
          text: inner,
          lookup: lookupIn(inner, given, globals),
          nodeOf,
          prefix,
          multiplier,
          parents,
        });
      } else if (/^n/i.test(name)) {
        throw new UnsupportedCell(`model ${quoted(type)} needs a plug-in, which the simulator cannot load`);
      } else {
        throw new UnsupportedCell(`${quoted(name)} is not a transistor`);
      }
    }
  }
  const pins = text.pins.map((name) => ({ name, role: text.pinInfo.get(name.toLowerCase()) }));
  return withWires({ name: text.name, pins, transistors }, wires);
}

/** Each group of joined nodes takes one name: a rail's if there is one, else a pin's. */
function withWires({ name, pins, transistors }: Subcircuit, wires: string[][]): Subcircuit {
  const joinedTo = new Map<string, string>();
  const nameOf = (node: string): string => {
    let root = node;
    for (let next = joinedTo.get(root); next !== undefined; next = joinedTo.get(root)) root = next;
    return root;
  };
  const rankOf = (node: string): number =>
    2 * Number(/^(v|gnd|0$)/i.test(node)) + Number(pins.some((pin) => pin.name === node));
  for (const ends of wires) {
    const [lesser, greater] = ends.map(nameOf).sort((a, b) => rankOf(a) - rankOf(b));
    if (lesser !== greater) joinedTo.set(lesser, greater);
  }
  return {
    name,
    pins: pins.map((pin) => (joinedTo.has(pin.name) ? { ...pin, tiedTo: nameOf(pin.name) } : pin)),
    transistors: transistors.map(({ drain, gate, source, bulk, ...rest }) => ({
      drain: nameOf(drain),
      gate: nameOf(gate),
      source: nameOf(source),
      bulk: nameOf(bulk),
      ...rest,
    })),
  };
}

const isGlobal = (node: string): boolean => /^(0|gnd|vdd|vss|.*!)$/i.test(node);

function lookupIn(block: SpiceBlock, given: Map<string, number>, outer: Lookup): Lookup {
  const known = new Map(given);
  const inProgress = new Set<string>();
  const lookup: Lookup = (name) => {
    const written = block.parameters.get(name);
    if (known.has(name)) return known.get(name);
    if (written === undefined || inProgress.has(name)) return outer(name);
    if (inProgress.add(name).size > LIMITS.nesting)
      throw new ExpressionError(pastLimit('parameters nest', LIMITS.nesting, 'levels'));
    known.set(name, evaluate(written, lookup));
    inProgress.delete(name);
    return known.get(name);
  };
  return lookup;
}

function valueOf(written: string, lookup: Lookup, { place }: Pick<SpiceStatement, 'place'>): number {
  try {
    return evaluate(written, lookup);
  } catch (error) {
    if (error instanceof RangeError) throw new InputError('an expression is nested too deeply', place);
    throw error instanceof ExpressionError ? new InputError(error.message, place) : error;
  }
}

const rounded = (value: number): number => Number(value.toPrecision(12));

function readSize(
  number: (key: string) => number | undefined,
  scale: number,
  element: SpiceStatement,
): Omit<Device, 'model'> {
  const umPerUnit = scale * 1e6;
  const length = (key: string): number => rounded((number(key) ?? 0) * umPerUnit);
  const area = (key: string): number => rounded((number(key) ?? 0) * umPerUnit ** 2);
  const widthUm = length('w');
  const lengthUm = length('l');
  if (widthUm <= 0 || lengthUm <= 0)
    throw new InputError(`transistor ${quoted(element.words[0])} needs a positive W and L`, element.place);
  if (lengthUm > 1000)
    throw new UnsupportedCell(`it is ${lengthUm / 1e6} m long; is '.option scale' missing?`);
  const defaultAreaUm2 = rounded(widthUm * 2 * lengthUm);
  const defaultPerimeterUm = rounded(2 * (widthUm + 2 * lengthUm));
  const parameters: Record<string, number> = {};
  for (const key of KEPT_PARAMETERS) {
    const value = number(key);
    if (value !== undefined) parameters[key] = key.startsWith('s') ? value * scale : value;
  }
  return {
    widthUm,
    lengthUm,
    drainAreaUm2: area('ad') || defaultAreaUm2,
    sourceAreaUm2: area('as') || defaultAreaUm2,
    drainPerimeterUm: length('pd') || defaultPerimeterUm,
    sourcePerimeterUm: length('ps') || defaultPerimeterUm,
    parameters,
  };
}

function resolveModel(
  name: string,
  size: Omit<Device, 'model'>,
  scope: SubcircuitUse,
  files: SpiceFiles,
): ModelCard {
  const bins = scope.text.models.get(name.toLowerCase()) ?? files.models.get(name.toLowerCase());
  if (!bins) throw new UnsupportedCell(`no model file defines ${quoted(name)}`);
  const fits = (bin: SpiceStatement, dimension: 'l' | 'w', sizeUm: number): boolean => {
    const limitUm = (key: string, otherwise: string): number =>
      rounded(valueOf(bin.values.get(dimension + key) ?? otherwise, scope.lookup, bin) * 1e6);
    return limitUm('min', '0') <= sizeUm && sizeUm <= limitUm('max', '1');
  };
  const fingerUm = size.widthUm / ('nf' in size.parameters ? size.parameters.nf : 1);
  // On the border between two bins, ngspice takes the later one.
  const card = bins.findLast(
    (bin) => bins.length === 1 || (fits(bin, 'l', size.lengthUm) && fits(bin, 'w', fingerUm)),
  );
  if (!card)
    throw new UnsupportedCell(`no bin of ${quoted(name)} holds W=${size.widthUm}u L=${size.lengthUm}u`);
  return evaluateCard(card, name, scope.lookup);
}

/** A card has hundreds of values, so it is evaluated again only when a parameter that it reads has changed. */
const evaluatedCards = new WeakMap<
  SpiceStatement,
  { read: Map<string, number | undefined>; model: ModelCard }
>();

function evaluateCard(card: SpiceStatement, name: string, lookup: Lookup): ModelCard {
  const last = evaluatedCards.get(card);
  if (last && [...last.read].every(([parameter, value]) => lookup(parameter) === value)) return last.model;
  const type = card.words[2].toLowerCase();
  if (type !== 'nmos' && type !== 'pmos')
    throw new UnsupportedCell(`model ${quoted(name)} is of type ${quoted(type)}, which the simulator lacks`);
  const plugIn = PLUG_IN_LEVELS[card.values.get('level') ?? ''];
  if (plugIn) throw new UnsupportedCell(`model ${quoted(name)} is ${plugIn}, which the simulator lacks`);
  const read = new Map<string, number | undefined>();
  const noting: Lookup = (parameter) => read.set(parameter, lookup(parameter)).get(parameter);
  const settings = [...card.values].map(([key, written]) => {
    if (!/^\w+$/.test(key)) throw new InputError(`syntax error: ${quoted(key)} in a model card`, card.place);
    const isVersion = key === 'version' && /^[\d.]+$/.test(written);
    return `${key}=${isVersion ? written : valueOf(written, noting, card)}`;
  });
  const model: ModelCard = { polarity: type === 'nmos' ? 'n' : 'p', settings: settings.join(' ') };
  evaluatedCards.set(card, { read, model });
  return model;
}
