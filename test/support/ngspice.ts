import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { newFolder, written } from './files.ts';

/** Runs a deck in Debian's ngspice on one thread, and reads its binary raw file. `clock.ms` gains the time that it took. */
export function inDebianNgspice(lines, clock = { ms: 0 }, init = '') {
  const folder = newFolder();
  written('.spiceinit', `set num_threads=1\n${init}\n`, folder);
  written('deck.sp', ['deck', ...lines, '.end\n'].join('\n'), folder);
  const startMs = performance.now();
  execFileSync('ngspice', ['-b', '-r', 'out.raw', 'deck.sp'], {
    cwd: folder,
    stdio: 'ignore',
    // It sets its own number of threads, two, and only a limit overrules that.
    env: { ...process.env, OMP_THREAD_LIMIT: '1' },
  });
  clock.ms += performance.now() - startMs;
  return vectorsIn(join(folder, 'out.raw'));
}

export function vectorsIn(file) {
  const raw = readFileSync(file);
  const start = raw.indexOf('Binary:\n') + 'Binary:\n'.length;
  const names = Array.from(raw.toString('latin1', 0, start).matchAll(/^\t\d+\t(\S+)/gm), (match) => match[1]);
  const length = (raw.length - start) / 8 / names.length;
  return (name) =>
    Array.from({ length }, (_, point) =>
      raw.readDoubleLE(start + 8 * (point * names.length + names.indexOf(name))),
    );
}

/** The times at which a node crosses a level, in ps. */
export function crossingsPs(result, node, levelV) {
  const times = result('time');
  const volts = result(`v(${node.toLowerCase()})`);
  return volts.flatMap((v, i) =>
    i > 0 && v > levelV !== volts[i - 1] > levelV
      ? [1e12 * (times[i - 1] + ((times[i] - times[i - 1]) * (levelV - volts[i - 1])) / (v - volts[i - 1]))]
      : [],
  );
}

/** The pins of each subcircuit of a SPICE text. */
export const pinsIn = (text) =>
  new Map(
    Array.from(text.replace(/\n\+/g, ' ').matchAll(/^\.subckt +(\S+) +(.*)/gim), ([, name, pins]) => [
      name,
      pins
        .trim()
        .split(/\s+/)
        .filter((pin) => !/[=:]/.test(pin)),
    ]),
  );

/** The Nangate cells as their file has them, with the diffusion that docs/how-it-works/model.md gives to a transistor that has none. */
export const withDiffusion = (cdl) =>
  cdl.replace(
    /^M.* W=([\d.]+)U L=([\d.]+)U/gm,
    (line, w, l) => `${line} ad=${2 * w * l}p as=${2 * w * l}p pd=${2 * w + 4 * l}u ps=${2 * w + 4 * l}u`,
  );

/** The instances of a flat netlist that connects by name, read by pattern alone. */
export const instancesIn = (verilog) =>
  Array.from(verilog.matchAll(/^\s*(\w+)\s+(\w+)\s*\((\s*\.[^;]*)\);/gm), ([, cell, name, pins]) => ({
    cell,
    name,
    nets: Object.fromEntries(
      Array.from(pins.matchAll(/\.(\w+)\(\s*(\w+)\s*\)/g), ([, pin, net]) => [pin, net]),
    ),
  }));
