/**
 * Matches a DEF placement to a design's instances by name, and estimates the length of each wire from the
 * half-perimeter of its bounding box. Pins count as lying at the centres of their cells, and the routing is not
 * read.
 */
import type { Box } from '../../../api/analysis.ts';
import { canonicalName, InputError, quoted } from '../../base/index.ts';
import { type Design, inputsOf, netCount, outputNames } from '../../model/circuit/circuit.ts';
import type { Placement } from '../../model/layout/layout.ts';
import type { DesignFiles } from '../design-files.ts';
import { boundsOf, type Point, readDef, readLef } from './def.ts';

export function readPlacement(
  design: Design,
  defFile: string,
  lefFiles: string[],
  files: DesignFiles,
): Placement {
  const def = readDef(files.read(defFile), defFile);
  const sizes = new Map(lefFiles.flatMap((file) => [...readLef(files.read(file), file)]));
  const names = new Set([
    ...design.instances.names,
    ...[...design.registers, ...design.blackBoxes].map(({ name }) => name),
    ...design.pinLoads.map(({ instance }) => instance),
  ]);
  // What triplication has added is taken to lie on its flip-flop.
  const originals = new Map(
    [...design.triplications].flatMap(([register, { instances }]) =>
      instances.map((name) => [name, register]),
    ),
  );
  const boxesUm = new Map<string, Box>();
  const unsized = new Set<string>();
  for (const name of names) {
    const component =
      def.components.get(canonicalName(name)) ?? def.components.get(canonicalName(originals.get(name) ?? ''));
    if (!component?.at) continue;
    const size = sizes.get(component.cell.toLowerCase());
    if (!size) unsized.add(component.cell);
    const [widthUm, heightUm] = (component.isTurned ? size?.toReversed() : size) ?? [0, 0];
    boxesUm.set(name, [component.at[0], component.at[1], widthUm, heightUm]);
  }
  if (boxesUm.size === 0)
    throw new InputError(`it places no instance of ${quoted(design.name)}`, { file: defFile, line: 1 });
  const warnings: string[] = [];
  const unplaced = [...names].filter((name) => !boxesUm.has(name));
  if (unplaced.length > 0)
    warnings.push(
      `${defFile}: ${unplaced.length} of ${names.size} instances are not placed, such as ${quoted(unplaced[0])}`,
    );
  if (unsized.size > 0)
    warnings.push(
      `${defFile}: no LEF file gives the size of ${unsized.size} of its cells, such as ${quoted([...unsized][0])}; they count as points`,
    );
  const [[left, bottom], [right, top]] = boundsOf(cornersOf(boxesUm.values(), def.die));
  return {
    dieUm: [left, bottom, right - left, top - bottom],
    boxesUm,
    lengthsUm: wireLengthsUm(design, boxesUm, def.pins),
    warnings,
  };
}

function* cornersOf(boxes: Iterable<Box>, die: Point[] = []): Generator<Point> {
  yield* die;
  for (const [x, y, width, height] of boxes) {
    yield [x, y];
    yield [x + width, y + height];
  }
}

/** Half the perimeter around a net's cells and ports. A tree through more than three of them is longer, by a factor that is our estimate. */
function wireLengthsUm(design: Design, boxesUm: Map<string, Box>, ports: Map<string, Point>): Float32Array {
  const { circuit } = design;
  const count = netCount(circuit);
  const [left, bottom, right, top] = [1, 1, -1, -1].map((sign) =>
    new Float64Array(count).fill(sign * Infinity),
  );
  const pointCounts = new Int32Array(count);
  const add = (net: number, [x, y]: Point): void => {
    left[net] = Math.min(left[net], x);
    bottom[net] = Math.min(bottom[net], y);
    right[net] = Math.max(right[net], x);
    top[net] = Math.max(top[net], y);
    pointCounts[net]++;
  };
  const centreOf = (name: string): Point => {
    const [x, y, width, height] = boxesUm.get(name) ?? [NaN, NaN, 0, 0];
    return [x + width / 2, y + height / 2];
  };
  // An instance counts once on a net, however many of its pins are on it.
  const lastInstance = new Int32Array(count).fill(-1);
  for (let index = 0; index < design.instances.length; index++) {
    const { name, gates } = design.instances.get(index);
    const centre = centreOf(name);
    for (const gate of gates)
      for (const net of [circuit.sourceCount + gate, ...inputsOf(circuit, gate)]) {
        if (lastInstance[net] !== index) add(net, centre);
        lastInstance[net] = index;
      }
  }
  for (const { instance, net } of design.pinLoads) add(net, centreOf(instance));
  for (const { name, outputs } of design.registers) for (const net of outputs) add(net, centreOf(name));
  for (const [i, name] of outputNames(design).entries()) {
    const port = ports.get(canonicalName(name));
    if (port) add(circuit.endpointNet[i], port);
  }
  return new Float32Array(count).map((_, net) =>
    pointCounts[net] < 2
      ? 0
      : (right[net] - left[net] + top[net] - bottom[net]) * Math.max(1, (pointCounts[net] / 3) ** 0.36),
  );
}
