/** Independent checks of testability and of tests: Icarus Verilog, plain fault simulation, and the synthesised netlist. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  statementGraph,
  withMarkedValues,
} from '../../electron/engine/analyses/testability/statement-graph.ts';
import { range } from '../../electron/engine/base/arrays.ts';
import { inFile } from '../../electron/engine/base/input-error.ts';
import { Random } from '../../electron/engine/base/random.ts';
import { readElaborated } from '../../electron/engine/formats/rtl/bit-netlist.ts';
import { elaborateRtl } from '../../electron/engine/formats/rtl/elaboration.ts';
import { outlineOf } from '../../electron/engine/formats/rtl/outline.ts';
import { logicModelOf, sitesIn } from '../../electron/engine/model/logic/logic-model.ts';
import { LogicBlock } from '../../electron/engine/simulate/logic/logic-block.ts';
import { PoolJob } from '../../electron/service/pool-job.ts';
import { Workspace } from '../../electron/service/workspace.ts';
import { Store } from '../../electron/store/store.ts';
import { newFolder, written } from './files.ts';
import { example, ROOT } from './needs.ts';

/** With the number of faults that Lam (1989) has for each. */
export const THESIS_MODELS = {
  two_clocks: 10,
  byte_register: 12,
  buffered_latch: 37,
  counter: 12,
  controlled_counter: 42,
};
export const rtlExample = (name) => example(`rtl/${name}.v`);
export const rtlFixture = (name) => join(ROOT, 'test/fixtures/rtl', `${name}.v`);
export const OWN_DESIGNS = [
  rtlExample('serial_sender'),
  ...['queue', 'euclid', 'accumulator', 'arbiter', 'door_lock'].map(rtlFixture),
];

/** Returns a function that gives 'PASS', 'FAIL' or Icarus's complaint for a design's text. */
export function inIcarus(testbench) {
  const folder = newFolder();
  const bench = written('bench.v', testbench, folder);
  const program = join(folder, 'run');
  return (text) => {
    const compiled = spawnSync(
      'iverilog',
      ['-g2012', '-o', program, written('design.v', text, folder), bench],
      { encoding: 'utf8' },
    );
    if (compiled.status !== 0) return compiled.stderr;
    const { status, stdout } = spawnSync('vvp', ['-n', program], { encoding: 'utf8', timeout: 20_000 });
    return status === 0 && /^PASS$/m.test(stdout)
      ? 'PASS'
      : status === 1 && stdout.includes('FAIL')
        ? 'FAIL'
        : stdout;
  };
}

/** What Icarus says of the good design, and the faults among `faults` whose mutants it does not fail. */
export async function escapesInIcarus(call, netlist, { testbench }, faults) {
  const verdictOn = inIcarus(testbench.text);
  const { mutants } = await call('exportMutants', { netlist, faults: faults.map(({ id }) => id) });
  return {
    good: verdictOn(readFileSync(netlist, 'utf8')),
    escapes: faults
      .map((fault, i) => ({ ...fault, verdict: verdictOn(mutants[i].text) }))
      .filter(({ verdict }) => verdict !== 'FAIL'),
  };
}

/** Each net's two detection probabilities, from flipping it and simulating all that follows, 32 patterns at a time. */
export function plainDetection(
  { sourceCount, gateCell, cells, pinStart, pinNet, endpointNet },
  nets,
  words,
  seed,
) {
  const random = new Random(seed, 0);
  const netCount = sourceCount + gateCell.length;
  const good = new Int32Array(netCount);
  const faulty = new Int32Array(netCount);
  const counts = nets.map(() => [0, 0]);
  const valueOf = (truth, values, pin, first, size) => {
    if (size === 1) return -truth[first];
    const select = values[pinNet[pin]];
    return (
      (select & valueOf(truth, values, pin - 1, first + size / 2, size / 2)) |
      (~select & valueOf(truth, values, pin - 1, first, size / 2))
    );
  };
  const simulate = (values, from) => {
    for (let gate = Math.max(0, from - sourceCount); gate < gateCell.length; gate++) {
      const { truth } = cells[gateCell[gate]];
      values[sourceCount + gate] = valueOf(truth, values, pinStart[gate + 1] - 1, 0, truth.length);
    }
  };
  const ones = (word) => (word >>> 0).toString(2).replaceAll('0', '').length;
  for (let word = 0; word < words; word++) {
    good.set([0, -1, ...range(sourceCount - 2).map(() => random.word())]);
    simulate(good, 0);
    for (const [i, net] of nets.entries()) {
      faulty.set(good);
      faulty[net] = ~good[net];
      simulate(faulty, net + 1);
      const seen = endpointNet.reduce((lanes, endpoint) => lanes | (good[endpoint] ^ faulty[endpoint]), 0);
      counts[i][0] += ones(seen & good[net]);
      counts[i][1] += ones(seen & ~good[net]);
    }
  }
  return counts.map((pair) => pair.map((count) => count / (32 * words)));
}

