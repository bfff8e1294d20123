/** The logic-level methods against a long sampled run, as the manual's table. */
import { globSync } from 'node:fs';
import { join } from 'node:path';
import { METHODS_OF } from '../../electron/api/logic.ts';
import { outputErrors } from '../../electron/engine/analyses/logic-level/output-errors.ts';
import { range, sum } from '../../electron/engine/base/arrays.ts';
import { Service } from '../../electron/service/service.ts';
import { fromFile, OPTIONS } from '../support/logic.ts';
import { SHARED } from '../support/needs.ts';

const fileOf = (name) => join(SHARED, 'data/circuits', `${name}.bench`);
const SUITES = [
  globSync(fileOf('iscas85/*')).filter((file) => !file.includes('c17.')),
  globSync(fileOf('iscas89/*')).filter((file) => !file.endsWith('.1.bench') || /s(420|838)/.test(file)),
];
const REFERENCE = { method: 'sampled', seed: 99 };
const PAPERS = {
  'signals independent': '0.035',
  'signals bam': '5.6% at the outputs',
  'signals possibilistic': '0.024',
  'signals cones': '0.001',
  'signals romc': '10 to 1,000 times fewer vectors',
  'masking epp': '5.1%; 287 s',
  'masking cep': '0.024 for each output; 105 s',
  'masking sat': '93% less than `cep`',
  'masking backward': '7% to 37% of the mean; 2 min on c7552',
  'reliability tpc': '5.6%; 11 s on c7552',
  'reliability sample': '2.2%; 2,509 s',
};
/** For the cycles of reliability, and the sites of the measure that Chen et al. (2013) use for `cep`. */
const CYCLES = 100;
const SITE_COUNT = 100;

const meanOf = (values) => sum(values) / values.length;

const VALUES = {
  signals: ({ nets }) => new Map(nets.map(({ gate, one }) => [gate, one])),
  masking: ({ gates }) => new Map(gates.map(({ name, probability }) => [name, probability])),
  reliability: ({ outputs }) =>
    new Map(outputs.map(({ name, one, oneWithErrors }) => [name, Math.abs(oneWithErrors - one)])),
};

/** Over all pairs of a site and an endpoint that it reaches, as Chen et al. count. */
function errorByOutput(file) {
  const { model } = fromFile(file);
  const sites = range(SITE_COUNT).map((i) => model.sites[Math.floor((i * model.sites.length) / SITE_COUNT)]);
  const errors = sites.flatMap((gate) => {
    const flips = new Map([[model.graph.sourceCount + gate, 1]]);
    const { cep, sampled } = outputErrors({
      model,
      flips,
      later: [],
      options: OPTIONS,
      mostEndpoints: 32,
    });
    return cep.joint.map((row, i) => Math.abs(row[i] - sampled.joint[i][i]));
  });
  return meanOf(errors);
}

export async function benchLogicMethods(setscope) {
  const service = new Service();
  console.log(
    "| Of | Method | ISCAS'85 | ISCAS'89 | Worst circuit | s38584 | Its paper |\n| - | - | - | - | - | - | - |",
  );
  for (const [of, methods] of Object.entries(METHODS_OF)) {
    const run = (netlist, more) =>
      service.call(of, {
        netlist,
        ...(of === 'reliability' && netlist.includes('iscas89') && { cycles: CYCLES }),
        ...more,
      });
    const within = { signals: 0.0005, masking: 0.0015, reliability: 0.004 }[of];
    const references = new Map();
    for (const file of SUITES.flat())
      references.set(file, VALUES[of](await run(file, { ...REFERENCE, method: methods[0], within })));
    for (const method of methods.filter((each) => !['exact', 'ptm', 'monte-carlo'].includes(each))) {
      const errors = [[], []];
      const seconds = new Map();
      for (const [suite, files] of SUITES.entries())
        for (const file of files) {
          const result = await run(file, { method });
          errors[suite].push(
            meanOf(
              Array.from(VALUES[of](result), ([name, value]) =>
                Math.abs(value - references.get(file).get(name)),
              ),
            ),
          );
          seconds.set(file, result.seconds);
        }
      const cells = [...errors.map(meanOf), Math.max(...errors.flat())].map((error) => error.toPrecision(2));
      console.log(
        `| ${of} | \`${method}\` | ${cells.join(' | ')} | ${seconds.get(fileOf('iscas89/s38584')).toFixed(1)} s | ${PAPERS[`${of} ${method}`] ?? ''} |`,
      );
    }
  }
  service.close();
  console.log(
    `cep for each site and output, ISCAS'85: ${meanOf(SUITES[0].map(errorByOutput)).toPrecision(2)} (target 0.024)`,
  );
  console.log(`sampled on b17: ${setscope(['masking', fileOf('itc99/b17')]).cost} (target 10 s)`);
}
