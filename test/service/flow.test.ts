import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { sum } from '../../electron/engine/base/arrays.ts';
import { dieMap } from '../../electron/presentation/die-map.ts';
import { reportOf } from '../../electron/presentation/reports/analysis-report.ts';
import { flagsOf, setscope, setscopeJson } from '../support/command.ts';
import { newFolder, written } from '../support/files.ts';
import { FLOW, flowRequest } from '../support/flow.ts';
import { callsTo, elsewhere } from '../support/service.ts';

const call = callsTo();

test('one command takes a whole flow to a FIT, by module and over the die, in its reports too', () => {
  const result = setscopeJson([
    'analyze',
    ...flagsOf(flowRequest(['sdc', 'def', 'lef', 'spef', 'vcd'])),
    '--precision',
    '5%',
  ]);
  const fitOf = (name) => result.gates.find((gate) => gate.name === name).fit;
  expect(result).toMatchObject({
    settings: { clockPs: 500 },
    wires: 'spef',
    dieUm: [0, 0, 40, 30],
    workload: { source: 'vcd' },
  });
  const inFirst = expect.closeTo(fitOf('first/g') + fitOf('first/i'), 15);
  expect(result.modules).toMatchObject([
    {
      name: 'chip',
      module: 'chip',
      gates: 3,
      flipFlops: 1,
      totalFit: expect.closeTo(result.totalFit, 15),
      fit: expect.closeTo(result.fit, 15),
      ownFit: fitOf('last[0]'),
    },
    { name: 'first', module: 'stage', gates: 2, flipFlopFit: 0, fit: inFirst, ownFit: inFirst },
  ]);
  const { tiles } = dieMap(result, result.dieUm, 4);
  expect(tiles.map(({ column, row, gates }) => [gates[0].name, column, row]).sort()).toEqual([
    ['first/g', 0, 0],
    ['first/i', 1, 0],
    ['last[0]', 3, 2],
  ]);
  expect(sum(tiles.map(({ fit }) => fit)) / result.fit).toBeCloseTo(1, 9);
  expect(reportOf(result, 'html')).toMatch(
    /on a die of 40.0 × 30.0 µm[^]*<td>first<\/td><td>stage<\/td>[^]*3 VCD cycles of tb\/dut/,
  );
  expect(parse(reportOf(result, 'csv'))).toContainEqual([
    'module',
    'first',
    'stage',
    String(result.modules[1].fit),
  ]);
});

test('the command line holds inputs, leaves cells out, times, and converts without overwriting', () => {
  const { netlist, sdc } = flowRequest(['sdc']);
  const flags = [
    '--method',
    'descriptor',
    '--sdc',
    sdc,
    '--clock-ps',
    '800',
    '--hold',
    'a[0]=1',
    '--probability',
    'a[1]=20%',
    '--black-box',
    'NOR*',
  ];
  const { stdout, stderr } = setscope(['analyze', netlist, ...flags]);
  expect(stdout).toMatch(/with 2 signals set[^]*first +stage +2/);
  expect(stderr).toContain('the FIT leaves out 1 instance (25.0% of all) as black boxes: 1 × NOR2_X1');
  expect(setscope(['info', netlist, '--hold', 'b=1']).stderr).toBe(
    "--probability: 'chip' has no input or flip-flop 'b'\n",
  );
  expect(setscope(['timing', netlist, '--sdc', sdc, '--clock-ps', '800']).stdout).toMatch(
    /clock of 800 ps[^]*Path to[^]*first\/g +NAND2_X1/,
  );
  const output = join(dirname(netlist), 'again.v');
  expect(setscope(['convert', netlist, '--output', output]).status).toBe(0);
  expect(setscopeJson(['info', output])).toMatchObject({ inputs: 3, outputs: 1, gates: 3, flipFlops: 1 });
  expect([setscope(['convert', netlist, '--output', netlist]).status, readFileSync(netlist, 'utf8')]).toEqual(
    [2, FLOW.v],
  );
});

test('a project keeps all its files, notices any of them changing, and carries them elsewhere without their folder', async () => {
  const { netlist, ...files } = flowRequest(['sdc', 'def', 'lef', 'saif'], { sdc: 'source deep/clock.tcl' });
  const folder = dirname(netlist);
  const clock = written('deep/clock.tcl', 'create_clock -period 0.4 clk\n', folder);
  const { id: project } = await call('openFile', { file: netlist });
  await call('updateProject', { project, choices: { ...files, method: 'descriptor' } });
  const first = await call('runProject', { project });
  appendFileSync(clock, 'create_clock -period 0.8 clk\n');
  expect((await call('showProject', { project })).file).toBe('changed');
  const second = await call('runProject', { project });
  expect([first, second].map(({ result }) => result.settings.clockPs)).toEqual([400, 800]);
  await expect(
    call('updateProject', { project, choices: { vcd: join(folder, 'gone.vcd') } }),
  ).rejects.toThrow(/gone.vcd: no such file$/);

  rmSync(folder, { recursive: true });
  expect((await call('showProject', { project })).file).toBe('missing');
  expect((await call('runProject', { project })).result.fit).toBe(second.result.fit);
  const { text } = await call('exportProject', { project });
  expect(text).not.toContain(folder);
  const there = elsewhere();
  const adopted = await there('openFile', { file: written('chip.setscope', text) });
  const { request } = await there('openRun', { run: adopted.runs.at(-1).id });
  expect([adopted.file, (await there('info', request)).settings]).toEqual(['unlinked', { clockPs: 400 }]);
});

test('an exported project cannot name a file of this machine', async () => {
  const secret = written('secret.sdc', 'create_clock -period 7 clk');
  const { id: project } = await call('openFile', { file: flowRequest([]).netlist });
  const exported = JSON.parse((await call('exportProject', { project })).text);
  const file = join(newFolder(), 'x.setscope');
  writeFileSync(file, JSON.stringify({ ...exported, choices: { sdc: secret } }));
  const { id } = await call('openFile', { file });
  await expect(call('runProject', { project: id })).rejects.toThrow(/the project has no copy of it/);
});