/** Each net's values under 8,192 patterns, in which a bit's values depend on its name alone. */
function signaturesOf(graph, bitNames, nets, streams) {
  const block = new LogicBlock(graph);
  const signatures = nets.map(() => []);
  for (const name of bitNames) if (!streams.has(name)) streams.set(name, streams.size);
  const randoms = bitNames.map((name) => new Random(5, streams.get(name)));
  for (let round = 0; round < 32; round++) {
    block.bits.set(randoms.flatMap((random) => range(8).map(() => random.word())));
    block.simulate();
    for (const [i, net] of nets.entries()) signatures[i].push(...block.values.subarray(8 * net, 8 * net + 8));
  }
  return signatures.map((words) => ({
    isInverted: (words[0] & 1) === 1,
    text: words.map((word) => (words[0] & 1 ? ~word : word | 0)).join(),
  }));
}

/**
 * As in Chen et al., a statement's bit is paired with the net of the synthesised netlist that has its values, or
 * their opposites. The counts are of the pairs' faults; `hardNets` and `pairedHardNets` are of the netlist's nets.
 */
export async function againstSynthesis(call, netlist) {
  const rtl = await call('testability', { netlist, level: 'rtl' });
  const gates = await call('testability', { netlist, level: 'gates' });
  const store = new Store(newFolder());
  const job = new PoolJob(store, {});
  const { design, library } = await new Workspace(store).designs
    .contextWithDefaultWindow({ netlist }, job)
    .finally(() => job.end());
  const gateSites = sitesIn(design, library);
  const { model } = logicModelOf(design.circuit, gateSites);
  const gateNets = gates.nets.map(({ name, gate }) =>
    gate === undefined
      ? 2 + design.bitNames.indexOf(name)
      : model.graph.sourceCount + model.sites[gateSites.findIndex((site) => site.name === gate)],
  );
  const source = { text: readFileSync(netlist, 'utf8'), locate: inFile(netlist) };
  const sites = outlineOf(source);
  const { json } = await elaborateRtl({ text: withMarkedValues(source.text, sites), isSimulated: false });
  const { graph, bitNames, statements } = statementGraph(
    readElaborated(json, source.locate),
    sites,
    source.locate,
  );
  const bits = statements.flatMap((statement) => statement.bits);
  const streams = new Map();
  const ours = signaturesOf(
    graph,
    bitNames,
    bits.map(({ net }) => net),
    streams,
  );
  const theirs = signaturesOf(model.graph, design.bitNames, gateNets, streams);

  const probabilitiesOf = ({ stuckAt0, stuckAt1 }, isInverted) =>
    isInverted ? [stuckAt1, stuckAt0] : [stuckAt0, stuckAt1];
  const pairs = [];
  const paired = new Set();
  for (const [bit, { text, isInverted }] of ours.entries()) {
    const twins = [...theirs.keys()].filter((net) => theirs[net].text === text);
    if (twins.length === 0 || bits[bit].constant !== undefined) continue;
    for (const net of twins) paired.add(net);
    const net = twins.find((each) => theirs[each].isInverted === isInverted) ?? twins[0];
    const own = probabilitiesOf(rtl.nets[bit], isInverted);
    const other = probabilitiesOf(gates.nets[net], theirs[net].isInverted);
    pairs.push(
      ...own.map((probability, level) => ({
        isFlagged: probability < rtl.threshold,
        isHard: other[level] < rtl.threshold,
      })),
    );
  }
  const hardNets = [...gates.nets.keys()].filter(
    (net) => Math.min(...probabilitiesOf(gates.nets[net])) < rtl.threshold,
  );
  const countOf = (isIn) => pairs.filter(isIn).length;
  return {
    pairs: pairs.length,
    hard: countOf(({ isHard }) => isHard),
    flagged: countOf(({ isFlagged }) => isFlagged),
    found: countOf(({ isHard, isFlagged }) => isHard && isFlagged),
    unnamed: design.bitNames.filter((name) => !bitNames.includes(name)),
    hardNets: hardNets.length,
    pairedHardNets: hardNets.filter((net) => paired.has(net)).length,
  };
}
