// @module-tag quick
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BUILT_IN_LIBRARIES, builtInLibrary } from '../../../electron/engine/formats/built-in-libraries.ts';
import { readLibraryFiles } from '../../../electron/engine/formats/library-files.ts';
import { buildLibrary, logicCells } from '../../../electron/engine/model/library/library.ts';
import { bound, PTM45, truthTable } from '../../support/circuits.ts';
import { lacksShared, NANGATE, SHARED } from '../../support/needs.ts';

const FUNCTIONS = {
  INV: ([a]) => !a,
  BUF: ([a]) => a,
  NAND: (pins) => !pins.every(Boolean),
  NOR: (pins) => !pins.some(Boolean),
  AND: (pins) => pins.every(Boolean),
  OR: (pins) => pins.some(Boolean),
  AOI: ([a1, a2, b1, b2 = true]) => !((a1 && a2) || (b1 && b2)),
  OAI: ([a1, a2, b1, b2 = false]) => !((a1 || a2) && (b1 || b2)),
  XOR: ([a, b]) => a !== b,
  XNOR: ([a, b]) => a === b,
  MUX: ([a, b, select]) => (select ? b : a),
};

test.each(BUILT_IN_LIBRARIES)(
  'the transistors of every cell of $name compute what its name says',
  ({ name }) => {
    const library = buildLibrary(builtInLibrary(name));
    expect([library.cells.size, library.skipped]).toEqual([92, []]);
    for (const cell of logicCells(library)) {
      const compute = FUNCTIONS[/^[A-Z]+/.exec(cell.name)[0]];
      expect(cell.truth, cell.name).toEqual(
        cell.truth.map((_, state) =>
          Number(compute(cell.inputs.map((_, pin) => Boolean((state >> pin) & 1)))),
        ),
      );
    }
    expect(library.cells.get('dff_x2')).toMatchObject({
      kind: 'sequential',
      isLatch: false,
      dataInputs: ['D'],
    });
    expect(library.cells.get('latch_x8')).toMatchObject({
      kind: 'sequential',
      isLatch: true,
      dataInputs: ['D'],
    });
  },
);

test("a NAND's sites are its reverse-biased junctions, and a floating node is none", () => {
  const { sites, nodes } = PTM45.cells.get('nand2_x1');
  const nUm2 = 0.27 * 0.09;
  const pUm2 = 0.45 * 0.09;
  const output = ['Y', 'n', expect.closeTo(nUm2, 9)];
  expect(
    sites.map((ofState) => ofState.map(({ node, junction, areaUm2 }) => [nodes[node], junction, areaUm2])),
  ).toEqual([
    [output],
    [output, ['n1', 'n', expect.closeTo(2 * nUm2, 9)]],
    [output],
    [['Y', 'p', expect.closeTo(2 * pUm2, 9)]],
  ]);
});

describe.skipIf(lacksShared())('Nangate 45', { tags: 'slow' }, () => {
  const nangate = () => readLibraryFiles('nangate', 1.1, NANGATE).library;

  test("every logic cell's function is the one in its Liberty file", () => {
    const liberty = readFileSync(join(SHARED, 'data/nangate45/NangateOpenCellLibrary_typical.lib'), 'utf8');
    const cells = logicCells(nangate());
    expect(cells.length).toBeGreaterThan(85);
    for (const { name, inputs, truth } of cells) {
      const [, formula] = /\sfunction\s*: "(.*)"/.exec(liberty.slice(liberty.indexOf(`cell (${name})`)));
      const ports = [...inputs.toReversed().map((pin) => `input ${pin}`), 'output out'];
      expect(
        truthTable(bound('x.v', `module m (${ports}); assign out = ${formula}; endmodule`)),
        name,
      ).toEqual(truth.map(String));
    }
  });

  test('scan and data pins are endpoints, while clock, set and reset are not', () => {
    const { cells, skipped } = nangate();
    expect(cells.get('sdffrs_x1').dataInputs.toSorted()).toEqual(['D', 'SE', 'SI']);
    expect(skipped).toEqual([]);
  });
});
