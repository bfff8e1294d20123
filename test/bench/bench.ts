/** `npm run bench`: strikes beside Debian's ngspice, a large analysis, a first run, and the window. It needs ../shared. */
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { captureChance } from '../../electron/engine/ser/capture.ts';
import { eventReader } from '../../electron/engine/transient/named-events.ts';
import { StrikeDeck } from '../../electron/engine/transient/strike-deck.ts';
import { StrikeSimulator } from '../../electron/engine/transient/strike-simulator.ts';
import { Service } from '../../electron/service/service.ts';
import { LAUNCHER } from '../support/command.ts';
import { newFolder, written } from '../support/files.ts';
import { example, lacksShared, lacksTool, NANGATE, SHARED } from '../support/needs.ts';
import { withSubject } from '../support/subject.ts';
import { benchWindow } from './window.ts';

const EVERY_NTH_EVENT = 10;
const OUR_REPEATS = 20;

/** Runs a deck in Debian's ngspice on one thread, and reads its binary raw file. */
function inDebianNgspice(lines, clock) {
  const folder = newFolder();
  written('.spiceinit', 'set num_threads=1\n', folder);
  written('deck.sp', ['strike', ...lines, '.end\n'].join('\n'), folder);
  const startMs = performance.now();
  execFileSync('ngspice', ['-b', '-r', 'out.raw', 'deck.sp'], {
    cwd: folder,
    stdio: 'ignore',
    env: { ...process.env, OMP_NUM_THREADS: '1' },
  });
  clock.ms += performance.now() - startMs;
  const raw = readFileSync(join(folder, 'out.raw'));
  const start = raw.indexOf('Binary:\n') + 'Binary:\n'.length;
  const names = Array.from(raw.toString('latin1', 0, start).matchAll(/^\t\d+\t(\S+)/gm), (match) => match[1]);
  const length = (raw.length - start) / 8 / names.length;
  return (name) =>
    Array.from({ length }, (_, point) =>
      raw.readDoubleLE(start + 8 * (point * names.length + names.indexOf(name))),
    );
}

async function benchStrikes() {
  const reference = JSON.parse(readFileSync(join(SHARED, 'reference', 'c432.json'), 'utf8'));
  await new Service().call('importLibrary', { name: 'nangate45', ...NANGATE });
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

function benchCommand(title, target, args, env = {}) {
  const command = ['-f', '%e %M', process.execPath, LAUNCHER, 'analyze', ...args, '--threads', '2', '--json'];
  const { stdout, stderr, status } = spawnSync('time', command, {
    encoding: 'utf8',
    env: { ...process.env, ...env },
    maxBuffer: 1 << 28,
  });
  if (status !== 0) throw new Error(stderr);
  if (!title) return;
  const [seconds, kilobytes] = stderr.trim().split('\n').at(-1).split(' ');
  const { fit, interval } = JSON.parse(stdout);
  const precision = (100 * (interval[1] / fit - 1)).toFixed(2);
  console.log(
    `${title}, two threads: ${seconds} s, ${Math.round(kilobytes / 1024)} MB, +-${precision}% (target ${target})`,
  );
}

if (lacksShared() || lacksTool('ngspice') || lacksTool('time')) {
  console.error("The benchmark needs ../shared, and Debian's ngspice and time.");
  process.exit(2);
}
const folder = (process.env.SETSCOPE_TEST_FOLDER = newFolder());
process.env.SETSCOPE_HOME = newFolder();
try {
  console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);
  await benchStrikes();
  for (const library of ['ptm45', 'nangate45']) {
    const c7552 = [join(SHARED, 'data/circuits/iscas85/c7552.bench'), '--library', library];
    benchCommand('', '', [...c7552, '--precision', '50%']);
    benchCommand(`c7552 on ${library}, warm cache`, '20 s, 500 MB', c7552);
  }
  benchCommand('First example, empty cache', '30 s', [example('multiplier.v')], {
    SETSCOPE_HOME: newFolder(),
  });
  await benchWindow();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
