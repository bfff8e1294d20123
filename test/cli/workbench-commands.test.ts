import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { setscope, setscopeJson } from '../support/command.ts';
import { newFolder, written } from '../support/files.ts';
import { example } from '../support/needs.ts';

const netlist = example('reconvergence.blif');

test('analyze writes its reports even when it exceeds --max-fit', () => {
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

  const [file, there] = [join(newFolder(), 'mine.setscope'), { SETSCOPE_HOME: newFolder() }];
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
