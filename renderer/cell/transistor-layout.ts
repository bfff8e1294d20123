/**
 * This module places a cell's stages side by side, each from the supply down to ground. Gates have labels in
 * place of wires.
 */
import type { ElkNode, ElkPoint } from 'elkjs/lib/elk-api.js';
import type { CellDrawing } from '../../electron/api/libraries.ts';
import { CHARACTER_WIDTH, elk, FIXED_PORTS, routeOf } from '../schematic/elk.ts';

/** x is that of the channel's wire, and y that of the upper terminal. `ends` are the upper node and the lower. */
export interface PlacedTransistor extends ElkPoint {
  index: number;
  ends: [number, number];
}

export interface CellLayout {
  width: number;
  height: number;
  transistors: PlacedTransistor[];
  nodes: (ElkPoint & { node: number })[];
  wires: ElkPoint[][];
}

export const TRANSISTOR_HEIGHT = 34;
export const GATE_REACH = 26;
const RIGHT_ROOM = 16;
const RAIL_ROOM = 14;
const RELAXATIONS = 200;

const OPTIONS = {
  'elk.algorithm': 'layered',
  'elk.direction': 'DOWN',
  'elk.edgeRouting': 'ORTHOGONAL',
  'elk.layered.nodePlacement.bk.fixedAlignment': 'BALANCED',
  'elk.spacing.nodeNode': '8',
  'elk.layered.spacing.nodeNodeBetweenLayers': '3',
  'elk.layered.spacing.edgeNodeBetweenLayers': '3',
  'elk.padding': `[top=${RAIL_ROOM + 6},bottom=${RAIL_ROOM + 6},left=10,right=10]`,
};

/** Each node's voltage if all transistors were equal resistors, which orders them from top to bottom. */
function potentialsOf({ nodes, inputs, transistors }: CellDrawing): number[] {
  const potentials = [...[...nodes, ...inputs].map(() => 0.5), 0, 1];
  for (let pass = 0; pass < RELAXATIONS; pass++) {
    for (const node of nodes.keys()) {
      const others = transistors.flatMap(({ drain, source }) =>
        drain === node ? [source] : source === node ? [drain] : [],
      );
      potentials[node] = others.reduce((total, other) => total + potentials[other], 0) / (others.length || 1);
    }
  }
  return potentials;
}

/** The sets of own nodes that channels join; one that drives another's gates comes before it. */
function stagesOf({ nodes, transistors }: CellDrawing): Set<number>[] {
  const stages: Set<number>[] = [];
  const waiting = [...nodes.keys()];
  for (let first = waiting.shift(); first !== undefined; first = waiting.shift()) {
    if (first >= nodes.length || stages.some((stage) => stage.has(first))) continue;
    const stage = new Set([first]);
    for (const node of stage) {
      for (const { drain, gate, source } of transistors.filter(
        (each) => each.drain === node || each.source === node,
      )) {
        for (const end of [drain, source]) if (end < nodes.length) stage.add(end);
        waiting.unshift(gate);
      }
    }
    stages.unshift(stage);
  }
  return stages;
}

export async function layOutCell(cell: CellDrawing): Promise<CellLayout> {
  const names = [...cell.nodes, ...cell.inputs];
  const potentials = potentialsOf(cell);
  const layout: CellLayout = { width: 0, height: 0, transistors: [], nodes: [], wires: [] };
  for (const stage of stagesOf(cell)) {
    const members = cell.transistors.flatMap(({ drain, gate, source }, index) => {
      const ends: [number, number] =
        potentials[drain] > potentials[source] ? [drain, source] : [source, drain];
      const left = GATE_REACH + CHARACTER_WIDTH * ((names.at(gate) ?? 'VDD').length + 2) + 4;
      return stage.has(drain) || stage.has(source) ? [{ index, ends, left }] : [];
    });
    const boxes = members.map(({ index, left }): ElkNode => ({
      id: `m${index}`,
      width: left + RIGHT_ROOM,
      height: TRANSISTOR_HEIGHT,
      layoutOptions: FIXED_PORTS,
      ports: [0, 1].map((end) => ({ id: `m${index}.${end}`, x: left, y: end * TRANSISTOR_HEIGHT })),
    }));
    const dots = Array.from(stage, (node): ElkNode => ({
      id: `n${node}`,
      width: CHARACTER_WIDTH * (names[node].length + 2) + 10,
      height: 8,
      layoutOptions: FIXED_PORTS,
      ports: [0, 1].map((end) => ({ id: `n${node}.${end}`, x: 1, y: 8 * end })),
    }));
    const edges = members.flatMap(({ index, ends: [upper, lower] }) => [
      ...(stage.has(upper)
        ? [{ id: `above ${index}`, sources: [`n${upper}.1`], targets: [`m${index}.0`] }]
        : []),
      ...(stage.has(lower)
        ? [{ id: `below ${index}`, sources: [`m${index}.1`], targets: [`n${lower}.0`] }]
        : []),
    ]);
    const graph = await elk.layout<ElkNode>({
      id: 'stage',
      layoutOptions: OPTIONS,
      children: [...boxes, ...dots],
      edges,
    });
    const shifted = ({ x = 0, y = 0 }: Partial<ElkPoint> = {}, byX = 0, byY = 0): ElkPoint => ({
      x: layout.width + x + byX,
      y: y + byY,
    });
    const placed = graph.children ?? [];
    layout.transistors.push(
      ...members.map(({ index, ends, left }, i) => ({ index, ends, ...shifted(placed[i], left) })),
    );
    layout.nodes.push(
      ...Array.from(stage, (node, i) => ({ node, ...shifted(placed[members.length + i], 1, 4) })),
    );
    layout.wires.push(...(graph.edges ?? []).map((edge) => routeOf(edge).map((point) => shifted(point))));
    layout.width += graph.width ?? 0;
    layout.height = Math.max(layout.height, graph.height ?? 0);
  }
  return layout;
}
