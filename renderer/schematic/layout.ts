/** Places a cone's gates and routes its wires, with ELK on a worker thread. */
import ELK, { type ElkExtendedEdge, type ElkNode, type ElkPoint } from 'elkjs/lib/elk-api.js';
import workerUrl from 'elkjs/lib/elk-worker.min.js?url';
import type { Cone } from '../../electron/api/inspection.ts';

type Gate = Cone['gates'][number];

export interface PlacedGate extends ElkPoint {
  gate: Gate;
  /** Of the symbol, whose corner is at x and y. */
  height: number;
  /** A pin has a label in place of a wire when its driver is not drawn. */
  pins: { name: string; net: number; y: number; label?: string; stubX: number }[];
}

export interface Drawing {
  width: number;
  height: number;
  gates: PlacedGate[];
  wires: { net: number; points: ElkPoint[]; dots: ElkPoint[] }[];
  flags: (ElkPoint & { net: number; label: string; width: number })[];
}

export const SYMBOL_WIDTH = 38;
export const STUB_LENGTH = 14;
export const FLAG_HEIGHT = 18;
const PIN_PITCH = 14;
const CHARACTER_WIDTH = 6.1;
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

const FIXED_PORTS = { 'elk.portConstraints': 'FIXED_POS' };

const elk = new ELK({ workerUrl });

/** The end of a hierarchical name says the most. */
export const shortened = (name: string): string =>
  name.length > MAX_LABEL_LENGTH ? `…${name.slice(1 - MAX_LABEL_LENGTH)}` : name;

const widthOf = (text = ''): number => Math.ceil(shortened(text).length * CHARACTER_WIDTH);

export async function layOut({ gates, nets }: Cone): Promise<Drawing> {
  const names = new Map(nets.map(({ net, name }) => [net, name]));
  const driven = new Set(gates.map(({ output }) => output));
  const edges: (ElkExtendedEdge & { net: number })[] = [];
  const connect = (net: number, target: string): void =>
    void edges.push({ id: `to ${target}`, net, sources: [`out ${net}`], targets: [target] });

  const boxes = gates.map((gate) => {
    const height = Math.max(2, gate.pins.length) * PIN_PITCH;
    const pins = gate.pins.map(({ name, net }, pin) => ({
      ...{ name, net, y: height / 2 + (pin - (gate.pins.length - 1) / 2) * PIN_PITCH },
      label: driven.has(net) ? undefined : names.get(net),
    }));
    const overhang = (Math.max(widthOf(gate.name), widthOf(gate.cell)) - SYMBOL_WIDTH) / 2;
    const left = Math.max(overhang, STUB_LENGTH + Math.max(0, ...pins.map(({ label }) => widthOf(label))));
    const width = left + SYMBOL_WIDTH + Math.max(overhang, STUB_LENGTH);
    const ports = pins.flatMap(({ net, y, label }, pin) => {
      if (label !== undefined) return [];
      connect(net, `pin ${pin} of ${gate.output}`);
      return [{ id: `pin ${pin} of ${gate.output}`, x: 0, y: CAPTION_HEIGHT + y }];
    });
    const node: ElkNode = {
      ...{ id: `gate ${gate.output}`, width, height: height + 2 * CAPTION_HEIGHT },
      ports: [...ports, { id: `out ${gate.output}`, x: width, y: CAPTION_HEIGHT + height / 2 }],
      layoutOptions: FIXED_PORTS,
    };
    return { gate, height, pins, left, node };
  });
  const flags = nets
    .filter(({ net, endpoints }) => driven.has(net) && endpoints.length > 0)
    .map(({ net, endpoints }) => {
      const label = endpoints.length > 1 ? `${endpoints[0]} +${endpoints.length - 1}` : endpoints[0];
      connect(net, `into flag ${net}`);
      const ports = [{ id: `into flag ${net}`, x: 0, y: FLAG_HEIGHT / 2 }];
      return {
        id: `flag ${net}`,
        net,
        label,
        width: widthOf(label) + 18,
        height: FLAG_HEIGHT,
        ports,
        layoutOptions: FIXED_PORTS,
      };
    });

  const children = [...boxes.map(({ node }) => node), ...flags];
  const graph: ElkNode = await elk.layout<ElkNode>({ id: 'cone', layoutOptions: OPTIONS, children, edges });
  const corners = new Map(graph.children?.map(({ id, x = 0, y = 0 }) => [id, { x, y }]));
  const cornerOf = (id: string): ElkPoint => corners.get(id) ?? { x: 0, y: 0 };
  const placed = boxes.map(({ gate, height, pins, left, node }): PlacedGate => {
    const { x, y } = cornerOf(node.id);
    const stubs = pins.map((pin) => ({ ...pin, stubX: pin.label === undefined ? -left : -STUB_LENGTH }));
    return { gate, height, pins: stubs, x: x + left, y: y + CAPTION_HEIGHT };
  });
  const outputs = new Map(
    placed.map(({ gate, x, y, height }) => [gate.output, { x: x + SYMBOL_WIDTH, y: y + height / 2 }]),
  );
  const wires = (graph.edges ?? []).map(({ sections = [], junctionPoints = [] }, i) => {
    const { net } = edges[i];
    const route = sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [
      startPoint,
      ...bendPoints,
      endPoint,
    ]);
    return { net, points: [outputs.get(net) ?? route[0], ...route], dots: junctionPoints };
  });
  return {
    ...{ width: graph.width ?? 0, height: graph.height ?? 0, gates: placed, wires },
    flags: flags.map((flag) => ({ ...flag, ...cornerOf(flag.id) })),
  };
}
