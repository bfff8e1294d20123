/**
 * Joins what Liberty says of a cell with what its transistors show. Liberty gives the directions of pins and the
 * roles in a sequential cell. Where both give a logic function the transistors count, and a disagreement is
 * reported.
 */
import { range } from '../../base/index.ts';
import type {
  Cell,
  CompositeCell,
  LogicCell,
  SequentialCell,
  Subcircuit,
  TransistorNetwork,
} from './cell.ts';
import type { LibertyCell } from './liberty-data.ts';
import { parseFunction } from './liberty-function.ts';
import { simulatedNextStates } from './sequential-cell.ts';

const MAX_SEQUENTIAL_INPUTS = 10;

const pinIn = ({ pins }: LibertyCell, name: string): LibertyCell['pins'][number] | undefined =>
  pins.find((pin) => pin.name.toLowerCase() === name.toLowerCase());

const levelIn =
  (names: string[], state: number) =>
  (name: string): number => {
    const pin = names.findIndex((each) => each.toLowerCase() === name.toLowerCase());
    return pin < 0 ? 0 : (state >> pin) & 1;
  };

export function withDirections(subcircuit: Subcircuit, liberty?: LibertyCell): Subcircuit {
  const pins = subcircuit.pins.map((pin) => {
    const stated = liberty && pinIn(liberty, pin.name);
    return stated && (stated.isInput || stated.function)
      ? { ...pin, role: pin.role ?? (stated.isInput ? 'I' : 'O') }
      : pin;
  });
  return { ...subcircuit, pins };
}

/** Builds a cell that has no transistors. */
export function cellFromLiberty(liberty: LibertyCell): Cell {
  const { name, pins } = liberty;
  const [inputs, outputs] = [true, false].map((side) => pins.filter(({ isInput }) => isInput === side));
  if (outputs.length === 0) return { kind: 'physical', name };
  const namesOf = (some: typeof pins): string[] => some.map((pin) => pin.name);
  const ports = { name, pins: namesOf(pins), inputs: namesOf(inputs), outputs: namesOf(outputs) };
  const sequential = sequentialFromLiberty({ ...ports, nodes: ports.outputs, transistors: [] }, liberty);
  return sequential
    ? { ...sequential, pinFf: inputs.map((pin) => pin.capacitanceFf) }
    : { kind: 'macro', ...ports };
}

/** Returns undefined unless the cell holds one bit under one clock. */
export function sequentialFromLiberty(
  network: TransistorNetwork,
  liberty: LibertyCell,
): SequentialCell | undefined {
  const { storage } = liberty;
  const { inputs, outputs } = network;
  if (!storage || inputs.length > MAX_SEQUENTIAL_INPUTS) return undefined;
  const [next, clock, clear, preset] = [storage.next, storage.clock, storage.clear, storage.preset].map(
    (text) => parseFunction(text ?? '0'),
  );
  const among = (names: string[] = []): string[] =>
    inputs.filter((pin) => names.includes(pinIn(liberty, pin)?.name ?? ''));
  const clocks = storage.clock ? among(clock?.names) : inputs.filter((pin) => pinIn(liberty, pin)?.isClock);
  if (clocks.length !== 1) return undefined;
  const forcing = [...among(clear?.names), ...among(preset?.names)];
  const [stateName = '', inverse = ''] = storage.variables;
  const levelsIn = (state: number): ((name: string) => number) =>
    levelIn([...inputs, stateName, inverse], state | ((state >> inputs.length) & 1 ? 0 : 2 << inputs.length));
  return {
    ...network,
    kind: 'sequential',
    clockInput: clocks[0],
    isLatch: storage.kind !== 'flipFlop',
    isClockGate: storage.kind === 'clockGate',
    dataInputs: inputs.filter((pin) => pin !== clocks[0] && !forcing.includes(pin)),
    isInverted: outputs.map(
      (pin) => parseFunction(pinIn(liberty, pin)?.function ?? '0')?.evaluate(levelsIn(0)) === 1,
    ),
    next: range(2 << inputs.length).map((state) => {
      const levelOf = levelsIn(state);
      return clear?.evaluate(levelOf) ? 0 : preset?.evaluate(levelOf) ? 1 : (next?.evaluate(levelOf) ?? 0);
    }),
  };
}

/** Describes the first way in which the transistors differ from Liberty, if they do. */
export function disagreement(cell: Cell, liberty: LibertyCell): string | undefined {
  if (cell.kind === 'physical' || cell.kind === 'macro') return undefined;
  const sorted = (names: string[]): string =>
    names
      .map((name) => name.toUpperCase())
      .sort()
      .join(' ');
  const [stated, found] = [liberty.pins.map(({ name }) => name), [...cell.inputs, ...cell.outputs]].map(
    sorted,
  );
  if (stated !== found) return `Liberty has the pins ${stated}, and the transistors ${found}`;
  if (cell.kind === 'sequential') return sequentialDisagreement(cell, liberty);
  if (liberty.storage) return 'Liberty says that it stores a bit, but its transistors do not';
  for (const output of cell.outputs) {
    const pin = pinIn(liberty, output);
    const [value, released] = [pin?.function ?? '', pin?.threeState ?? '0'].map(parseFunction);
    const differs = range(1 << cell.inputs.length).some((state) => {
      const levelOf = levelIn(cell.inputs, state);
      return (
        value &&
        (released?.evaluate(levelOf) ? 'z' : value.evaluate(levelOf)) !== outputIn(cell, output, state)
      );
    });
    if (differs) return `its transistors do not compute Liberty's ${output} = ${pin?.function ?? ''}`;
  }
  return undefined;
}

function sequentialDisagreement(cell: SequentialCell, liberty: LibertyCell): string | undefined {
  if (!liberty.storage || cell.isClockGate) return undefined;
  const { clear = '0', preset = '0', next: nextText = '' } = liberty.storage;
  const next = simulatedNextStates(cell);
  const count = cell.inputs.length;
  const [clears, presets] = [clear, preset].map(parseFunction);
  const releases = parseFunction(pinIn(liberty, cell.outputs[0])?.threeState ?? '0');
  const differs = next?.some((value, state) => {
    const levelOf = levelIn(cell.inputs, state % (1 << count));
    const isOpen = (clears?.evaluate(levelOf) && presets?.evaluate(levelOf)) || releases?.evaluate(levelOf);
    return !isOpen && value !== cell.next?.[state];
  });
  return differs && cell.next ? `its transistors do not store Liberty's ${nextText}` : undefined;
}

function outputIn(cell: LogicCell | CompositeCell, output: string, state: number): number | 'z' | undefined {
  const levels = new Map<string, number | 'z'>(cell.inputs.map((name, pin) => [name, (state >> pin) & 1]));
  for (const { pin, value } of cell.kind === 'composite' ? cell.ties : []) levels.set(pin, value);
  for (const part of cell.kind === 'composite' ? cell.parts : [cell]) {
    const own = part.inputs.reduce((bits, name, pin) => bits | (Number(levels.get(name)) << pin), 0);
    levels.set(part.outputs[0], part.released?.includes(own) ? 'z' : part.truth[own]);
  }
  return levels.get(output);
}
