/**
 * The latch lab, after Watkins (2016). It strikes every node, pair and triple of a latch that is holding a value,
 * with one charge on each, and says whether the latch recovers, survives with a node wrong, or flips. It also
 * measures the latch's delay, window and power. It knows no layout, so it does not say how likely one particle is to
 * reach two nodes.
 */
import { type Latch, type LatchStrike, VERDICTS } from '../../../api/latches.ts';
import { defineTask, InputError, quoted, range, sum } from '../../base/index.ts';
import { integral } from '../../characterize/device-table.ts';
import {
  EDGE_PS,
  type Holding,
  lastVolts,
  LOAD_FF,
  SequentialBench,
  type SequentialInput,
  type StruckJunction,
} from '../../characterize/sequential/sequential-bench.ts';
import { latchWindowPs } from '../../characterize/sequential/sequential-tables.ts';
import { totalWidthUm } from '../../model/library/cell.ts';
import { Deck } from '../../simulate/spice/deck.ts';
import { runNgspice } from '../../simulate/spice/ngspice.ts';
import { curveUntil, lastMovePs } from '../../simulate/transient/waveform.ts';

const POWER_CYCLES = 2;

function benchOf(input: SequentialInput): SequentialBench {
  try {
    return new SequentialBench(input);
  } catch {
    throw new InputError(
      `${quoted(input.cell.name)} does not take in and hold both values at ${input.vdd} V; check the roles of its pins`,
    );
  }
}

/** The output, and the nodes that drive a gate. A node inside a stack passes its strike on to one of those. */
const strikeNodes = ({ cell }: SequentialInput): number[] =>
  range(cell.nodes.length).filter((node) => node === 0 || cell.transistors.some(({ gate }) => gate === node));

/** The states of a clock phase in which the latch is closed, so that other data does not get in. */
const holdingStates = ({ holdings }: SequentialBench): Holding[] =>
  holdings.filter(({ clock }) =>
    holdings.some((other) => other.clock === clock && other.data !== other.stored),
  );

const hitsOn = (bench: SequentialBench, { volts }: Holding, nodes: number[]): StruckJunction[] =>
  nodes.map((node) => ({ node, junction: bench.levelsOf(volts)[node] ? 'n' : 'p' }));

function verdictOf(bench: SequentialBench, from: Holding, volts: Float32Array): LatchStrike['verdict'] {
  if (bench.outputOf({ volts }) !== bench.outputOf(from)) return 'flips';
  const [before, after] = [from.volts, volts].map((each) => [
    bench.levelsOf(each),
    bench.drivenIn(from, each),
  ]);
  return strikeNodes(bench.input).every((node) =>
    [0, 1].every((kind) => before[kind][node] === after[kind][node]),
  )
    ? 'recovers'
    : 'survives';
}

const subsets = (items: number[], size: number): number[][] =>
  size === 0
    ? [[]]
    : items.flatMap((first, i) => subsets(items.slice(i + 1), size - 1).map((rest) => [first, ...rest]));

interface LatchStudy {
  input: SequentialInput;
  chargeFc: number;
  /** The most nodes that are struck at once. */
  mostNodes: number;
  clockPs: number;
}

async function strikeLatch({
  input,
  chargeFc,
  mostNodes,
  clockPs,
}: LatchStudy): Promise<Latch | { refusal: string }> {
  let bench: SequentialBench;
  try {
    bench = benchOf(input);
  } catch (error) {
    // An error loses its class on the way from a worker.
    return { refusal: (error as Error).message };
  }
  const { cell } = input;
  const nodes = strikeNodes(input);
  const states = holdingStates(bench);
  const strikes = range(mostNodes)
    .flatMap((fewer) => subsets(nodes, fewer + 1))
    .map((struck): LatchStrike => {
      const outcomes = states.map((from) => {
        const hits = hitsOn(bench, from, struck);
        const verdict = verdictOf(bench, from, lastVolts(bench.strike(from, hits, chargeFc)));
        return {
          from,
          verdict,
          criticalFc: verdict === 'flips' ? bench.criticalChargeFc(from, hits, chargeFc) : Infinity,
        };
      });
      const [{ from, verdict, criticalFc }] = outcomes.sort(
        (a, b) => VERDICTS.indexOf(b.verdict) - VERDICTS.indexOf(a.verdict) || a.criticalFc - b.criticalFc,
      );
      const { stored, clock, data } = from;
      return {
        nodes: struck.map((node) => cell.nodes[node]),
        verdict,
        criticalFc: criticalFc === Infinity ? null : criticalFc,
        state: { stored, clock, data },
      };
    });
  const [setupPs, holdPs, delayPs, narrowestPs] = latchWindowPs(bench);
  return {
    name: cell.name,
    nodes: nodes.map((node) => cell.nodes[node]),
    strikes,
    setupPs,
    holdPs,
    delayPs,
    narrowestPs,
    transistors: Math.round(sum(cell.transistors.map(({ multiplier }) => multiplier))),
    widthUm: totalWidthUm(cell),
    powerUw: await powerUw(bench, clockPs),
  };
}

