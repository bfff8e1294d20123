/**
 * Settles stuck-at faults by SAT. Each fault gets a miter of the good and the faulty logic, and the solver gives
 * either a vector that detects the fault or a proof that none does. The logic is taken as combinational, as under
 * full scan. A fault that takes longer than the time allowed is reported as timed out.
 */
import type { Testability, TestabilityOptions, Verdict } from '../../../api/testability.ts';
import { defineStatistic, defineTask, type Job, range, reporting, slicesOf } from '../../base/index.ts';
import {
  fanInCone,
  fanOutCone,
  FIRST_BIT,
  type LogicGraph,
  netCount,
  readersOf,
} from '../../model/logic/logic-graph.ts';
import {
  decompose,
  type Decomposition,
  gateKindOf,
  literalOnPin,
  XOR_KIND,
} from '../../model/logic/two-input.ts';
import { Aig, FALSE, TRUE } from '../../simulate/sat/aig.ts';
import { loadSolver } from '../../simulate/sat/solver.ts';
import type { Detection } from './estimate.ts';

export interface StuckAt {
  net: number;
  value: number;
}

/** The graph's sources are the two constants, and then one for each bit. */
export async function settleStuckAt({
  graph,
  faults,
  timeoutS,
}: {
  graph: LogicGraph;
  faults: StuckAt[];
  timeoutS: number;
}): Promise<Verdict[]> {
  const solve = await loadSolver();
  const twoInput = decompose(graph);
  const [good, faulty] = range(2).map(() => new Int32Array(netCount(twoInput)));
  return faults.map((fault) => {
    const aig = new Aig();
    const { bits, differs } = miterOf(aig, twoInput, fault, good, faulty);
    const verdict = solve(aig, performance.now() + 1000 * timeoutS, (solver): Verdict =>
      solver.canHold([differs])
        ? {
            status: 'detected',
            vector: bits.map((bit) => (bit && solver.valueOf(bit)) ?? 0).join(''),
          }
        : { status: 'redundant' },
    );
    return verdict === 'timedOut' ? { status: verdict } : verdict;
  });
}

/** `good` and `faulty` are room for a literal of each two-input net. A bit that plays no part is FALSE. */
function miterOf(
  aig: Aig,
  twoInput: Decomposition,
  { net: site, value }: StuckAt,
  good: Int32Array,
  faulty: Int32Array,
): { bits: number[]; differs: number } {
  const { original: graph, sourceCount, firstNet, literalOf } = twoInput;
  const after = fanOutCone(graph, [...readersOf(graph, site)]);
  const reached = new Set([site, ...after.map((gate) => sourceCount + gate)]);
  const cone = fanInCone(graph, reached);

  const bits = new Array<number>(graph.bitCount).fill(FALSE);
  const read = (literals: Int32Array, literal: number): number => literals[literal >> 1] ^ (literal & 1);
  const build = (literals: Int32Array, inner: number): number =>
    aig[gateKindOf(twoInput, inner) & XOR_KIND ? 'xor' : 'and'](
      read(literals, literalOnPin(twoInput, inner, 0)),
      read(literals, literalOnPin(twoInput, inner, 1)),
    );
  good[1] = faulty[1] = TRUE;
  for (const net of Int32Array.from(cone).sort()) {
    if (net >= sourceCount)
      for (let inner = firstNet[net - sourceCount]; inner < firstNet[net - sourceCount + 1]; inner++) {
        good[inner] = build(good, inner);
        faulty[inner] = reached.has(net) ? build(faulty, inner) : good[inner];
      }
    else if (net >= FIRST_BIT) good[net] = faulty[net] = bits[net - FIRST_BIT] = aig.variable();
    if (net === site) faulty[literalOf[net] >> 1] = value ^ (literalOf[net] & 1);
  }

  // Some path must differ all the way to an endpoint. Saying so lets the solver refute near the fault.
  const onPath = new Map<number, number>();
  for (const net of Int32Array.from(reached).sort().reverse()) {
    const goesOn =
      graph.netEndpoint[net] >= 0
        ? TRUE
        : aig.any(Array.from(readersOf(graph, net), (gate) => onPath.get(sourceCount + gate) ?? FALSE));
    onPath.set(net, aig.and(goesOn, aig.xor(read(good, literalOf[net]), read(faulty, literalOf[net]))));
  }
  return { bits, differs: onPath.get(site) ?? FALSE };
}

export const settleStuckAtTask = defineTask('settleStuckAt', settleStuckAt);

const FAULTS_PER_TASK = 64;

const leftToSat = defineStatistic(
  'testability.leftToSat',
  'Faults that no pattern hit, and that were left to the SAT solver',
);
const timedOut = defineStatistic('testability.timedOut', 'Faults on which the SAT solver ran out of time');

/** Decides what becomes of the faults that no pattern has hit. Sampling alone never shows that one is redundant. */
export async function settleUnhit(
  job: Job,
  graph: LogicGraph,
  nets: { net: number; constant?: number }[],
  found: Detection,
  { sat, stems, timeoutS }: TestabilityOptions,
): Promise<Pick<Testability, 'unhit' | 'statistics'>> {
  const unhit = found.nets.flatMap(({ stuckAt0, stuckAt1 }, net) =>
    [stuckAt0, stuckAt1].flatMap((probability, stuckAt): Testability['unhit'] => {
      const isProved = (found.isExhaustive && stems === 'exact') || nets[net].constant === stuckAt;
      return probability > 0 ? [] : [{ net, stuckAt, status: isProved ? 'redundant' : 'unhit' }];
    }),
  );
  const open = sat ? unhit.filter(({ status }) => status === 'unhit') : [];
  const tasks = slicesOf(open, FAULTS_PER_TASK).map((slice) =>
    job.run(settleStuckAtTask, {
      graph,
      timeoutS,
      faults: slice.map(({ net, stuckAt }) => ({ net: nets[net].net, value: stuckAt })),
    }),
  );
  const verdicts: Verdict[] = (await reporting(job, 'Settling the unhit faults by SAT', tasks)).flat();
  for (const [i, fault] of open.entries()) Object.assign(fault, verdicts[i]);
  return {
    unhit,
    statistics: [
      leftToSat(open.length, 2 * nets.length),
      timedOut(verdicts.filter(({ status }) => status === 'timedOut').length, open.length),
    ],
  };
}
