/**
 * Derives the truth table and the strike sites of a static transistor network with one output. A site is a
 * reverse-biased junction: NMOS diffusion on a node that is tied high, or PMOS diffusion on one that is tied low.
 * Both are judged at switch level, so a floating node is no site, and dynamic logic is not supported.
 */
import { range, sum } from '../../base/index.ts';
import {
  groundOf,
  type LogicCell,
  type Polarity,
  type Site,
  supplyOf,
  type TransistorNetwork,
  UnsupportedCell,
} from './cell.ts';
import { type Level, settle, stagesToOutput } from './switch-level.ts';

export const MAX_CELL_INPUTS = 6;
export const MAX_CELL_NODES = 56;
/** The strength is relative to one of the cell's own NMOS transistors. It holds a released output low, and costs a driven one millivolts. */
const PULL_DOWN_STRENGTH = 0.01;

/** Returns the level of each own node, in each state of the inputs. */
export function levelsOf(network: TransistorNetwork): Level[][] {
  if (network.inputs.length > MAX_CELL_INPUTS)
    throw new UnsupportedCell(`it has more than ${MAX_CELL_INPUTS} inputs`);
  if (network.nodes.length > MAX_CELL_NODES)
    throw new UnsupportedCell(`it has more than ${MAX_CELL_NODES} nodes`);
  return range(1 << network.inputs.length).map((state) => settle(network, state));
}

/** In a state that `mayBeUnsettled`, nodes may fight or float; the output then counts as 0, and there are no sites. */
export function logicCellOf(
  network: TransistorNetwork,
  mayBeUnsettled: (state: number) => boolean = () => false,
): LogicCell {
  const { nodes, transistors } = network;
  const levels = levelsOf(network);
  const isStageOutput = nodes.map((_, node) => node === 0 || transistors.some(({ gate }) => gate === node));
  const undrivenIn = (own: Level[]): string | undefined =>
    nodes.find(
      (_, node) =>
        isStageOutput[node] && typeof own[node] !== 'number' && (node > 0 || own[0] !== 'floating'),
    );
  const unsettled = range(levels.length).filter((state) => undrivenIn(levels[state]) !== undefined);
  for (const state of unsettled.filter((each) => !mayBeUnsettled(each)))
    throw new UnsupportedCell(`node ${undrivenIn(levels[state]) ?? ''} is not driven in every state`);
  const stages = stagesToOutput(network);
  const siteAt = (level: Level, node: number): Site[] => {
    if (typeof level !== 'number') return [];
    const junction = level === 1 ? 'n' : 'p';
    const areaUm2 = junctionAreaUm2(network, node, junction);
    return areaUm2 > 0
      ? [{ node, junction, areaUm2, stagesToOutput: Math.min(stages[node], nodes.length) }]
      : [];
  };
  const truth = levels.map(([output]) => (output === 1 ? 1 : 0));
  const sites = levels.map((own, state) => (unsettled.includes(state) ? [] : own.flatMap(siteAt)));
  const cell: LogicCell = { ...network, kind: 'logic', truth, sites, isStageOutput };
  if (unsettled.length > 0) cell.unsettled = unsettled;
  const released = range(levels.length).filter((state) => levels[state][0] === 'floating');
  return released.length > 0 ? withPullDown(cell, released) : cell;
}

/** A released net would keep its last charge for ever, and have no value at rest. */
function withPullDown(cell: LogicCell, released: number[]): LogicCell {
  const device = cell.transistors.find((each) => each.device.model.polarity === 'n')?.device;
  if (!device || !cell.truth.includes(1)) throw new UnsupportedCell('it drives its output one way only');
  const pullDown = {
    drain: 0,
    gate: supplyOf(cell),
    source: groundOf(cell),
    multiplier: PULL_DOWN_STRENGTH,
    device,
  };
  return { ...cell, transistors: [...cell.transistors, pullDown], released };
}

/** The cell as its file has it. */
export const withoutPullDown = (cell: LogicCell): TransistorNetwork =>
  cell.released ? { ...cell, transistors: cell.transistors.slice(0, -1) } : cell;

export const junctionAreaUm2 = (
  { transistors }: TransistorNetwork,
  node: number,
  junction: Polarity,
): number =>
  sum(
    transistors
      .filter(({ device }) => device.model.polarity === junction)
      .map(
        ({ drain, source, multiplier, device }) =>
          multiplier *
          (Number(drain === node) * device.drainAreaUm2 + Number(source === node) * device.sourceAreaUm2),
      ),
  );
