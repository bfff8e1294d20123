/** Fault-free simulation of b17 beside ABC's `&sim`. Both run it as a state machine under random inputs, on one thread. */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { LANES, WORDS_PER_NET } from '../../electron/engine/base/kernels.ts';
import { Random } from '../../electron/engine/base/random.ts';
import { StateMachine } from '../../electron/engine/simulate/logic/state-machine.ts';
import { withDesign } from '../support/design-context.ts';
import { SHARED } from '../support/needs.ts';

const B17 = join(SHARED, 'data/circuits/itc99/b17.bench');
const PATTERNS = 2 ** 21;
/** The 32-bit words that ABC gives a net. Its best is the one to beat. */
const ABC_WORDS = [8, 32, 64, 128, 256];

function abcPerSecond(words) {
  const script = `read ${B17}; strash; &get; &sim -W ${words} -F ${PATTERNS / 32 / words}`;
  const said = execFileSync('berkeley-abc', ['-c', script], { encoding: 'utf8' });
  return PATTERNS / Number(/Time = +([\d.]+) sec/.exec(said)[1]);
}

export const benchLogicSimulation = () =>
  withDesign({ netlist: B17 }, ({ design }) => {
    const machine = new StateMachine(design);
    const random = new Random(1, 0);
    const inputs = machine.block.bits.subarray(0, design.inputCount * WORDS_PER_NET);
    const once = (work) => {
      // ABC reports its processor time too.
      const start = process.threadCpuUsage();
      for (let done = 0; done < PATTERNS; done += LANES) work();
      const { user, system } = process.threadCpuUsage(start);
      return (1e6 * PATTERNS) / (user + system);
    };
    // As many tries as ABC gets.
    const perSecond = (work) => Math.max(...ABC_WORDS.map(() => once(work)));
    const ours = perSecond(() => {
      random.fill(inputs);
      machine.step();
    });
    const withRandomStates = perSecond(() => machine.block.simulateRandom(random));
    const [best, words] = ABC_WORDS.map((each) => [abcPerSecond(each), each]).sort(([a], [b]) => b - a)[0];
    const millions = (rate) => (rate / 1e6).toFixed(2);
    console.log(
      `b17, million patterns a second: ${millions(ours)}, or ${millions(withRandomStates)} with random states too; ABC ${millions(best)} at its best, -W ${words}`,
    );
    console.log(`  ${(ours / best).toFixed(1)} times faster (target 3)`);
  });
