/** A design's cells on the die, and how long that makes its wires. */
import type { Box } from '../../api/analysis.ts';
import { hostOf } from '../../api/part-names.ts';
import { type Design, netCount } from '../circuit/circuit.ts';
import type { DesignFiles } from '../formats/design-files.ts';
import { boundsOf, type Point, readDef, readLef } from '../formats/def.ts';
import { InputError, quoted } from '../input-error.ts';
import { canonicalName } from '../patterns.ts';

export interface Placement {
  dieUm: Box;
  /** By instance name. Without LEF a cell has no size. */
  boxesUm: Map<string, Box>;
  /** For each net; NaN where one of its cells is not placed. */
  lengthsUm: Float32Array;
  warnings: string[];
}

export function readPlacement(
  design: Design,
  defFile: string,
  lefFiles: string[],
  files: DesignFiles,
): Placement {
  const def = readDef(files.read(defFile), defFile);
  const sizes = new Map(lefFiles.flatMap((file) => [...readLef(files.read(file), file)]));
  const names = new Set([
    ...[...design.instances, ...design.registers, ...design.boundaries].map(({ name }) => name),
    ...design.pinLoads.map(({ instance }) => instance),
  ]);
  const [boxesUm, unsized] = [new Map<string, Box>(), new Set<string>()];
  for (const name of names) {
    // What triplication has added is taken to lie on its flip-flop.
    const component =
      def.components.get(canonicalName(name)) ?? def.components.get(canonicalName(hostOf(name) ?? ''));
    if (!component?.at) continue;
    const size = sizes.get(component.cell.toLowerCase());
    if (!size) unsized.add(component.cell);
    const [widthUm, heightUm] = (component.isTurned ? size?.toReversed() : size) ?? [0, 0];
    boxesUm.set(name, [...component.at, widthUm, heightUm]);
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
  const corners = [...boxesUm.values()].flatMap(([x, y, width, height]): Point[] => [
    [x, y],
    [x + width, y + height],
  ]);
  const [[left, bottom], [right, top]] = boundsOf([...corners, ...(def.die ?? [])]);
  return {
    dieUm: [left, bottom, right - left, top - bottom],
    boxesUm,
    lengthsUm: wireLengthsUm(design, boxesUm, def.pins),
    warnings,
  };
}

/** Half the perimeter around a net's cells and ports. A tree through more than three of them is longer, by a factor that is our estimate. */
function wireLengthsUm(design: Design, boxesUm: Map<string, Box>, ports: Map<string, Point>): Float32Array {
  const { circuit } = design;
  const points = Array.from({ length: netCount(circuit) }, () => new Set<Point>());
  const centreOf = (name: string): Point => {
    const [x, y, width, height] = boxesUm.get(name) ?? [NaN, NaN, 0, 0];
    return [x + width / 2, y + height / 2];
  };
  for (const { name, gates } of design.instances) {
    const centre = centreOf(name);
    for (const gate of gates) {
      points[circuit.sourceCount + gate].add(centre);
      for (let pin = circuit.pinStart[gate]; pin < circuit.pinStart[gate + 1]; pin++)
        points[circuit.pinNet[pin]].add(centre);
    }
  }
  for (const { instance, net } of design.pinLoads) points[net].add(centreOf(instance));
  for (const { name, outputs } of design.registers)
    for (const net of outputs) points[net].add(centreOf(name));
  for (const [i, name] of design.endpointNames.slice(0, design.outputCount).entries()) {
    const port = ports.get(canonicalName(name));
    if (port) points[circuit.endpointNet[i]].add(port);
  }
  return Float32Array.from(points, (own) => {
    const [[left, bottom], [right, top]] = boundsOf([...own]);
    return own.size < 2 ? 0 : (right - left + top - bottom) * Math.max(1, (own.size / 3) ** 0.36);
  });
}
