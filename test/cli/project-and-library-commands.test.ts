import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { setscope, setscopeJson } from '../support/command.ts';
import { newFolder, written } from '../support/files.ts';
import { example } from '../support/needs.ts';

const netlist = example('reconvergence.blif');

test('analyze writes its reports even when it exceeds --max-fit', { tags: 'quick' }, () => {
  const [html, json] = ['r.html', 'r.json'].map((name) => join(newFolder(), name));
  const args = [
    'analyze',
    netlist,
    '--method',
    'descriptor',
    '--supplies',
    '1',
    '--max-fit',
    '1e-12',
    '--json',
  ];
  const { status, stdout } = setscope([...args, '--report', html, '--report', json]);
  const result = JSON.parse(stdout);
  expect([status, JSON.parse(readFileSync(json, 'utf8'))]).toEqual([1, result]);
  expect(result.bySupply).toEqual([{ vdd: 1, fit: result.fit, interval: null }]);
  expect(readFileSync(html, 'utf8')).toContain('FIT against supply voltage');
  expect(setscope([...args, '--report', 'r.pdf'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^r.pdf: .*\.html/),
  });
});

test('a project keeps its options and runs, compares them, and travels', () => {
  setscopeJson(['project', 'open', netlist, '--name', 'mine']);
  const first = setscopeJson(['project', 'run', 'mine', '--method', 'descriptor', '--clock-ps', '500']);
  expect(setscope(['project', 'run', 'mine', '--clock-ps', '5']).stderr).toMatch(/^--clock-ps: .*shorter/m);
  const second = setscopeJson(['project', 'run', 'mine', '--qs-nmos-fc', '20']);
  expect(second).toMatchObject({ method: 'descriptor', settings: { clockPs: 500, qsNmosFc: 20 } });
  const [after, before] = setscopeJson(['project', 'show', 'mine']).runs.map(({ id }) => String(id));
  expect(setscope(['project', 'compare', before, after]).stdout).toMatch(/Qs, NMOS +10.48 fC +20 fC/);

  const file = join(newFolder(), 'mine.setscope');
  const there = { SETSCOPE_HOME: newFolder() };
  setscopeJson(['project', 'export', 'mine', file]);
  setscopeJson(['project', 'delete', 'mine']);
  expect(setscope(['project', 'show', 'mine']).status).toBe(2);
  setscopeJson(['project', 'open', file], there);
  expect(setscopeJson(['project', 'report', '1'], there)).toEqual(first);
});

test('waveforms says where a pulse stops, and writes a file', () => {
  const masked = written('x.bench', 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\np = NOT(a)\ny = AND(p, b)');
  const output = join(newFolder(), 'strike.csv');
  const { stdout } = setscope([
    'waveforms',
    masked,
    '--gate',
    'p',
    '--junction',
    'n',
    '--vector',
    '00',
    '--charge-fc',
    '60',
    '--output',
    output,
  ]);
  expect(stdout).toMatch(
    /^60 fC on the n junction of p\/Y.*Stops at y: with B=0, it ignores A\..*Logically masked/s,
  );
  expect(readFileSync(output, 'utf8')).toMatch(/^time \(ps\),strike \(mA\),p \(V\),y \(V\)\n0,0,/);
});

test('converge takes pins, charges and skews', () => {
  const { pulses, nodes, widest } = setscopeJson([
    'converge',
    'NAND2_X1',
    '--pins',
    'B,A',
    '--charges',
    '50,60',
    '--skews',
    '0,300',
  ]);
  expect(pulses).toMatchObject([
    { pin: 'B', chargeFc: 50, skewPs: 0 },
    { pin: 'A', chargeFc: 60, skewPs: 300 },
  ]);
  expect([widest.name, nodes[0].widthPs > 1.7 * widest.widthPs]).toEqual(['A', true]);
});

test('a view is saved, opened and deleted, and a stored run is swept', { tags: 'slow' }, () => {
  setscopeJson(['project', 'open', netlist, '--name', 'viewed']);
  const view = (verb, ...more) => setscope(['project', `${verb}-view`, 'viewed', 'Suspect', ...more]);
  expect(view('save', '--gate', 'stem').stderr).toContain('has no run yet');
  const { fit } = setscopeJson(['project', 'run', 'viewed', '--method', 'descriptor', '--clock-ps', '400']);
  expect(view('save', '--gate', 'stem', '--charge-fc', '70').status).toBe(0);
  const png = join(newFolder(), 'strike.png');
  const opened = JSON.parse(view('open', '--json', '--early-ps', '480', '--output', png).stdout);
  const direct = setscopeJson([
    'waveforms',
    netlist,
    '--gate',
    'stem',
    '--charge-fc',
    '70',
    '--clock-ps',
    '400',
    '--early-ps',
    '390',
  ]);
  expect(opened.traces).toEqual(direct.traces);
  const holding = opened.endpoints.filter(({ spansPs }) => spansPs.some(([a, b]) => a < 80 && 80 < b));
  expect([opened.capturedBy, direct.capturedBy]).toEqual([holding.map(({ name }) => name), []]);
  expect(holding).not.toEqual([]);
  expect(readFileSync(png).readUInt32BE(16)).toBe(1720);
  expect([view('delete').status, view('open').stderr]).toEqual([
    0,
    "project 'viewed' has no view 'Suspect'\n",
  ]);

  const run = String(setscopeJson(['project', 'show', 'viewed']).runs[0].id);
  expect(setscopeJson(['project', 'sweep', run, '--supplies', '1']).bySupply[0].fit).toBe(fit);
  expect(setscope(['project', 'report', run, '--plots']).stdout).toMatch(
    /Pulse widths.*clock period.*supply voltage/s,
  );
});

test('find and cone walk the circuit', () => {
  const crc = example('crc8.bench');
  expect(setscopeJson(['find', crc, 'r1/D']).matches).toEqual([
    { name: 'r1/D', kind: 'endpoint', gate: 'next1' },
  ]);
  const { stdout } = setscope([
    'cone',
    crc,
    '--gate',
    'next1',
    '--driver-of',
    'feedback',
    '--readers-of',
    'feedback',
  ]);
  expect(stdout).toMatch(/^feedback +XOR2_X1/m);
  expect(stdout).toMatch(/^tap2 .*=feedback/m);
});

test("a cell's junctions are listed, and its curves compared with a stronger cell's", () => {
  expect(setscope(['library', 'cell', 'ptm45', 'INV_X1']).stdout).toMatch(/A=0 +1 +n on Y\nA=1 +0 +p on Y/);
  const [own, other] = setscopeJson(['library', 'curves', 'ptm45', 'INV_X1', '--against', 'INV_X2']).plots[0]
    .series;
  expect(other.name).toBe(`${own.name} (other)`);
  expect(other.y[0] / own.y[0]).toBeCloseTo(2, 0);
});
