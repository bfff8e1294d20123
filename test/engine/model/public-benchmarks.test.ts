// @module-tag slow
import { execFileSync } from 'node:child_process';
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bindNetlist } from '../../../electron/engine/model/circuit/bind.ts';
import { countParts } from '../../../electron/engine/model/circuit/cell-instances.ts';
import { pinsOf, PTM45, readNetlistFile } from '../../support/circuits.ts';
import { written } from '../../support/files.ts';
import { lacksShared, lacksTool, SHARED } from '../../support/needs.ts';

const FOLDER = join(SHARED, 'data', 'circuits');
const abc = (commands) => execFileSync('berkeley-abc', ['-c', commands], { encoding: 'utf8' });

/** Counted from the text, line by line. */
function countedByPattern(file) {
  const text = readFileSync(file, 'latin1')
    .replace(/#.*/g, '')
    .replace(/\\\r?\n/g, ' ');
  const all = (pattern) => Array.from(text.matchAll(pattern), (match) => match[1]);
  if (file.endsWith('.blif')) {
    const names = (pattern) => all(pattern).flatMap((list) => list.trim().split(/\s+/)).length;
    return {
      inputs: names(/^\.inputs(.*)/gm),
      outputs: names(/^\.outputs(.*)/gm),
      gates: all(/^\.names/gm).length,
      flipFlops: all(/^\.latch/gm).length,
    };
  }
  const flipFlops = all(/= *DFF/g).length;
  return {
    inputs: all(/^INPUT/gm).length,
    outputs: new Set(all(/^OUTPUT\((.*)\)/gm)).size,
    gates: all(/=/g).length - flipFlops,
    flipFlops,
  };
}

/** The mapped cells as BLIF, with the flip-flops put back. */
function asBlif({ circuit, bitNames, outputCount }, inputCount) {
  const lines = [
    '.model mapped',
    `.inputs ${bitNames
      .slice(0, inputCount)
      .map((_, i) => `n${i + 2}`)
      .join(' ')}`,
  ];
  lines.push(
    `.outputs ${Array.from({ length: outputCount }, (_, i) => `e${i}`).join(' ')}`,
    '.names n0',
    '.names n1',
    '1',
  );
  for (const [i, net] of circuit.endpointNet.entries()) {
    lines.push(`.names n${net} e${i}`, '1 1');
    if (i >= outputCount) lines.push(`.latch e${i} n${2 + inputCount + i - outputCount} 0`);
  }
  for (const [gate, cell] of circuit.gateCell.entries()) {
    const pins = pinsOf(circuit, gate);
    lines.push(`.names ${[...pins, circuit.sourceCount + gate].map((net) => `n${net}`).join(' ')}`);
    for (const [state, output] of circuit.cells[cell].truth.entries())
      if (output) lines.push(`${pins.map((_, pin) => (state >> pin) & 1).join('')} 1`);
  }
  return `${lines.join('\n')}\n.end\n`;
}

describe.skipIf(lacksShared() || lacksTool('berkeley-abc'))('the public benchmarks', () => {
  const files = globSync('*/*.{bench,blif}', { cwd: FOLDER }).sort();

  test('are all there', () => {
    expect(files.length).toBeGreaterThan(80);
  });

  test.each(files)('%s has the right counts, and ABC proves its mapping equivalent', (name) => {
    const file = join(FOLDER, name);
    const netlist = readNetlistFile(file);
    const counts = countParts(netlist, PTM45);
    expect(counts).toEqual(countedByPattern(file));
    const mapped = written('mapped.blif', asBlif(bindNetlist(netlist, PTM45), counts.inputs));
    // ABC would count a repeated output twice.
    const original = name.endsWith('.blif')
      ? file
      : written('once.bench', [...new Set(readFileSync(file, 'latin1').split('\n'))].join('\n'));
    expect(abc(`cec -n ${original} ${mapped}`)).toContain('Networks are equivalent');
  });

  test.each(['iscas85/c17', 'iscas85/c432', 'iscas85/c880', 'iscas89/s27', 'iscas89/s298'])(
    '%s has the same gates in Verilog',
    (name) => {
      const [bench, verilog] = ['bench', 'v'].map((type) =>
        countParts(readNetlistFile(join(FOLDER, `${name}.${type}`)), PTM45),
      );
      expect({ ...verilog, inputs: 0 }).toEqual({ ...bench, inputs: 0 });
    },
  );
});
