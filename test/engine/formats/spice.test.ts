// @module-tag quick
import { expect, test } from 'vitest';
import { readLibraryFiles } from '../../../electron/engine/formats/library-files.ts';
import { evaluate } from '../../../electron/engine/formats/spice/expression.ts';
import { Deck } from '../../../electron/engine/simulate/spice/deck.ts';
import { refusal } from '../../support/circuits.ts';
import { newFolder, written } from '../../support/files.ts';
import { TINY_CELLS, TINY_MODELS } from '../../support/tiny-library.ts';

const library = (cells, models = TINY_MODELS) =>
  readLibraryFiles('mine', 1.8, {
    cells: [written('cells.sp', cells)],
    models: [written('models.sp', models)],
  }).library;

test.each([
  ['1.5meg', 1.5e6],
  ['650000u', 0.65],
  ['2fF', 2e-15],
  ["'2*(w+1)**2'", 32],
  ['{w > 2 ? max(1, -w) : 0}', 1],
  ['agauss(5, 1, 3)', 5],
])('evaluates %s', (text, value) => {
  expect(evaluate(text, (name) => (name === 'w' ? 3 : undefined)) / value).toBeCloseTo(1, 12);
});

test('follows corners, includes, parameters, scale, wrappers, multipliers and bins', () => {
  const folder = newFolder();
  written(
    'deep/cards.sp',
    `.model NFET.1 nmos level=1 vto={vt} wmin=0 wmax=1u
.model nfet.2 nmos level=1 vto='vt+0.1' wmin=1u wmax=9u\n.model pfet pmos level=1 vto=-0.4 $ a comment
.subckt wrapped d g s b w=1\nM1 d g s b nfet w={w} l=0.18\n.ends`,
    folder,
  );
  written(
    'corners.lib',
    '.lib ff\n.param vt=0.3\n.endl\n.lib tt\n.param vt=0.5\n.include deep/cards.sp\n.endl',
    folder,
  );
  const models = written('models.sp', '.option scale=1u\n.lib "corners.lib" TT', folder);
  const cells = written(
    'cells.sp',
    `.SUBCKT Inv A Y VPWR VGND\nX0 Y a VGND VGND wrapped\n* between\n+ w=2 m=3 ; more
Mp Y A VPWR VPWR PFET W = 1 L=0.18 ad=0.5\n.ENDS`,
    folder,
  );
  const { transistors, truth, sites } = readLibraryFiles('mine', 1.8, {
    cells: [cells],
    models: [models],
  }).library.cells.get('inv');
  const n = transistors.find(({ device }) => device.model.polarity === 'n');
  expect(truth).toEqual([1, 0]);
  expect(n).toMatchObject({ multiplier: 3, device: { widthUm: 2, lengthUm: 0.18, drainPerimeterUm: 4.72 } });
  expect(n.device.model.settings).toContain('vto=0.6');
  expect(sites.map(([{ areaUm2 }]) => areaUm2)).toEqual([expect.closeTo(3 * 2 * 0.36), 0.5]);
});

test("none of a user's commands or names reaches a deck", () => {
  const cells = `.control\nshell touch planted\n.endc\n${TINY_CELLS.replaceAll('mid', '`planted`')}`;
  const deck = new Deck({ vdd: 1.8, temperatureC: 27 });
  deck.addCell(library(cells).cells.get('nand2'), ['a', 'b', 'c', 'd']);
  expect(deck.lines().filter((line) => line.startsWith('m'))).toHaveLength(4);
  expect(deck.lines().join('\n')).not.toMatch(/planted|nfet|nand2/);
});

test('a cell that is beyond us is skipped with its reason, and the rest are kept', () => {
  const { cells, skipped } = library(
    `${TINY_CELLS}.subckt odd y a gnd\nm1 y a gnd gnd other w=1u l=1u\n.ends\n.subckt res a b\nl1 a b 1n\n.ends`,
  );
  expect([...cells.keys()]).toEqual(['not1', 'nand2']);
  expect(skipped).toEqual([
    { cell: 'odd', reason: "no model file defines 'other'" },
    { cell: 'res', reason: expect.stringContaining("'l1'") },
    { cell: 'pulldown', reason: 'it drives its output one way only' },
  ]);
});

test.each([
  ['* one\n.subckt a x y\n', 'cells.sp:2: syntax error: .subckt a has no .ends'],
  ['.subckt a x y\nm1 x y\n.ends', "cells.sp:2: syntax error: 'm1' needs four nodes and a model"],
  ['.subckt a x y\nm1 x y 0 0 nfet w=wide l=1u\n.ends', "cells.sp:2: the parameter 'wide' is not defined"],
  ['\n.include gone.sp', "cells.sp:2: the included file 'gone.sp' does not exist"],
  ['.include cells.sp', "cells.sp:1: 'cells.sp' includes itself"],
])('refuses %j', (text, message) => {
  expect(refusal(() => library(text))).toBe(message);
});

test('takes the typical process or the one that is named, and maps device names', () => {
  const corner = (name, volts) =>
    `.lib ${name}\n${TINY_MODELS.replace('vto=0.45', `vto=${volts}`).replace('nfet', 'card_n')}.endl\n`;
  const files = {
    cells: [written('c.sp', TINY_CELLS)],
    models: [written('m.lib', corner('ss', 0.6) + corner('TT', 0.5))],
    deviceMap: { NFET: 'card_n' },
  };
  const cardOf = (process) =>
    readLibraryFiles('mine', 1.8, { ...files, process }).library.cells.get('not1').transistors[0].device.model
      .settings;
  expect([cardOf(undefined), cardOf('SS')]).toEqual([
    expect.stringContaining('vto=0.5 '),
    expect.stringContaining('vto=0.6 '),
  ]);
  expect(refusal(() => cardOf('ff'))).toBe(
    'm.lib:1: choose a process corner: the model files have the corners ss, tt',
  );
  expect(refusal(() => readLibraryFiles('mine', 1.8, { ...files, deviceMap: {} }))).toMatch(
    /no model file defines 'nfet'/,
  );
});

test('refuses a model that needs a plug-in by its name', () => {
  expect(
    refusal(() => library(TINY_CELLS, '.model nfet bsimcmg type=1\n.model pfet bsimcmg type=-1')),
  ).toMatch(/bsimcmg/);
});

test('finds rails and wells under many names, and counts fingers', () => {
  for (const [supply, ground] of [
    ['VCC', 'GND!'],
    ['vpwr', 'vgnd'],
    ['top', 'bottom'],
  ]) {
    const cell = library(
      `.subckt i ${ground} y ${supply} a\nm1 y a ${ground} ${ground} nfet w=1u l=0.18u nf=2\nm2 y a ${supply} ${supply} pfet w=1u l=0.18u\n.ends`,
    ).cells.get('i');
    expect([cell.inputs, cell.truth, cell.transistors[0].device.parameters.nf]).toEqual([['a'], [1, 0], 2]);
  }
});
