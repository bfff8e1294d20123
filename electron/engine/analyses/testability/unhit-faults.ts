/** Decides what becomes of the faults that no pattern has hit. Sampling alone never shows that one is redundant. */
import type { Testability, TestabilityOptions, Verdict } from '../../../api/testability.ts';
import { slicesOf } from '../../base/arrays.ts';
import { type Job, reporting } from '../../base/job.ts';
import { defineStatistic } from '../../base/statistics.ts';
import type { LogicGraph } from '../../model/logic/logic-graph.ts';
import type { Detection } from './estimate.ts';
import { settleStuckAtTask } from './stuck-at-tests.ts';

const FAULTS_PER_TASK = 64;

const leftToSat = defineStatistic(
  'testability.leftToSat',
  'Faults that no pattern hit, and that were left to the SAT solver',
);
const timedOut = defineStatistic('testability.timedOut', 'Faults on which the SAT solver ran out of time');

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
