import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { setscope, setscopeJson } from '../support/command.ts';
import { newFolder, written } from '../support/files.ts';

const netlist = written('loop.bench', 'INPUT(a)\nOUTPUT(y)\nr = DFF(p)\np = NAND(a, r)\ny = NOT(p)');

const LATCH = `.subckt mine din phi out vdd vss
m1 x phi din vss nch w={24*len} l={len}
m2 y x vss vss nch w={8*len} l={len}
m3 y x vdd vdd pch w={4*len} l={len}
m4 x y vss vss nch w={2*len} l={4*len}
m5 x y vdd vdd pch w={2*len} l={4*len}
m6 out y vss vss nch w={4*len} l={len}
m7 out y vdd vdd pch w={8*len} l={len}
.ends`;

test('analyze keeps the studies that are named, in its result and its report', () => {
  const report = join(newFolder(), 'loop.html');
  const { studies } = setscopeJson([
    'analyze',
    netlist,
    '--with',
    'pairs,flip-flops',
    '--cycles',
    '3',
    '--report',
    report,
  ]);
  expect(studies.pairs.pairs.map(({ gates }) => gates)).toEqual([['p', 'y']]);
  // The output shows the upset at once, or the input has wiped it out.
  expect(studies.flipFlops.injected).toEqual(Array(3).fill(expect.closeTo(0.5, 1.4)));
  expect(readFileSync(report, 'utf8')).toMatch(
    /p \+ y.*Failure against cycle|Failure against cycle.*p \+ y/s,
  );
});

test('bdd and mepp have their figures in the result and the report, and a project keeps the partitions', () => {
  const report = join(newFolder(), 'bdd.html');
  const args = ['--method', 'bdd', '--partitions', '2'];
  const result = setscopeJson(['analyze', netlist, ...args, '--with', 'mepp', '--report', report]);
  expect(result).toMatchObject({ interval: null, bdd: { parts: 2 }, studies: { mepp: { pairCount: 1 } } });
  expect(result.susceptibility * result.waterfall.strikes).toBeCloseTo(
    result.endpoints[0].fit + result.endpoints[1].fit,
    12,
  );
  expect(readFileSync(report, 'utf8')).toMatch(/Mean error susceptibility.*Four-valued propagation/s);
  setscope(['project', 'open', netlist, '--name', 'by-bdd']);
  const partsWith = (...more) => setscopeJson(['project', 'run', 'by-bdd', ...more]).bdd.parts;
  expect([partsWith(...args), partsWith(), partsWith('--partitions', 'adaptive')]).toEqual([2, 2, 1]);
});

test('environments writes a table for CREME96, by ascending LET', () => {
  const table = join(newFolder(), 'creme.txt');
  expect(
    setscope(['environments', netlist, '--lets', '20,5', '--altitude-m', '1609', '--creme', table]).stdout,
  ).toMatch(/1609 m.* 3\.90/);
  const rows = readFileSync(table, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(/\s+/).map(Number));
  expect(rows.map(([first]) => first)).toEqual([5, 20]);
  expect(rows[1][1]).toBeGreaterThan(rows[0][1]);
});

test("the lab takes a user's latch, and ours do what they are built for", { tags: 'slow' }, () => {
  const [mine] = setscopeJson(['latches', 'mine', '--cells', written('mine.sp', LATCH)]).latches;
  expect(
    Object.fromEntries(
      mine.strikes.filter(({ nodes }) => nodes.length === 1).map(({ nodes, verdict }) => [nodes[0], verdict]),
    ),
  ).toEqual({ out: 'recovers', x: 'flips', y: 'flips' });
  const [plain, triplicated, hrdnut, filtered] = setscopeJson([
    'latches',
    'plain',
    'triplicated',
    'hrdnut',
    'filtered',
  ]).latches;
  const failsOnOne = ({ strikes }) =>
    strikes.some(({ nodes, verdict }) => nodes.length === 1 && verdict === 'flips');
  expect([plain, triplicated, hrdnut].map(failsOnOne)).toEqual([true, false, false]);
  expect(filtered.narrowestPs).toBeGreaterThan(2 * plain.narrowestPs);
});

test.each([
  [['pairs', netlist, '--gates', 'p,nope'], /loop.bench: there is no gate 'nope'/],
  [['analyze', netlist, '--method', 'bdd', '--partitions', '0'], /--partitions/],
  [['mepp', netlist, '--width-ps', '-5'], /width/i],
  [['environments', netlist, '--altitude-m', '20000'], /altitude/i],
  [['latches', 'nope'], /the latch 'nope' is not one of ours/],
  [
    ['latches', 'mine', '--cells', written('odd.sp', LATCH.replaceAll('phi', 'tick'))],
    /odd.sp: .*no pin that is known as its clock/,
  ],
])('%j is refused', (args, message) => {
  expect(setscope(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
