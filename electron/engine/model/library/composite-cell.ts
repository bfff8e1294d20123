/**
 * Cuts a cell with several outputs into parts with one each, which is what the solver simulates. The transistors
 * are grouped into channel-connected stages, and each stage joins the part that reads it. Every transistor is kept
 * once, and a cut crosses gate terminals only. Two outputs on one stage are not supported.
 */
import { type LogicCell, type TransistorNetwork, UnsupportedCell } from './cell.ts';
import { levelsOf, logicCellOf } from './logic-cell.ts';
import { named, numbered, railByName } from './transistor-network.ts';

/** The own nodes that channels join, and the stages whose nodes gate their transistors. */
interface Stage {
  nodes: Set<number>;
  reads: Set<Stage>;
}

/** Returns the stages, each after those that it reads, or undefined if they form a loop as in a sequential cell. */
export function stagesOf({ nodes, transistors }: TransistorNetwork): Stage[] | undefined {
  const stageOf: (Stage | undefined)[] = [];
  for (const first of nodes.keys()) {
    if (stageOf[first]) continue;
    const stage: Stage = { nodes: new Set([first]), reads: new Set() };
    for (const node of stage.nodes) {
      stageOf[node] = stage;
      for (const { drain, source } of transistors)
        if ((drain === node || source === node) && Math.max(drain, source) < nodes.length)
          stage.nodes.add(drain).add(source);
    }
  }
  for (const { drain, gate, source } of transistors) {
    const reader = stageOf[drain] ?? stageOf[source];
    const read = stageOf[gate];
    if (read && reader !== read) reader?.reads.add(read);
  }
  const all = [...new Set(stageOf)].flatMap((stage) => stage ?? []);
  const sorted = new Set<Stage>();
  while (sorted.size < all.length) {
    const next = all.find(
      (stage) => !sorted.has(stage) && [...stage.reads].every((read) => sorted.has(read)),
    );
    if (!next) return undefined;
    sorted.add(next);
  }
  return [...sorted];
}

/** A part is named after its output, and its inputs after the nodes or pins of the whole. */
export function partsOf(network: TransistorNetwork, stages: Stage[]): LogicCell[] {
  const { name, nodes, inputs, outputs } = network;
  // A stage goes with its readers, unless it has an output or they are in several parts.
  const headOf = new Map<Stage, Stage>();
  for (const stage of stages.toReversed()) {
    const heads = new Set(stages.filter(({ reads }) => reads.has(stage)).map((reader) => headOf.get(reader)));
    const isHead = heads.size !== 1 || [...stage.nodes].some((node) => node < outputs.length);
    headOf.set(stage, isHead ? stage : ([...heads][0] ?? stage));
  }
  const transistors = named(network);
  const names = [...nodes, ...inputs];
  const levels = levelsOf(network).map((own, state) => [
    ...own,
    ...inputs.map((_, pin) => (state >> pin) & 1),
  ]);
  return stages
    .filter((stage) => headOf.get(stage) === stage)
    .map((head) => {
      const members = stages.filter((stage) => headOf.get(stage) === head);
      const own = new Set(members.flatMap((stage) => Array.from(stage.nodes, (node) => nodes[node])));
      const inside = transistors.filter(({ drain, source }) => own.has(drain) || own.has(source));
      const exported = [...own].filter(
        (node) =>
          outputs.includes(node) || transistors.some((each) => each.gate === node && !inside.includes(each)),
      );
      if (exported.length !== 1) throw new UnsupportedCell('its outputs share a stage');
      const read = names.filter(
        (node) =>
          !own.has(node) && inside.some(({ drain, gate, source }) => [drain, gate, source].includes(node)),
      );
      const occurs = (state: number): boolean =>
        levels.some((all) => read.every((node, pin) => all[names.indexOf(node)] === ((state >> pin) & 1)));
      const pins = {
        name: `${name}/${exported[0]}`,
        pins: [...read, ...exported],
        inputs: read,
        outputs: exported,
      };
      return logicCellOf(numbered(pins, inside, railByName), (state) => !occurs(state));
    });
}
