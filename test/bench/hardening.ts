/** `harden` beside its two papers, on ABC's area-optimised mappings. Each result is proved equal to its input. */
import { join } from 'node:path';
import { sum } from '../../electron/engine/base/arrays.ts';
import { flagsOf } from '../support/command.ts';
import { newFolder } from '../support/files.ts';
import { NANGATE_AES, SHARED } from '../support/needs.ts';
import { areEquivalent, builtInModels, delayInOpenSta, mappedByAbc } from '../support/peers.ts';

/** Table 3 of Rao et al. (2006), for loose constraints and both moves. */
const RAO = {
  i6: 13.9,
  i7: 12.8,
  i8: 8.9,
  i9: 14.7,
  i10: 34,
  c432: 12.8,
  c499: 17.5,
  c880: 42.5,
  c1355: 9.2,
  c1908: 26.7,
  c3540: 57.3,
  c6288: 30.9,
};
const COMBINATIONAL = 'c432 c499 c880 c1355 c1908 c2670 c3540 c5315 c6288 c7552 i6 i7 i8 i9 i10'.split(' ');
const SEQUENTIAL =
  's298 s344 s382 s386 s400 s444 s510 s526 s641 s713 s820 s953 s1196 s1238 s1423 s1488 s1494'.split(' ');
const FILTERING = '--area 20% --moves size,pins,filters --objective endpoints'.split(' ');

const FOLDERS = { c: 'iscas85/*.bench', s: 'iscas89/*.bench', i: 'mcnc/*.blif' };
const circuitOf = (name) => join(SHARED, 'data/circuits', FOLDERS[name[0]].replace('*', name));
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const meanOf = (values) => sum(values) / values.length;

function hardened(setscope, name, library, flags) {
  const files = [mappedByAbc(circuitOf(name), library), join(newFolder(), 'hardened.v')];
  const result = JSON.parse(
    setscope(['harden', files[0], '--library', library, '--output', files[1], ...flags]).stdout,
  );
  if (!areEquivalent(files, library === 'ptm130' ? builtInModels(library) : undefined))
    throw new Error(`${name} has changed its function`);
  const { before, after, stoppedBy } = result;
  const cost = `area ${percent(after.area / before.area - 1)}, delay ${percent(after.delayPs / before.delayPs - 1)}, stopped by ${stoppedBy}`;
  return { ...result, files, cost };
}

export function benchSizing(setscope) {
  for (const names of [COMBINATIONAL, SEQUENTIAL]) {
    const rows = names.map((name) => {
      const { before, after, curve, floorFit, files, cost } = hardened(setscope, name, 'nangate45', []);
      const row = [after.fit, curve.at(-1).fit, floorFit].map((fit) => 1 - fit / before.fit);
      const [given, changed] = names === COMBINATIONAL ? files.map((file) => delayInOpenSta(file)) : [];
      console.log(name, ...row.map(percent), cost, given ? `OpenSTA ${percent(changed / given - 1)}` : '');
      return row;
    });
    const [measured, estimated, bound] = rows[0].map((_, i) => percent(meanOf(rows.map((row) => row[i]))));
    console.log(
      `Mean saving ${measured}; estimated ${estimated}, bound ${bound}. Rezaei et al.: 39.4% on ISCAS'89`,
    );
  }
}

export function benchFilters(setscope) {
  const ratios = COMBINATIONAL.map((name) => {
    const { before, after, curve, floorFit, cost } = hardened(setscope, name, 'ptm130', FILTERING);
    const row = [after.endpointsFit, curve.at(-1).fit, floorFit].map((fit) => before.endpointsFit / fit);
    console.log(name, ...row.map((ratio) => ratio.toFixed(1)), `Rao ${RAO[name] ?? '-'},`, cost);
    return row[0];
  });
  const shared = ratios.filter((_, i) => COMBINATIONAL[i] in RAO);
  console.log(
    `Columns: measured, estimated, bound. Mean ${meanOf(ratios).toFixed(1)} times; Rao et al.: 28.2`,
  );
  console.log(
    `On the circuits that both have: ${meanOf(shared).toFixed(1)} and ${meanOf(Object.values(RAO)).toFixed(1)}`,
  );
}

export function benchHardeningSpeed(setscope) {
  const designs = {
    's38417 (target 10 s)': [mappedByAbc(circuitOf('s38417'), 'nangate45')],
    'aes (target 180 s)': flagsOf(NANGATE_AES),
  };
  for (const [title, design] of Object.entries(designs)) {
    const args = [...design, '--library', 'nangate45'];
    setscope(['what-if', ...args]);
    const { stdout, cost } = setscope(['harden', ...args]);
    const { before, after, searchSeconds } = JSON.parse(stdout);
    const { gates } = JSON.parse(setscope(['info', ...args]).stdout);
    const saved = percent(1 - after.fit / before.fit);
    console.log(
      `${title}, ${gates} gates: ${searchSeconds.toFixed(1)} s; ${cost} with both runs; ${saved} less`,
    );
  }
}
