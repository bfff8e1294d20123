/** This module places a cone's gates and routes its wires, with ELK. */
import type { ElkExtendedEdge, ElkNode, ElkPoint } from 'elkjs/lib/elk-api.js';
import type { Cone } from '../../electron/api/inspection.ts';
import { shortName } from '../../electron/presentation/wording.ts';
import { CHARACTER_WIDTH, elk, FIXED_PORTS, routeOf } from './elk.ts';

type Gate = Cone['gates'][number];

export interface PlacedGate extends ElkPoint {
  gate: Gate;
  /** Of the symbol, whose corner is at x and y. */
  height: number;
  /** A pin has a label in place of a wire when its driver is not drawn. */
  pins: { name: string; net: number; y: number; label?: string; stubX: number; canExpand: boolean }[];
  hiddenReaders: number;
}

/** One with a clock is a flip-flop, whose box stands `left` from x. */
export type PlacedEndpoint = ElkPoint & {
  id: string;
  net: number;
  name: string;
  instance?: string;
  label: string;
  clock?: string;
  width: number;
  left: number;
};

export interface Drawing {
  width: number;
  height: number;
  gates: PlacedGate[];
  wires: { net: number; points: ElkPoint[]; dots: ElkPoint[] }[];
  endpoints: PlacedEndpoint[];
}

export const SYMBOL_WIDTH = 38;
export const STUB_LENGTH = 14;
export const FLAG_HEIGHT = 18;
export const FLIP_FLOP = { width: 26, top: 14, dataY: 23, clockY: 39, height: 48 };
export const HANDLE_ROOM = 10;
const MAX_ENDPOINTS_OF_NET = 3;
const PIN_PITCH = 14;
/** Room above a symbol for its name, and below it for its cell's. */
const CAPTION_HEIGHT = 14;
const MAX_LABEL_LENGTH = 14;

const OPTIONS = {
  'elk.algorithm': 'layered',
  'elk.edgeRouting': 'ORTHOGONAL',
  'elk.layered.nodePlacement.strategy': 'NETWORK_SIMPLEX',
  'elk.layered.nodePlacement.favorStraightEdges': 'true',
  'elk.layered.layering.strategy': 'LONGEST_PATH_SOURCE',
  'elk.spacing.nodeNode': '12',
  'elk.spacing.edgeNode': '8',
  'elk.layered.spacing.nodeNodeBetweenLayers': '10',
  'elk.layered.spacing.edgeNodeBetweenLayers': '6',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '7',
};

export const shortened = (name: string): string => shortName(name, MAX_LABEL_LENGTH);

const widthOf = (text = ''): number => Math.ceil(shortened(text).length * CHARACTER_WIDTH);

export async function layOut({ gates, nets }: Cone): Promise<Drawing> {
  const known = new Map(nets.map((each) => [each.net, each]));
  const driven = new Set(gates.map(({ output }) => output));
  const edges: (ElkExtendedEdge & { net: number })[] = [];
  const connect = (net: number, target: string): void =>
    void edges.push({ id: `to ${target}`, net, sources: [`out ${net}`], targets: [target] });

  const boxes = gates.map((gate) => {
    const height = Math.max(2, gate.pins.length) * PIN_PITCH;
    const pins = gate.pins.map(({ name, net }, pin) => ({
      name,
      net,
      y: height / 2 + (pin - (gate.pins.length - 1) / 2) * PIN_PITCH,
      label: driven.has(net) ? undefined : known.get(net)?.name,
      canExpand: known.get(net)?.hasHiddenDriver ?? false,
    }));
    const overhang = (Math.max(widthOf(gate.name), widthOf(gate.cell)) - SYMBOL_WIDTH) / 2;
    const left = Math.max(
      overhang,
      STUB_LENGTH +
        Math.max(0, ...pins.map(({ label, canExpand }) => widthOf(label) + (canExpand ? HANDLE_ROOM : 0))),
    );
    const width = left + SYMBOL_WIDTH + Math.max(overhang, STUB_LENGTH + HANDLE_ROOM / 2);
    const ports = pins.flatMap(({ net, y, label }, pin) => {
      if (label !== undefined) return [];
      connect(net, `pin ${pin} of ${gate.output}`);
      return [{ id: `pin ${pin} of ${gate.output}`, x: 0, y: CAPTION_HEIGHT + y }];
    });
    const node: ElkNode = {
      id: `gate ${gate.output}`,
      width,
      height: height + 2 * CAPTION_HEIGHT,
      ports: [...ports, { id: `out ${gate.output}`, x: width, y: CAPTION_HEIGHT + height / 2 }],
      layoutOptions: FIXED_PORTS,
    };
    return { gate, height, pins, left, node };
  });
  const endpoints = nets.flatMap(({ net, endpoints: own }) =>
    own.slice(0, driven.has(net) ? MAX_ENDPOINTS_OF_NET : 0).map(({ name, instance, clock }, i) => {
      const id = `endpoint ${i} of ${net}`;
      const label =
        i === 0 && own.length > MAX_ENDPOINTS_OF_NET ? `${name} +${own.length - MAX_ENDPOINTS_OF_NET}` : name;
      const overhang = Math.max(0, (widthOf(label) - FLIP_FLOP.width) / 2);
      const left = Math.max(overhang, widthOf(clock) + 10);
      const shape =
        clock === undefined
          ? { width: widthOf(label) + 18, height: FLAG_HEIGHT, y: FLAG_HEIGHT / 2 }
          : { width: left + FLIP_FLOP.width + overhang, height: FLIP_FLOP.height, y: FLIP_FLOP.dataY };
      connect(net, `into ${id}`);
      const ports = [{ id: `into ${id}`, x: 0, y: shape.y }];
      return {
        id,
        net,
        name,
        instance,
        label,
        clock,
        left,
        width: shape.width,
        height: shape.height,
        ports,
        layoutOptions: FIXED_PORTS,
      };
    }),
  );

  const children = [...boxes.map(({ node }) => node), ...endpoints];
  const graph: ElkNode = await elk.layout<ElkNode>({ id: 'cone', layoutOptions: OPTIONS, children, edges });
  const corners = new Map(graph.children?.map(({ id, x = 0, y = 0 }) => [id, { x, y }]));
  const cornerOf = (id: string): ElkPoint => corners.get(id) ?? { x: 0, y: 0 };
  const placed = boxes.map(({ gate, height, pins, left, node }): PlacedGate => {
    const { x, y } = cornerOf(node.id);
    const stubs = pins.map((pin) => ({ ...pin, stubX: pin.label === undefined ? -left : -STUB_LENGTH }));
    const hiddenReaders = known.get(gate.output)?.hiddenReaders ?? 0;
    return { gate, height, hiddenReaders, pins: stubs, x: x + left, y: y + CAPTION_HEIGHT };
  });
  const outputs = new Map(
    placed.map(({ gate, x, y, height }) => [gate.output, { x: x + SYMBOL_WIDTH, y: y + height / 2 }]),
  );
  const wires = (graph.edges ?? []).map((edge, i) => {
    const { net } = edges[i];
    const route = routeOf(edge);
    return { net, points: [outputs.get(net) ?? route[0], ...route], dots: edge.junctionPoints ?? [] };
  });
  return {
    width: graph.width ?? 0,
    height: graph.height ?? 0,
    gates: placed,
    wires,
    endpoints: endpoints.map((endpoint) => ({ ...endpoint, ...cornerOf(endpoint.id) })),
  };
}
