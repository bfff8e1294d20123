/** `bdd` beside `transient` at its paper's set-up, and `mepp` beside injection at its own. */
import { globSync } from 'node:fs';
import { basename, join } from 'node:path';
import { range, sum } from '../../electron/engine/base/arrays.ts';
import { SHARED } from '../support/needs.ts';

const WATKINS = '--library ptm32 --charge-fc 15 --multiple-share 0.1 --setup-ps 22 --hold-ps -7'.split(' ');
const FAZELI = '--width-ps 80 --capture-rule overlap --states uniform --setup-ps 26 --hold-ps -8'.split(' ');
const PARTITIONS = {
  c432: ['adaptive'],
  c499: ['adaptive'],
  c880: ['adaptive', '2', '4', '8'],
  c1355: ['adaptive', '2', '4', '8'],
  c1908: ['adaptive'],
  c6288: ['adaptive'],
};

export function benchBdd(setscope) {
  for (const [name, partitions] of Object.entries(PARTITIONS)) {
    const args = ['analyze', join(SHARED, `data/circuits/iscas85/${name}.bench`), ...WATKINS];
    const run = (...more) => {
      const { stdout, cost } = setscope([...args, '--method', ...more]);
      return { ...JSON.parse(stdout), cost };
    };
    run('descriptor');
    const peer = run('transient', '--precision', '1%');
    const off = ({ fit }) => `${(100 * (fit / peer.fit - 1)).toFixed(1)}%`;
    console.log(`${name}: transient ${peer.fit.toPrecision(3)} FIT, ${peer.cost}; mepp ${off(run('mepp'))}`);
    for (const count of partitions) {
      const ours = run('bdd', '--partitions', count);
      console.log(`  bdd, ${count}: ${off(ours)}, ${ours.cost}, ${JSON.stringify(ours.bdd)}`);
    }
  }
}

export function benchMepp(setscope) {
  const rows = globSync(join(SHARED, 'data/circuits/iscas89/*.bench')).map((file) => {
    const { stdout, cost } = setscope(['mepp', file, ...FAZELI]);
    const { mepp, published, injected, pairs } = JSON.parse(stdout);
    const forAPair = sum(pairs.map((pair) => Math.abs(pair.mepp - pair.injected))) / pairs.length;
    const row = [injected, Math.abs(mepp - injected), forAPair, Math.abs(published - injected)];
    console.log(basename(file), ...row.map((probability) => probability.toFixed(4)), cost);
    return row;
  });
  console.log('Columns: injection; mepp off for the circuit; off for a pair; off with the endpoints apart');
  const columns = range(4).map((i) => rows.map((row) => row[i]));
  console.log(`Mean of ${rows.length}:`, ...columns.map((column) => (sum(column) / rows.length).toFixed(4)));
  console.log('Worst:', ...columns.map((column) => Math.max(...column).toFixed(4)));
}
