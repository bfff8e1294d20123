/**
 * Finds a latch for the latch lab among the built-in ones, in a library or in a user's SPICE file, and works out
 * which of its pins are the data, the clock and the output.
 */
import { join } from 'node:path';
import { BUILT_IN_LATCHES, type LatchRequest } from '../../../api/latches.ts';
import { InputError, PACKAGE_ROOT, quoted } from '../../base/index.ts';
import type { SequentialPins } from '../../characterize/sequential/sequential-bench.ts';
import { sequentialPins } from '../../characterize/sequential/sequential-tables.ts';
import { flattenSubcircuit } from '../../formats/spice/flatten.ts';
import { emptySpiceFiles, readSpiceFile } from '../../formats/spice/spice.ts';
import {
  type ModelCard,
  type Subcircuit,
  type TransistorNetwork,
  UnsupportedCell,
} from '../../model/library/cell.ts';
import { type Library, referenceInverter } from '../../model/library/library.ts';
import { MAX_CELL_INPUTS, MAX_CELL_NODES } from '../../model/library/logic-cell.ts';
import { transistorNetworkOf } from '../../model/library/transistor-network.ts';

const PIN_NAMES = {
  data: /^(d|data|din|in)$/i,
  clock: /^(cl?k|clock|g|gate|en?|phi)$/i,
  clockBar: /^((cl?k|clock|g|gate|en?|phi)_?(b|n|bar)|n(cl?k))$/i,
  output: /^(q|out|dout)$/i,
};

/** Its transistors may use the library's own cards as `nch` and `pch`, or `nmos` and `pmos`, and its gate length as `len`. */
function subcircuitsIn(paths: string[], library: Library): Map<string, () => Subcircuit> {
  const files = emptySpiceFiles();
  const { transistors } = referenceInverter(library);
  files.parameters.set('len', `${Math.min(...transistors.map(({ device }) => device.lengthUm))}u`);
  for (const path of paths) readSpiceFile(path, files);
  const builtInModels = new Map(
    transistors.flatMap(({ device: { model } }) =>
      ['ch', 'mos'].map((suffix): [string, ModelCard] => [model.polarity + suffix, model]),
    ),
  );
  return new Map(
    Array.from(files.subcircuits, ([key, text]) => [
      key,
      () => flattenSubcircuit(files, text, { builtInModels }),
    ]),
  );
}

/** It is built from the transistors of the library's smallest inverter. */
function builtInLatch(key: string, library: Library): (() => Subcircuit) | undefined {
  if (!BUILT_IN_LATCHES.includes(key.toUpperCase())) return undefined;
  const latch = subcircuitsIn([join(PACKAGE_ROOT, 'resources', 'cells', 'latches.sp')], library).get(key)?.();
  const devices = new Map(
    referenceInverter(library).transistors.map(({ device }) => [device.model.polarity, device]),
  );
  return (
    latch &&
    ((): Subcircuit => ({
      ...latch,
      transistors: latch.transistors.map((each) => ({
        ...each,
        device: devices.get(each.device.model.polarity) ?? each.device,
      })),
    }))
  );
}

export function findLatch(
  name: string,
  request: LatchRequest,
  library: Library,
  ofLibrary: () => Subcircuit[],
): { cell: TransistorNetwork; pins: SequentialPins } {
  const key = name.toLowerCase();
  const given = request.cells ? subcircuitsIn(request.cells, library).get(key) : builtInLatch(key, library);
  const fail = (reason: string): InputError =>
    new InputError(`the latch ${quoted(name)} ${reason}`, { file: request.cells?.at(0) });
  const known = library.cells.get(key);
  const roles = !given && known?.kind === 'sequential' && sequentialPins(known);
  if (roles) return { cell: known, pins: roles };
  try {
    const subcircuit = given?.() ?? ofLibrary().find((each) => each.name.toLowerCase() === key);
    if (!subcircuit)
      throw fail(
        `is not ${request.cells ? 'in this file' : 'one of ours'}, and not in library ${quoted(library.name)}`,
      );
    return withPinRoles(subcircuit, request.pins ?? {}, fail);
  } catch (error) {
    throw error instanceof UnsupportedCell ? fail(`cannot be used, because ${error.message}`) : error;
  }
}

/** `stated` has, for a pin's name, one of the roles of `PIN_NAMES`, or the level that it is tied to. */
function withPinRoles(
  subcircuit: Subcircuit,
  stated: Record<string, string>,
  fail: (reason: string) => Error,
): { cell: TransistorNetwork; pins: SequentialPins } {
  const statedFor = (pin: string): string | undefined =>
    Object.entries(stated).find(([each]) => each.toLowerCase() === pin.toLowerCase())?.[1];
  const names = subcircuit.pins.map((pin) => pin.name);
  const pinFor = (role: keyof typeof PIN_NAMES): string | undefined =>
    names.find((pin) => statedFor(pin) === role) ??
    names.find((pin) => !statedFor(pin) && PIN_NAMES[role].test(pin));
  const [data, clock, output] = (['data', 'clock', 'output'] as const).map((role) => {
    const pin = pinFor(role);
    if (pin === undefined)
      throw fail(`has no pin that is known as its ${role}; give one of ${names.join(', ')} that role`);
    return pin;
  });
  const clockBar = pinFor('clockBar');
  const isInput = (pin: string): boolean =>
    [data, clock, clockBar].includes(pin) || /^[01]$/.test(statedFor(pin) ?? '');
  const pins = subcircuit.pins.map((pin) => ({
    ...pin,
    role: isInput(pin.name) ? 'I' : pin.name === output ? 'O' : pin.role,
  }));
  const cell = transistorNetworkOf({
    ...subcircuit,
    pins: pins.sort((a, b) => Number(b.name === output) - Number(a.name === output)),
  });
  const loose = cell.inputs.find((pin) => !isInput(pin));
  if (loose !== undefined) throw fail(`has the input ${loose}; tie it to 0 or 1`);
  if (cell.inputs.length > MAX_CELL_INPUTS || cell.nodes.length > MAX_CELL_NODES)
    throw fail(`has more than ${MAX_CELL_INPUTS} inputs or ${MAX_CELL_NODES} nodes`);
  if (cell.outputs[0] !== output) throw fail(`does not drive ${output}`);
  const others = cell.inputs.reduce((bits, pin, i) => bits | (Number(statedFor(pin) === '1') << i), 0);
  return {
    cell,
    pins: {
      data: cell.inputs.indexOf(data),
      clock: cell.inputs.indexOf(clock),
      clockBar: clockBar === undefined ? undefined : cell.inputs.indexOf(clockBar),
      others,
    },
  };
}
