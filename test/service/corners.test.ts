import { expect, test } from 'vitest';
import { builtInLibrary } from '../../electron/engine/formats/built-in-libraries.ts';
import { libraryHash } from '../../electron/engine/model/library/library.ts';
import { Deck } from '../../electron/engine/simulate/spice/deck.ts';
import { runNgspice } from '../../electron/engine/simulate/spice/ngspice.ts';
import { readLibraryFile } from '../../electron/store/exchange.ts';
import { PTM45 } from '../support/circuits.ts';
import { written } from '../support/files.ts';
import { callsTo, elsewhere, importTiny } from '../support/service.ts';
import { TINY_CELLS, TINY_MODELS } from '../support/tiny-library.ts';

const statusesOf = ({ cells }) => Object.fromEntries(cells.map(({ name, status }) => [name, status]));

test('a corner is cancelled and resumed, and tells cached from stale and failed', async () => {
  const call = elsewhere();
  await importTiny(call);
  const controller = new AbortController();
  const onProgress = ({ cell }) => cell?.status === 'cached' && controller.abort();
  await expect(
    call('characterizeCorner', { name: 'tiny', threads: 1 }, { signal: controller.signal, onProgress }),
  ).rejects.toThrow();
  expect(statusesOf(await call('cornerStatus', { name: 'tiny' }))).toEqual({
    nand2: 'cached',
    not1: 'missing',
  });
  const measured = [];
  await call(
    'characterizeCorner',
    { name: 'tiny' },
    { onProgress: ({ cell }) => measured.push(`${cell.name} ${cell.status}`) },
  );
  expect(measured).toEqual(['not1 running', 'not1 cached']);
  expect(statusesOf(await call('cornerStatus', { name: 'tiny', settings: { temperatureC: 85 } })).not1).toBe(
    'missing',
  );

  const broken = `.model odd nmos level=54 toxe=-1n\n${TINY_CELLS.replace('mid y gnd gnd nfet', 'mid y gnd gnd odd')}`;
  await importTiny(call, 'tiny', broken);
  expect((await call('cornerStatus', { name: 'tiny' })).cells).toEqual([
    { name: 'nand2', status: 'stale', reason: expect.stringContaining('its transistors') },
    { name: 'not1', status: 'cached' },
  ]);
  expect((await call('characterizeCorner', { name: 'tiny' })).cells[0]).toMatchObject({
    status: 'failed',
    reason: expect.stringContaining('ngspice failed'),
  });
});

test('a preview names cells, rails and devices, and stores nothing', async () => {
  const call = elsewhere();
  const preview = await call('previewLibrary', {
    cells: [written('c.sp', TINY_CELLS)],
    models: [written('m.sp', TINY_MODELS)],
  });
  expect(preview).toMatchObject({
    supplies: ['pwr'],
    grounds: ['gnd'],
    devices: ['nfet', 'pfet'],
    skipped: [{ cell: 'pulldown' }],
  });
  expect(preview.cells.map(({ pins }) => pins.join())).toEqual(['in,out', 'x,y,out']);
  expect((await call('listLibraries')).libraries).toHaveLength(4);
});

test('an exported library has the same cells when it is read again', async () => {
  const { text } = await elsewhere()('exportLibrary', { name: 'ptm32' });
  expect(libraryHash(readLibraryFile(text, 'file'))).toBe(libraryHash(builtInLibrary('ptm32')));
});

test("a cell's curves are those of ngspice", async () => {
  const call = callsTo();
  const { plots, stateName } = await call('cellCurves', { name: 'ptm45', cell: 'NAND2_X1', loadFf: 3 });
  const [critical, families, transfers, transistors] = plots;
  expect([stateName, critical.series.map(({ name }) => name), transfers.series.length]).toEqual([
    'A=1 B=1',
    ['Y, p'],
    2,
  ]);

  const deck = new Deck({ vdd: 1, temperatureC: 27 });
  deck.addTransistor(PTM45.cells.get('nand2_x1').transistors[1].device, ['d', 'vdd', '0', '0']);
  deck.add('vd d 0 1', '.op');
  const [amperes] = (await runNgspice(deck.lines()))('i(vd)');
  expect(transistors.series[0].y.at(-1) / (-1e3 * amperes)).toBeCloseTo(1, 1);

  const [{ x, y }] = families.series;
  const { events } = await call('strike', {
    netlist: written('x.bench', 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = NAND(a, b)'),
    engine: 'ngspice',
    settings: { outputLoadFf: 3 },
    events: [{ vector: '11', strikes: [{ instance: 'y', node: 'Y', junction: 'p', chargeFc: x[8] }] }],
  });
  const [[a, b]] = events[0].wrongPs.y;
  expect(Math.abs(y[8] - (b - a))).toBeLessThan(3);
});
