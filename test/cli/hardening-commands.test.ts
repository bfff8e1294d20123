import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { setscope, setscopeJson } from '../support/command.ts';
import { newFolder, written } from '../support/files.ts';
import { RECONVERGENT } from '../support/hardening.ts';

test('harden writes the netlist, its changes and a report', () => {
  const files = ['hard.v', 'changes.csv', 'changes.tcl', 'report.html'].map((name) =>
    join(newFolder(), name),
  );
  const flags = ['--output', '--change-list', '--change-list', '--report'].flatMap((flag, i) => [
    flag,
    files[i],
  ]);
  const { before, after, changes } = setscopeJson([
    'harden',
    written('five.bench', RECONVERGENT),
    '--area',
    '50%',
    ...flags,
  ]);
  expect(after.fit).toBeLessThan(0.8 * before.fit);
  expect(after.area).toBeLessThanOrEqual(1.5 * before.area);
  expect(after.delayPs).toBeLessThanOrEqual(before.delayPs);
  expect(setscopeJson(['analyze', files[0], '--seed', String(after.seed)]).fit).toBe(after.fit);
  for (const file of files)
    expect(readFileSync(file, 'utf8')).toContain(changes.find(({ from, to }) => from !== to).to);
});

test('a target out of reach still gives the best netlist, and says what stopped it', () => {
  const output = join(newFolder(), 'best.v');
  const { status, stdout } = setscope([
    'harden',
    written('five.bench', RECONVERGENT),
    '--area',
    '0.25',
    '--target-fit',
    '1e-12',
    '--output',
    output,
  ]);
  expect(stdout).toContain('does not meet the target.\nThe area budget stopped it.');
  expect([status, existsSync(output)]).toEqual([1, true]);
});

test('an input is never overwritten, and a slip is refused before any run', () => {
  const folder = newFolder();
  const part = written('part.v', 'INV_X1 g (.A(a), .Y(y));\n', folder);
  const netlist = written('top.v', 'module top(input a, output y);\n`include "part.v"\nendmodule\n', folder);
  symlinkSync(netlist, join(folder, 'link.v'));
  for (const [flags, message] of [
    [['--output', join(folder, 'link.v')], 'never overwritten'],
    [['--output', part], 'never overwritten'],
    [['--moves', 'size,magic'], '--moves: expected one of'],
    [['--filter', '0:5'], '--filter: '],
    [['--keep', 'nothing'], "--keep: 'top' has no instance"],
  ]) {
    const { status, stderr } = setscope(['harden', netlist, ...flags]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  }
  expect(readFileSync(part, 'utf8')).toContain('INV_X1 g');
});

test('what-if resizes a gate, and a project keeps a hardened run', () => {
  const netlist = written('by-hand.bench', RECONVERGENT);
  const { before, after, sizes, pair } = setscopeJson([
    'what-if',
    netlist,
    '--resize',
    'y=NAND2_X4',
    '--gate',
    'y',
  ]);
  expect(after.fit).toBeLessThan(before.fit);
  expect(sizes.map(({ cell, isChosen }) => cell + (isChosen ? '!' : '')).join()).toBe(
    'NAND2_X1,NAND2_X2,NAND2_X4!,NAND2_X8',
  );
  expect(pair.capture.after).toBeLessThan(pair.capture.before);
  expect(setscope(['what-if', netlist, '--resize', 'y=NOR2_X1']).stderr).toContain(
    "--resize: 'y' can be NAND2_X1,",
  );

  setscopeJson(['project', 'open', netlist]);
  const { fit } = setscopeJson(['project', 'run', 'by-hand']);
  const [{ id }] = setscopeJson(['project', 'show', 'by-hand']).runs;
  expect(setscopeJson(['project', 'harden', String(id), '--area', '50%']).fit).toBeLessThan(0.8 * fit);
  expect(setscopeJson(['project', 'show', 'by-hand']).runs.map(({ changeCount }) => changeCount > 0)).toEqual(
    [true, false],
  );
});
