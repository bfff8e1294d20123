/** Testability against plain fault simulation and the synthesised netlist, and tests against Icarus Verilog. */
import { globSync } from 'node:fs';
import { basename, join } from 'node:path';
import { sum } from '../../electron/engine/base/arrays.ts';
import { Random } from '../../electron/engine/base/random.ts';
import { LogicBlock } from '../../electron/engine/simulate/logic/logic-block.ts';
import { fromFile } from '../support/logic.ts';
import { SHARED } from '../support/needs.ts';
import { callsTo } from '../support/service.ts';
import {
  againstSynthesis,
  escapesInIcarus,
  OWN_DESIGNS,
  rtlExample,
  THESIS_MODELS,
} from '../support/testability.ts';

const REFERENCE_BLOCKS = 4096;
const percent = (part, whole) => `${((100 * part) / whole).toFixed(1)}%`;

/** Each gate's two detection probabilities from 2^20 patterns, by the tallies that masking uses. They flip every stem to the end. */
function longRun(circuit) {
  const block = new LogicBlock(circuit);
  const random = new Random(99, 0);
  const truths = Array.from(circuit.gateCell, (cell) => circuit.cells[cell].truth);
  const tallies = new Float64Array(3 * sum(truths.map(({ length }) => length)));
  for (let i = 0; i < REFERENCE_BLOCKS; i++) {
    block.simulateRandom(random);
    block.kernel.tally(block.values, tallies);
  }
  let state = 0;
  return truths.map((truth) => {
    const probabilities = [0, 0];
    for (const value of truth)
      probabilities[1 - value] += tallies[3 * state++ + 1] / (256 * REFERENCE_BLOCKS);
    return probabilities;
  });
}

export async function benchTestability(setscope) {
  console.log(
    '| Circuit | Time | Patterns | Within 0.005 | With tracing | Unhit: test, redundant, timed out | SAT |',
  );
  for (const file of globSync(join(SHARED, 'data/circuits/iscas85/*.bench')).sort((a, b) =>
    a.localeCompare(b, 'en', { numeric: true }),
  )) {
    const [exact, traced] = ['exact', 'traced'].map((stems) =>
      JSON.parse(
        setscope(['testability', file, '--stems', stems, ...(stems === 'exact' ? [] : ['--no-sat'])]).stdout,
      ),
    );
    const { model, gate } = fromFile(file);
    const reference = longRun(model.graph);
    const near = ({ nets }) => {
      const errors = nets
        .filter((net) => net.gate)
        .flatMap(({ name, stuckAt0, stuckAt1 }) =>
          [stuckAt0, stuckAt1].map((probability, level) => probability - reference[gate(name)][level]),
        );
      return percent(errors.filter((error) => Math.abs(error) <= 0.005).length, errors.length);
    };
    const unhit = ['detected', 'redundant', 'timedOut'].map(
      (wanted) => exact.unhit.filter(({ status }) => status === wanted).length,
    );
    console.log(
      `| ${exact.name} | ${exact.seconds.toFixed(2)} s | ${exact.patterns} | ${near(exact)} | ${near(traced)} | ${unhit.join(', ')} | ${exact.satSeconds.toFixed(1)} s | whole command ${setscope(['testability', file, '--no-sat']).cost}`,
    );
  }
  const call = callsTo();
  console.log(
    '| Design | Paired faults | Hard in the netlist | Recall | False alarms | Hard nets that are paired |',
  );
  for (const netlist of OWN_DESIGNS) {
    const { pairs, hard, flagged, found, hardNets, pairedHardNets } = await againstSynthesis(call, netlist);
    console.log(
      `| ${basename(netlist)} | ${pairs} | ${hard} | ${percent(found, hard)} | ${flagged - found} of ${flagged} | ${pairedHardNets} of ${hardNets} |`,
    );
  }
}

export async function benchAtpg(setscope) {
  const call = callsTo();
  console.log(
    '| Design | Faults | Without stuck data | Detected, undetectable, none found, timed out | Tests, frames | Cost | Icarus: good, escapes |',
  );
  for (const netlist of [...Object.keys(THESIS_MODELS).map(rtlExample), ...OWN_DESIGNS]) {
    const { stdout, cost } = setscope(['atpg', netlist]);
    const result = JSON.parse(stdout);
    const { faults, tests } = result;
    const byStatus = ['detected', 'undetectable', 'noneFound', 'timedOut'].map((wanted) =>
      faults.filter(({ status }) => status === wanted),
    );
    const { good, escapes } = await escapesInIcarus(call, netlist, result, byStatus[0]);
    const cells = [
      result.name,
      faults.length,
      faults.filter(({ kind }) => kind !== 'stuck-data').length,
      byStatus.map(({ length }) => length).join(', '),
      `${tests.length}, ${tests.flatMap(({ inputs }) => inputs).length}`,
      cost,
      `${good}, ${escapes.length}`,
    ];
    console.log(`| ${cells.join(' | ')} |`);
  }
}
