import { expect, test } from 'vitest';
import { significant } from '../../electron/presentation/wording.ts';
import { setscope, setscopeJson } from '../support/command.ts';
import { newFolder, written } from '../support/files.ts';
import { example } from '../support/needs.ts';
import { TINY_CELLS, TINY_MODELS, TINY_NETLIST } from '../support/tiny-library.ts';

const CRC = example('crc8.bench');
const eventsFile = (events) => written('events.json', JSON.stringify({ events }, null, 1));
const EVENT = {
  vector: '1000000000',
  note: 'ignored',
  strikes: [{ instance: 'feedback', node: 'Y', junction: 'n', chargeFc: 60 }],
};

test('info counts what the file has', { tags: 'quick' }, () => {
  expect(setscopeJson(['info', CRC])).toMatchObject({ inputs: 2, outputs: 1, gates: 15, flipFlops: 8 });
  expect(setscope(['info', CRC]).stdout).toMatch(/Flip-flops +8/);
});

test('a seed gives the same result on any number of threads, and another seed gives another', () => {
  const [one, three, other] = [
    ['7', '1'],
    ['7', '3'],
    ['8', '3'],
  ].map(([seed, threads]) =>
    setscopeJson(['analyze', CRC, '--precision', '1%', '--seed', seed, '--threads', threads]),
  );
  expect(three).toEqual(one);
  expect(other.fit).not.toBe(one.fit);
  expect(one.interval[1] / one.fit - 1).toBeLessThanOrEqual(0.01);
  expect(one.gates[0]).toEqual({ name: expect.any(String), cell: 'XOR2_X1', fit: expect.any(Number) });
  const { electrical, logical, latchWindow } = one.masking;
  expect(electrical + logical + latchWindow + one.fit / one.waterfall.strikes).toBeCloseTo(1, 9);
});

test('options override the settings file, and --max-fit sets the exit status', () => {
  const args = ['analyze', CRC, '--method', 'descriptor'];
  const { fit, interval } = setscopeJson(args);
  const settings = written('settings.json', '{"fluxPerM2S": 1, "k": 4.4e-5, "chargeFc": null}');
  expect(interval).toBeNull();
  expect(setscopeJson([...args, '--settings', settings, '--flux-per-m2-s', '169.5']).fit / fit).toBeCloseTo(
    6,
    5,
  );
  const [under, over] = [2, 0.5].map((factor) => setscope([...args, '--max-fit', String(factor * fit)]));
  expect([under.status, over.status]).toEqual([0, 1]);
  expect(over.stdout).toContain(`${significant(fit)} FIT`);
});

test.each(['ptm130', 'ptm45'])('both engines agree on a strike, on %s', { tags: 'slow' }, (library) => {
  const events = eventsFile([
    { ...EVENT, strikes: [{ ...EVENT.strikes[0], chargeFc: 150 }] },
    { ...EVENT, vector: '1100000000' },
  ]);
  const [table, ngspice] = ['table', 'ngspice'].map(
    (engine) =>
      setscopeJson(['strike', CRC, '--library', library, '--events', events, '--engine', engine]).events,
  );
  expect(Object.keys(table[0].wrongPs)).toEqual(['r0/D', 'r1/D', 'r2/D']);
  const edges = ([{ wrongPs }]) => Object.values(wrongPs).flat(2);
  for (const [i, ps] of edges(table).entries()) expect(Math.abs(ps - edges(ngspice)[i])).toBeLessThan(2);
  expect([table[1], ngspice[1]]).toEqual([
    { wrongPs: {}, capture: 0 },
    { wrongPs: {}, capture: 0 },
  ]);
});

test('a library is imported, shown, found for its netlist, kept through a bad import, and removed', () => {
  const env = { SETSCOPE_HOME: newFolder() };
  const importing = (cells) => [
    'library',
    'import',
    'tiny',
    '--cells',
    written('c.sp', cells),
    '--models',
    written('m.sp', TINY_MODELS),
    '--vdd',
    '1.8',
  ];
  expect(setscopeJson(importing(TINY_CELLS), env)).toMatchObject({
    name: 'tiny',
    cells: 2,
    skipped: [{ cell: 'pulldown', reason: 'it drives its output one way only' }],
  });
  expect(setscope(importing('.subckt cut a b'), env).status).toBe(2);
  expect(setscope(['library'], env).stdout).toMatch(/tiny +1.8 V +imported/);
  expect(setscope(['library', 'show', 'tiny'], env).stdout).toMatch(
    /nand2 +logic +- +x y +out[^]*tauPs.*our estimate/,
  );
  expect(setscope(['library', 'characterize', 'tiny', 'not1'], env).stdout).toMatch(
    /in=0 +out +n +0.180 +\d/,
  );
  expect(setscopeJson(['info', written('pair.v', TINY_NETLIST)], env)).toMatchObject({
    library: 'tiny',
    gates: 2,
  });
  expect(setscope(['library', 'remove', 'tiny'], env).status).toBe(0);
  expect(setscopeJson(['library', 'list'], env).libraries).toHaveLength(4);
});

