// @module-tag quick
import { describe, expect, test } from 'vitest';
import { readLibraryFiles } from '../../../electron/engine/formats/library-files.ts';
import { leftOutOf } from '../../../electron/engine/model/circuit/left-out.ts';
import {
  nextStateTable,
  simulatedNextStates,
} from '../../../electron/engine/model/library/sequential-cell.ts';
import { defaultSettings } from '../../../electron/engine/model/settings.ts';
import { bound, refusal } from '../../support/circuits.ts';
import { written } from '../../support/files.ts';
import { TINY_LIBERTY } from '../../support/flow.ts';
import { lacksShared, NANGATE, NANGATE_LIBERTY, SKY130 } from '../../support/needs.ts';
import { TINY_CELLS, TINY_MODELS } from '../../support/tiny-library.ts';

const tiny = (liberty, cells = TINY_CELLS) =>
  readLibraryFiles('tiny', 1.8, {
    cells: [written('c.sp', cells)],
    models: [written('m.sp', TINY_MODELS)],
    liberty: written('t.lib', liberty),
  });

test('gives areas, sequential roles, setup and hold, in its own units', () => {
  const { library, warnings } = tiny(TINY_LIBERTY);
  expect(warnings).toEqual([expect.stringContaining("'ram' have no transistors")]);
  expect(library.libertyCells.get('nand2').areaUm2).toBe(3);
  const keep = library.cells.get('keep');
  expect(keep).toMatchObject({
    clockInput: 'ck',
    dataInputs: ['d'],
    isInverted: [true],
    isLatch: false,
    pinFf: [2, 0, 0],
  });
  expect(nextStateTable(keep).join('')).toBe('0000010100000101');
  expect(defaultSettings(library).settings).toMatchObject({ setupPs: 50, holdPs: -10 });
  expect(tiny(TINY_LIBERTY.replace('(1, pf)', '(10, ff)')).library.cells.get('keep').pinFf[0]).toBeCloseTo(
    0.02,
  );
});

test.each([
  [
    'a function that the transistors do not compute',
    TINY_LIBERTY.replace("in'", 'in'),
    TINY_CELLS,
    /cell 'not1': its transistors do not compute Liberty's out = in/,
  ],
  [
    'a cell that is defined twice',
    TINY_LIBERTY.replace('cell (ram)', 'cell (keep)'),
    TINY_CELLS,
    /t.lib:\d+: cell 'keep' is defined again/,
  ],
  ['a cell that Liberty lacks', TINY_LIBERTY.replace('(not1)', '(other)'), TINY_CELLS, /it lacks 'not1'/],
])('warns of %s', (_, liberty, cells, warning) => {
  expect(tiny(liberty, cells).warnings).toContainEqual(expect.stringMatching(warning));
});

test('a macro is a black box, with its share of the area', () => {
  const { library } = tiny(TINY_LIBERTY);
  const design = bound(
    'x.v',
    'module m (input c, a, output y); not1 i (.in(a), .out(n)); ram r (.ck(c), .d({n, a}), .q(q)); nand2 g (.x(q), .y(a), .out(y)); endmodule',
    library,
  );
  expect(design.endpoints.map(({ name }) => name)).toEqual(['y', 'r/d[1]', 'r/d[0]']);
  expect(leftOutOf(design, library)).toEqual({
    instances: 1,
    share: 1 / 3,
    areaShare: 0.95,
    cells: [{ cell: 'ram', count: 1 }],
  });
});

test('refuses a file that is cut short', () => {
  expect(refusal(() => tiny(TINY_LIBERTY.slice(0, 200)))).toMatch(/^t.lib:\d+: syntax error/);
});

describe.skipIf(lacksShared())('vendor libraries', { tags: 'slow' }, () => {
  test.each([
    ['Nangate 45', { ...NANGATE, liberty: NANGATE_LIBERTY }, 135],
    ['sky130', SKY130, 71],
  ])('%s imports whole, and its transistors alone give the roles that Liberty does', (_, files, count) => {
    const { library, warnings } = readLibraryFiles('vendor', files.vdd, files);
    expect([library.cells.size, library.skipped]).toEqual([count, []]);
    expect(warnings.filter((warning) => warning.includes(': cell '))).toEqual([]);
    const bare = readLibraryFiles('bare', files.vdd, { ...files, liberty: undefined }).library;
    const rolesOf = ({ kind, clockInput, dataInputs, isLatch, isClockGate, isInverted }) => ({
      kind,
      clockInput,
      dataInputs,
      isLatch,
      isClockGate,
      isInverted,
    });
    const sequential = [...library.cells].filter(([, { kind }]) => kind === 'sequential');
    expect(sequential.length).toBeGreaterThan(1);
    for (const [name, cell] of sequential) {
      expect(rolesOf(bare.cells.get(name)), name).toEqual(rolesOf(cell));
      if (/(^dff|dfxtp)_/.test(name)) expect(simulatedNextStates(cell), name).toEqual(cell.next);
    }
  });
});