/** The power that ngspice finds drawn from the supply and the inputs, with new data in every cycle. */
async function powerUw(bench: SequentialBench, clockPs: number): Promise<number> {
  const { cell, pins, vdd } = bench.input;
  const [from] = bench.holdings.filter(({ stored, clock, data }) => stored + clock + data === 0);
  const deck = new Deck(bench.input);
  deck.addCell(cell, [
    ...cell.nodes.map((_, node) => `n${node}`),
    ...cell.inputs.map((_, pin) => `in${pin}`),
  ]);
  const wave = (level: number, startPs: number, periodPs: number): string =>
    `pulse(${level * vdd} ${(1 - level) * vdd} ${startPs}p ${EDGE_PS}p ${EDGE_PS}p ${periodPs / 2 - EDGE_PS}p ${periodPs}p)`;
  for (const pin of cell.inputs.keys()) {
    const level = (bench.stateOf(0, 0) >> pin) & 1;
    deck.add(
      `vin${pin} in${pin} 0 ${pin === pins.data ? wave(0, clockPs / 8, 2 * clockPs) : pin === pins.clock || pin === pins.clockBar ? wave(level, clockPs / 2.5, clockPs) : level * vdd}`,
    );
  }
  deck.add(
    `cload n0 0 ${LOAD_FF}f`,
    ...Array.from(from.volts, (volts, node) => `.ic v(n${node})=${volts.toFixed(4)}`),
    `.tran 1p ${2 * POWER_CYCLES * clockPs}p 0 ${clockPs / 200}p`,
  );
  const result = await runNgspice(deck.lines());
  const sources = [['vdd', 'vsupply'], ...cell.inputs.map((_, pin) => [`in${pin}`, `vin${pin}`])];
  const energyBy = integral(
    result('time'),
    result('time').map(
      (_, i) => -sum(sources.map(([node, source]) => result(`v(${node})`)[i] * result(`i(${source})`)[i])),
    ),
  );
  const spanS = 1e-12 * POWER_CYCLES * clockPs;
  return (1e6 * (energyBy(2 * spanS) - energyBy(spanS))) / spanS;
}

/** One strike, in one of the states that `strikeLatch` gives. */
export function traceLatch(
  input: SequentialInput,
  { nodes, state }: Pick<LatchStrike, 'nodes' | 'state'>,
  chargeFc: number,
): {
  verdict: LatchStrike['verdict'];
  endPs: number;
  traces: { name: string; volts: ReturnType<typeof curveUntil> }[];
} {
  const bench = benchOf(input);
  const { cell, vdd, tauPs } = input;
  const from = holdingStates(bench).find(
    ({ stored, clock, data }) => stored === state.stored && clock === state.clock && data === state.data,
  );
  const struck = nodes.map((name) =>
    cell.nodes.findIndex((node) => node.toLowerCase() === name.toLowerCase()),
  );
  if (struck.includes(-1))
    throw new InputError(
      `${quoted(cell.name)} has no node ${quoted(nodes[struck.indexOf(-1)])}; it has ${strikeNodes(input)
        .map((node) => cell.nodes[node])
        .join(', ')}`,
    );
  if (!from) throw new InputError(`${quoted(cell.name)} does not hold in that state`);
  const waveforms = bench.strike(from, hitsOn(bench, from, struck), chargeFc);
  const shown = [...new Set([...struck, ...strikeNodes(input)])];
  // Each is quiet once it is near where it ends.
  const quietPs = shown.map((node) => {
    const { timesPs, volts } = waveforms[node];
    return lastMovePs({ timesPs, volts: Array.from(volts).with(0, volts[volts.length - 1]) }, vdd);
  });
  const endPs = Math.min(30 * tauPs, 1.15 * Math.max(4 * tauPs, ...quietPs));
  return {
    verdict: verdictOf(bench, from, lastVolts(waveforms)),
    endPs,
    traces: shown.map((node) => ({ name: cell.nodes[node], volts: curveUntil(waveforms[node], endPs) })),
  };
}

export const strikeLatchTask = defineTask('strikeLatch', strikeLatch);
