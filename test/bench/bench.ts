/** `npm run bench`: the figures of docs/reference/figures.md. It needs ../shared. */
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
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
import { benchFilters, benchHardeningSpeed, benchSizing } from './hardening.ts';
import { LARGE_NETLISTS } from './large-netlists.ts';
import { benchBdd, benchMepp } from './listed-methods.ts';
import { benchLogicMethods } from './logic-methods.ts';
import { benchLogicSimulation } from './logic-simulation.ts';
import { benchOriginalCells, ORIGINALS } from './original-cells.ts';
import { benchLargeProject, benchScale } from './scale.ts';
import { benchStartup } from './startup.ts';
import { benchStrikes } from './strikes.ts';
import { benchAtpg, benchTestability } from './testability.ts';
import { benchWindow } from './window.ts';
import { benchWindowAtScale } from './window-at-scale.ts';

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

const iscas = (name) => join(SHARED, `data/circuits/iscas85/${name}.bench`);

const PARTS = {
  startup: benchStartup,
  flow() {
    console.log(
      `Characterizing Nangate 45, two threads: ${setscope(['library', 'characterize', 'nangate45']).cost} (target 300 s)`,
    );
    benchWarm('gcd on nangate45', 'none', [...flagsOf(NANGATE_GCD), '--library', 'nangate45']);
    benchWarm('gcd on sky130', 'none', [...flagsOf(SKY130_GCD), '--library', 'sky130']);
  },
  strikes: benchStrikes,
  simulation: benchLogicSimulation,
  analysis() {
    for (const [name, target] of Object.entries({ c7552: '3 s', c6288: '30 s' }))
      for (const library of ['ptm45', 'nangate45'])
        benchWarm(`${name} on ${library}`, target, [iscas(name), '--library', library]);
    benchWarm('aes on nangate45', '10 s', [...flagsOf(NANGATE_AES), '--library', 'nangate45']);
    benchAnalysis('First example, empty cache', '30 s', [example('multiplier.v')], {
      SETSCOPE_HOME: newFolder(),
    });
  },
  threads() {
    for (const name of ['c7552', 'c6288']) setscope(['analyze', iscas(name), '--method', 'descriptor']);
    for (const [name, precision] of [
      ['c7552', '2%'],
      ['c7552', '0.5%'],
      ['c6288', '2%'],
      ['c6288', '1%'],
    ]) {
      const [one, two] = ['1', '2'].map(
        (threads) =>
          timed([
            process.execPath,
            LAUNCHER,
            'analyze',
            iscas(name),
            '--precision',
            precision,
            '--threads',
            threads,
          ]).seconds,
      );
      console.log(
        `${name} to +-${precision}: ${one} s on one thread, ${two} s on two, ${(one / two).toFixed(2)} times (target 1.8)`,
      );
    }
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
  'large-project': () => benchLargeProject(timed),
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
