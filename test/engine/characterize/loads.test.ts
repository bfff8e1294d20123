// @module-tag quick
import { expect, test } from 'vitest';
import { fixedLoadsFf } from '../../../electron/engine/characterize/transient-model.ts';
import { withDesign } from '../../support/design-context.ts';
import { FLOW, flowRequest } from '../../support/flow.ts';

/** Without the flip-flop's pin, which is on `m`. */
const loadsFf = (kinds, texts) =>
  withDesign(
    { ...flowRequest(kinds, texts), settings: { wireCapFf: 0.5, wireCapFfPerUm: 0.1, outputLoadFf: 1 } },
    async ({ context, design, characterizer }) => {
      const all = await fixedLoadsFf(context);
      const { cell, pin } = design.pinLoads.find(({ net }) => design.netNames[net] === 'm');
      const pinFf = (await characterizer.pinLoads([cell]))[0][pin];
      return ['first/n', 'm', 'z'].map((name) =>
        Number((all[design.netNames.indexOf(name)] - (name === 'm' ? pinFf : 0)).toFixed(3)),
      );
    },
  );

test('a wire goes by SPEF, else by its length, else by its pins; an output by SDC, else by the setting', async () => {
  expect(await loadsFf([])).toEqual([0.5, 1, 1]);
  // The centres are (2, 2), (12, 2), (21, 13) and (32, 22), and the port is at (40, 22).
  expect(await loadsFf(['def', 'lef'])).toEqual([1, 4, 1.8]);
  expect(await loadsFf(['def', 'lef', 'spef', 'sdc'])).toEqual([2.5, 6, 4.8]);
  expect(
    await loadsFf(['def', 'lef'], { def: FLOW.def.replace('PLACED ( 1000 1000 ) N', 'UNPLACED') }),
  ).toEqual([0.5, 4, 1.8]);
});

test('cells get their boxes, turned as they are placed, and what is lacking is said', async () => {
  await withDesign(flowRequest(['def', 'lef']), ({ placement, warnings }) => {
    expect([placement.dieUm, placement.boxesUm.get('r'), placement.boxesUm.get('last[0]'), warnings]).toEqual(
      [[0, 0, 40, 30], [20, 10, 2, 6], [31, 21, 2, 2], []],
    );
  });
  await withDesign(
    flowRequest(['def', 'spef'], { def: FLOW.def.replace('first/i INV', 'other INV') }),
    ({ warnings }) => {
      expect(warnings.join()).toMatch(
        /1 of 4 instances are not placed, such as 'first\/i'.*no LEF file gives the size/,
      );
    },
  );
});

test.each([
  ['def', FLOW.def.slice(0, 200), /chip.def:\d+: syntax error/],
  ['def', FLOW.def.replace('UNITS DISTANCE MICRONS 1000 ;', ''), /chip.def:4: UNITS must come before/],
  ['def', 'DESIGN other ;\nEND DESIGN', /chip.def:1: it places no instance of 'chip'/],
  ['lef', FLOW.lef.replace('END INV_X1', ''), /chip.lef:\d+: syntax error: expected 'END INV_X1'/],
  [
    'spef',
    FLOW.spef.replace('0.006', 'six'),
    /chip.spef:17: syntax error: expected a capacitance, found 'six'/,
  ],
  ['spef', FLOW.def, /chip.spef:1: syntax error: expected '\*SPEF'/],
])('refuses a bad %s file (%#)', async (kind, text, message) => {
  await expect(loadsFf(['def', 'lef', 'spef'], { [kind]: text })).rejects.toThrow(message);
});