const bench = (text) => ['analyze', written('x.bench', text)];
const withSettings = (text) => ['analyze', CRC, '--settings', written('s.json', text)];
const withEvent = (changes) => ['strike', CRC, '--events', eventsFile([EVENT, { ...EVENT, ...changes }])];
const withStrike = (changes) => withEvent({ strikes: [{ ...EVENT.strikes[0], ...changes }] });

test.each([
  ['a missing file', ['analyze', 'gone.v'], /^gone.v: no such file$/],
  ['a syntax error', bench('INPUT(a)\ny = NOT a'), /x.bench:2: syntax error: expected '\(', found 'a'$/],
  [
    'an unknown cell',
    ['info', written('pair.v', TINY_NETLIST.replace('nand2', 'nand9'))],
    /pair.v:3: unknown cell 'nand9'/,
  ],
  ['a loop', bench('INPUT(a)\ny = AND(a, y)'), /x.bench:2: combinational loop: 'y' -> 'y'$/],
  ['two drivers', bench('INPUT(a)\ny = NOT(a)\ny = NOT(a)'), /x.bench:3: net 'y' has two drivers/],
  [
    'a short clock in a file',
    withSettings('{\n"setupPs": 30,\n"clockPs": 10}'),
    /s.json:3: the clock period of 10 ps is shorter than the latch window of 22 ps/,
  ],
  [
    'a short clock as an option',
    ['analyze', CRC, '--clock-ps', '5'],
    /^--clock-ps: the clock period of 5 ps is shorter/,
  ],
  ['a misspelt setting', withSettings('{\n"clockPS": 10}'), /s.json:2: there is no setting 'clockPS'$/],
  [
    'a setting of the wrong type',
    withSettings('{\n\n"vdd": "high"}'),
    /s.json:3: vdd: expected number, found 'high'$/,
  ],
  ['broken JSON', withSettings('{\n"vdd": 1\n"k": 2}'), /s.json:3: syntax error in JSON: comma expected$/],
  ['a short vector', withEvent({ vector: '1' }), /events.json:16: the vector has 1 bits but needs 10/],
  ['an unknown instance', withStrike({ instance: 'u9' }), /events.json:20: 'crc8' has no logic gate 'u9'$/],
  [
    'an unknown node',
    withStrike({ node: 'ZN' }),
    /events.json:21: 'feedback' \(XOR2_X1\) has no node 'ZN'; it has Y, /,
  ],
  ['a strike without a charge', withStrike({ chargeFc: undefined }), /events.json:19: chargeFc is missing$/],
  [
    'an unknown library',
    ['info', CRC, '--library', 'ptm7'],
    /^there is no library 'ptm7'; there are ptm130, /,
  ],
  ['no threads', ['analyze', CRC, '--threads', '0'], /^--threads: expected at least 1, found '0'$/],
  ['no flux', ['analyze', CRC, '--flux-per-m2-s', '0'], /^--flux-per-m2-s: expected more than 0, found '0'$/],
  ['too high a supply', ['analyze', CRC, '--vdd', '7'], /^--vdd: expected at most 6, found '7'$/],
  ['a pair of one gate', ['pairs', CRC, '--gates', 'feedback'], /^--gates: expected exactly 2 items$/],
  [
    'an unknown method',
    ['analyze', CRC, '--method', 'guess'],
    /Allowed choices are auto, descriptor, transient/,
  ],
])('%s gets one line and status 2', (_, args, message) => {
  const { status, stdout, stderr } = setscope([...args, '--json']);
  expect(stderr.trim().split('\n')).toEqual([expect.stringMatching(message)]);
  expect([status, stdout]).toEqual([2, '']);
});
