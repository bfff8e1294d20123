import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { setscope, setscopeJson } from '../support/command.ts';
import { newFolder, written } from '../support/files.ts';
import { benchText } from '../support/logic.ts';
import { example, lacksShared, SHARED } from '../support/needs.ts';

const bench = (outputs, gates) => written('logic.bench', benchText(outputs, gates));
const close = (value, decimals = 9) => expect.closeTo(value, decimals);

test("masking is on the file's own gates, however many cells each takes", () => {
  const netlist = written(
    'covers.blif',
    '.inputs a b c d e\n.outputs y\n.names a n\n0 1\n.names n b c d m\n110- 1\n0-11 1\n.names m e y\n10 1\n',
  );
  for (const method of ['exact', 'epp', 'backward', 'hybrid', 'sat'])
    expect(
      setscopeJson(['masking', netlist, '--method', method, '--probability', 'e=0.2']),
      method,
    ).toMatchObject({
      gates: [0.4, 0.8, 1].map((probability, i) => ({ name: 'nmy'[i], probability: close(probability) })),
      mean: close(2.2 / 3),
    });
});

test('a result does not depend on the threads, and a sampled one has its interval', { tags: 'slow' }, () => {
  const netlist = written(
    'wide.bench',
    readFileSync(example('crc8.bench'), 'utf8') +
      Array.from(
        { length: 120 },
        (_, i) => `\nw${i} = ${i % 2 ? 'NAND' : 'XOR'}(${i ? `w${i - 1}` : 'r1'}, r${i % 8})`,
      ).join('') +
      '\nOUTPUT(w119)',
  );
  for (const method of ['sampled', 'cep', 'sat']) {
    const [one, three] = ['1', '3'].map(
      (threads) => setscopeJson(['masking', netlist, '--method', method, '--threads', threads]).gates,
    );
    expect(one, method).toEqual(three);
    for (const { interval = [0, 0] } of one) expect(interval[1] - interval[0]).toBeLessThanOrEqual(0.01);
  }
});

test('output-errors takes several sites, and a chain of blocks', () => {
  const first = bench('p q', 'u=NOT(a) v=NOT(b) p=AND(u,c) q=XOR(p,v)');
  const { endpoints, cep, sampled } = setscopeJson([
    'output-errors',
    first,
    '--site',
    'u',
    '--site',
    'v=25%',
  ]);
  expect(endpoints).toEqual(['p', 'q']);
  expect(cep).toMatchObject({
    wrong: [close(0.5), close(0.5)],
    any: close(0.625),
    conditional: [
      [close(1), close(0.75)],
      [close(0.75), close(1)],
    ],
  });
  expect(cep.pearson[0][1]).toBeCloseTo(0.5, 9);
  expect(sampled.joint[0][1]).toBeCloseTo(0.375, 1.7);
  // The second block undoes the first one's XOR, which only the correlation of its inputs shows.
  const chained = setscopeJson([
    'output-errors',
    first,
    '--site',
    'u',
    '--site',
    'v=25%',
    '--block',
    bench('z', 'z=XOR(p,q)'),
  ]);
  expect([chained.endpoints, chained.cep.any, chained.sampled.any]).toEqual([
    ['z'],
    close(0.25),
    close(0.25, 1.7),
  ]);
});

test('each command prints a table and writes a report', () => {
  const netlist = example('crc8.bench');
  for (const [flags, heading] of [
    [['signals', '--method', 'romc'], 'Probability of 1'],
    [['reliability', '--method', 'tpc', '--gate-error', 'tap*=0.01'], 'With errors'],
    [['defects'], 'Failure'],
    [['reconvergence'], 'Pairs of branches'],
    [['compare', '--of', 'signals', '--methods', 'bam'], 'Against sampled'],
  ]) {
    const report = join(newFolder(), 'report.html');
    expect(setscope([...flags, netlist, '--report', report]).stdout).toContain(heading);
    expect(readFileSync(report, 'utf8')).toContain(heading);
  }
  expect(setscope(['compare', netlist, '--methods', 'epp,magic'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--methods: expected some of'),
  });
  expect(setscope(['output-errors', netlist, '--site', 'nowhere']).stderr).toContain(
    "there is no gate 'nowhere'",
  );
});

test.skipIf(lacksShared())('a method past its budget says so, and names another', { tags: 'slow' }, () => {
  const netlist = join(SHARED, 'data/circuits/iscas85/c6288.bench');
  const exact = setscope(['masking', netlist, '--method', 'exact', '--node-budget', '200000']);
  expect([exact.status, exact.stderr]).toEqual([
    2,
    expect.stringContaining('200,000 BDD nodes; the method sampled will work'),
  ]);
  expect(setscope(['reliability', netlist, '--method', 'ptm']).stderr).toMatch(
    /budget of 2\^28 products.*monte-carlo will work/,
  );
  const { reference, methods } = setscopeJson([
    'compare',
    netlist,
    '--methods',
    'exact,backward',
    '--node-budget',
    '200000',
  ]);
  expect([reference, ...methods.map(({ method, refusal }) => method + (refusal ? '!' : ''))]).toEqual([
    'sampled',
    'sampled',
    'backward',
    'exact!',
  ]);
});
