/** Flattens a subcircuit to transistors whose sizes and model cards are plain numbers. */
import type { Device, ModelCard, Subcircuit } from '../cells/cell.ts';
import { InputError, quoted } from '../input-error.ts';
import { evaluate, ExpressionError, type Lookup } from './spice-expression.ts';
import type { Block, SpiceFiles, Statement, SubcircuitText } from './spice.ts';

/** The cell is well formed but beyond us, so it is skipped and the rest of its library is kept. */
export class UnsupportedCell extends Error {}

export interface FlattenOptions {
  /** Values that replace the subcircuit's own parameters. */
  parameters?: Record<string, number>;
  /** Cards that the simulator already has, by the lower-case name that the cells use. */
  builtInModels?: Map<string, ModelCard>;
  /** Collects the model names that the transistors use. */
  devices?: Set<string>;
}

interface Scope {
  text: SubcircuitText;
  lookup: Lookup;
  nodeOf: (name: string) => string;
  prefix: string;
  multiplier: number;
  parents: SubcircuitText[];
}

/** Instance parameters, other than sizes, that change how a BSIM transistor behaves. */
const KEPT_PARAMETERS = ['nf', 'nrd', 'nrs', 'sa', 'sb', 'sd', 'delvto'];

export function flattenSubcircuit(
  files: SpiceFiles,
  text: SubcircuitText,
  options: FlattenOptions = {},
): Subcircuit {
  const globals = lookupIn(files, new Map(), () => undefined);
  const scale = files.scale === undefined ? 1 : valueOf(files.scale, globals, text);
  const spellings = new Map(text.pins.map((pin) => [pin.toLowerCase(), pin]));
  const firstSpelling = (name: string): string => {
    if (!spellings.has(name.toLowerCase())) spellings.set(name.toLowerCase(), name);
    return spellings.get(name.toLowerCase()) ?? name;
  };
  const lookup = lookupIn(text, new Map(Object.entries(options.parameters ?? {})), globals);
  const scopes: Scope[] = [{ text, lookup, nodeOf: firstSpelling, prefix: '', multiplier: 1, parents: [] }];
  const transistors: Subcircuit['transistors'] = [];

  for (const scope of scopes) {
    for (const element of scope.text.elements) {
      const [name, ...fields] = element.words.filter((word) => !/^(params?:|\/)$/i.test(word));
      const number = (key: string): number | undefined => {
        const written = element.values.get(key);
        return written === undefined ? undefined : valueOf(written, scope.lookup, element);
      };
      const multiplier = scope.multiplier * (number('m') ?? 1);
      if (/^m/i.test(name)) {
        if (fields.length < 5)
          throw new InputError(`syntax error: ${quoted(name)} needs four nodes and a model`, element.place);
        const [drain, gate, source, bulk] = fields.slice(0, 4).map(scope.nodeOf);
        options.devices?.add(fields[4]);
        const size = readSize(number, scale, element);
        const model =
          options.builtInModels?.get(fields[4].toLowerCase()) ?? resolveModel(fields[4], size, scope, files);
        transistors.push({ drain, gate, source, bulk, multiplier, device: { model, ...size } });
      } else if (/^x/i.test(name)) {
        const type = fields.pop() ?? '';
        const inner = files.subcircuits.get(type.toLowerCase());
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
      } else {
        throw new UnsupportedCell(`${quoted(name)} is not a transistor`);
      }
    }
  }
  const pins = text.pins.map((name) => ({ name, role: text.pinInfo.get(name.toLowerCase()) }));
  return { name: text.name, pins, transistors };
}

const isGlobal = (node: string): boolean => /^(0|gnd|vdd|vss|.*!)$/i.test(node);

function lookupIn(block: Block, given: Map<string, number>, outer: Lookup): Lookup {
  const known = new Map(given);
  const inProgress = new Set<string>();
  const lookup: Lookup = (name) => {
    const written = block.parameters.get(name);
    if (known.has(name)) return known.get(name);
    if (written === undefined || inProgress.has(name)) return outer(name);
    inProgress.add(name);
    known.set(name, evaluate(written, lookup));
    return known.get(name);
  };
  return lookup;
}

function valueOf(written: string, lookup: Lookup, { place }: Pick<Statement, 'place'>): number {
  try {
    return evaluate(written, lookup);
  } catch (error) {
    throw error instanceof ExpressionError ? new InputError(error.message, place) : error;
  }
}

const rounded = (value: number): number => Number(value.toPrecision(12));

function readSize(
  number: (key: string) => number | undefined,
  scale: number,
  element: Statement,
): Omit<Device, 'model'> {
  const umPerUnit = scale * 1e6;
  const length = (key: string): number => rounded((number(key) ?? 0) * umPerUnit);
  const area = (key: string): number => rounded((number(key) ?? 0) * umPerUnit ** 2);
  const [widthUm, lengthUm] = [length('w'), length('l')];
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

function resolveModel(name: string, size: Omit<Device, 'model'>, scope: Scope, files: SpiceFiles): ModelCard {
  const bins = scope.text.models.get(name.toLowerCase()) ?? files.models.get(name.toLowerCase());
  if (!bins) throw new UnsupportedCell(`no model file defines ${quoted(name)}`);
  const fits = (bin: Statement, dimension: 'l' | 'w', sizeUm: number): boolean => {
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
const evaluatedCards = new WeakMap<Statement, { read: Map<string, number | undefined>; model: ModelCard }>();

function evaluateCard(card: Statement, name: string, lookup: Lookup): ModelCard {
  const last = evaluatedCards.get(card);
  if (last && [...last.read].every(([parameter, value]) => lookup(parameter) === value)) return last.model;
  const type = card.words[2].toLowerCase();
  if (type !== 'nmos' && type !== 'pmos')
    throw new UnsupportedCell(`model ${quoted(name)} is of type ${quoted(type)}, which the simulator lacks`);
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
