/** What some tests need from outside the project. Without it they skip, but in CI that is a failure. */
import { spawnSync } from 'node:child_process';
import { existsSync, globSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..', '..');
export const SHARED = join(ROOT, '..', 'shared');
export const NANGATE = {
  cells: [join(SHARED, 'data/nangate45/NangateOpenCellLibrary.cdl')],
  models: globSync(join(SHARED, 'data/nangate45/models/*.inc')).sort(),
  vdd: 1.1,
};

export const NANGATE_LIBERTY = join(SHARED, 'data/nangate45/NangateOpenCellLibrary_typical.lib');
export const SKY130 = {
  cells: [join(SHARED, 'data/sky130/cells.spice')],
  models: [join(SHARED, 'data/sky130/models/tt.spice')],
  liberty: join(SHARED, 'data/sky130/sky130_fd_sc_hd__tt_025C_1v80.subset.lib'),
  vdd: 1.8,
};

const flowOf = (stem, ...kinds) => ({
  netlist: join(SHARED, 'data', `${stem}.v`),
  ...Object.fromEntries(kinds.map((kind) => [kind, join(SHARED, 'data', `${stem}.${kind}`)])),
});
const lef = globSync(join(SHARED, 'data/nangate45/*.lef'));
export const NANGATE_GCD = { ...flowOf('nangate45/designs/gcd/gcd', 'sdc', 'def'), lef };
export const NANGATE_AES = { ...flowOf('nangate45/designs/aes/aes_cipher_top', 'sdc', 'def'), lef };
export const SKY130_GCD = flowOf('sky130/designs/gcd/gcd_sky130hd', 'sdc', 'vcd');

export const MAY_SKIP = !process.env.SETSCOPE_NO_SKIPS && !process.env.CI;

export function lacks(what, isThere) {
  if (!isThere && !MAY_SKIP) throw new Error(`No test may be skipped here, and one needs ${what}`);
  return !isThere;
}

/** It does not throw, since `npm test` loads some slow tests and must do without it. The reporter fails on a skip. */
export const lacksShared = () => !existsSync(join(SHARED, 'reference'));

export const lacksTool = (command) => lacks(command, spawnSync('which', [command]).status === 0);

export const example = (name) => join(ROOT, 'resources', 'examples', name);
