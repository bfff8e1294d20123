/** `npm run bench`: the figures of docs/figures.md. It needs ../shared. */
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { captureChance } from '../../electron/engine/ser/capture.ts';
import { eventReader } from '../../electron/engine/transient/named-events.ts';
import { StrikeDeck } from '../../electron/engine/transient/strike-deck.ts';
import { StrikeSimulator } from '../../electron/engine/transient/strike-simulator.ts';
import { Service } from '../../electron/service/service.ts';
import { flagsOf, LAUNCHER } from '../support/command.ts';
import { newFolder, written } from '../support/files.ts';
import {
  example,
  lacksShared,
  lacksTool,
  NANGATE,
  NANGATE_AES,
  NANGATE_GCD,
  NANGATE_LIBERTY,
  SHARED,
  SKY130,
  SKY130_GCD,
} from '../support/needs.ts';
import { inDebianNgspice } from '../support/ngspice.ts';
import { withSubject } from '../support/subject.ts';
import { benchFilters, benchHardeningSpeed, benchSizing } from './hardening.ts';
import { LARGE_NETLISTS } from './large-netlists.ts';
import { benchBdd, benchMepp } from './listed-methods.ts';
import { benchLogicMethods } from './logic-methods.ts';
import { benchLogicSimulation } from './logic-simulation.ts';
import { benchOriginalCells, ORIGINALS } from './original-cells.ts';
import { benchScale } from './scale.ts';
import { benchAtpg, benchTestability } from './testability.ts';
import { benchWindowAtScale } from './window-at-scale.ts';
import { benchWindow } from './window.ts';

const EVERY_NTH_EVENT = 10;
const OUR_REPEATS = 20;

async function benchStrikes() {
  const reference = JSON.parse(readFileSync(join(SHARED, 'reference', 'c432.json'), 'utf8'));
  const request = {
    netlist: join(SHARED, 'reference', 'c432.v'),
    library: 'nangate45',
    settings: reference.settings,
  };
  await withSubject(request, async ({ design: { circuit }, design, model, settings }) => {
    const named = reference.events.filter((_, i) => i % EVERY_NTH_EVENT === 0);
    const events = named.map((event) => eventReader(design)(event, []));
    const captureOf = (wrong) =>
      captureChance(
        [...circuit.endpointNet].flatMap((net) => wrong.get(net) ?? []),
        settings,
      );
    const simulator = new StrikeSimulator(model);
    const ours = simulator.runEvents(events).map(captureOf);
    const startMs = performance.now();
    for (let repeat = 0; repeat < OUR_REPEATS; repeat++) simulator.runEvents(events).map(captureOf);
    const oursMs = (performance.now() - startMs) / OUR_REPEATS;

    const clock = { ms: 0 };
    let worstPs = 0;
    for (const [i, event] of events.entries()) {
      const deck = new StrikeDeck({
        circuit,
        fixedFf: model.fixedFf,
        conditions: settings,
        event,
        probes: [],
        wholeCircuit: true,
      });
      const { wrong } = await deck.run(async (lines) => inDebianNgspice(lines, clock));
      worstPs = Math.max(worstPs, Math.abs(captureOf(wrong) - ours[i]) * settings.clockPs);
    }
    const each = (ms) => `${(ms / events.length).toPrecision(3)} ms`;
    console.log(
      `Strike on c432, ${events.length} events, one thread: ${each(oursMs)}; ngspice ${each(clock.ms)}`,
    );
    console.log(
      `  ${Math.round(clock.ms / oursMs)} times faster (target 2000); capture windows differ by at most ${worstPs.toFixed(1)} ps`,
    );
  });
}

/** Runs a program under GNU time. */
function timed(command, env = {}) {
  const { stdout, stderr, status } = spawnSync('time', ['-f', '%e %M', ...command], {
    encoding: 'utf8',
    env: { ...process.env, ...env },
    maxBuffer: 1 << 28,
  });
  if (status !== 0) throw new Error(stderr);
  const [seconds, kilobytes] = stderr.trim().split('\n').at(-1).split(' ');
  return {
    stdout,
    seconds: Number(seconds),
    kilobytes: Number(kilobytes),
    cost: `${seconds} s, ${Math.round(kilobytes / 1024)} MB`,
  };
}

const setscope = (args, env) => timed([process.execPath, LAUNCHER, ...args, '--threads', '2', '--json'], env);

function benchAnalysis(title, target, args, env) {
  const { stdout, cost } = setscope(['analyze', ...args], env);
  const { fit, interval } = JSON.parse(stdout);
  console.log(
    `${title}, two threads: ${cost}, ${fit.toPrecision(3)} FIT +-${(100 * (interval[1] / fit - 1)).toFixed(2)}% (target ${target})`,
  );
}

function benchWarm(title, target, args) {
  setscope(['analyze', ...args, '--method', 'descriptor']);
  benchAnalysis(`${title}, warm cache`, target, args);
}

const PARTS = {
  flow() {
    console.log(
      `Characterizing Nangate 45, two threads: ${setscope(['library', 'characterize', 'nangate45']).cost} (target 300 s)`,
    );
    benchWarm('gcd on nangate45', 'none', [...flagsOf(NANGATE_GCD), '--library', 'nangate45']);
    benchWarm('aes on nangate45', '60 s', [...flagsOf(NANGATE_AES), '--library', 'nangate45']);
    benchWarm('gcd on sky130', 'none', [...flagsOf(SKY130_GCD), '--library', 'sky130']);
  },
  strikes: benchStrikes,
  simulation: benchLogicSimulation,
  analysis() {
    for (const library of ['ptm45', 'nangate45'])
      benchWarm(`c7552 on ${library}`, '20 s, 500 MB', [
        join(SHARED, 'data/circuits/iscas85/c7552.bench'),
        '--library',
        library,
      ]);
    benchAnalysis('First example, empty cache', '30 s', [example('multiplier.v')], {
      SETSCOPE_HOME: newFolder(),
    });
  },
  loading() {
    for (const [name, linesOf] of Object.entries(LARGE_NETLISTS)) {
      const file = written(name, `${linesOf().join('\n')}\n`);
      const peer = name.endsWith('.v') ? '' : `; ABC ${timed(['berkeley-abc', '-c', `read ${file}`]).cost}`;
      console.log(`A million gates, ${name}: ${setscope(['info', file]).cost} (target 10 s, 1024 MB)${peer}`);
      rmSync(file);
    }
  },
  scale: () => benchScale(setscope, timed),
  upsets() {
    const args = ['flip-flops', join(SHARED, 'data/circuits/iscas89/s38417.bench'), '--cycles', '100'];
    setscope(args);
    console.log(
      `Upsets of all of s38417's flip-flops, 100 cycles to ±0.01: ${setscope(args).cost} (target 30 s)`,
    );
  },
  bdd: () => benchBdd(setscope),
  mepp: () => benchMepp(setscope),
  sizing: () => benchSizing(setscope),
  filters: () => benchFilters(setscope),
  hardening: () => benchHardeningSpeed(setscope),
  logic: () => benchLogicMethods(setscope),
  testability: () => benchTestability(setscope),
  atpg: () => benchAtpg(setscope),
  window: benchWindow,
  'window-at-scale': benchWindowAtScale,
  async cells() {
    for (const library of Object.keys(ORIGINALS)) await benchOriginalCells(library);
  },
};

const parts = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (
  lacksShared() ||
  ['ngspice', 'berkeley-abc', 'yosys', 'sta', 'iverilog', 'time'].some(lacksTool) ||
  parts.some((part) => !(part in PARTS))
) {
  console.error(
    `The benchmark needs ../shared, and Debian's ngspice, ABC, Yosys, OpenSTA, Icarus Verilog and time. Its parts are ${Object.keys(PARTS).join(', ')}.`,
  );
  process.exit(2);
}
const folder = (process.env.SETSCOPE_TEST_FOLDER = newFolder());
process.env.SETSCOPE_HOME = newFolder();
try {
  console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);
  const service = new Service();
  await service.call('importLibrary', { name: 'nangate45', ...NANGATE, liberty: NANGATE_LIBERTY });
  await service.call('importLibrary', { name: 'sky130', ...SKY130 });
  for (const part of parts) await PARTS[part]();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
