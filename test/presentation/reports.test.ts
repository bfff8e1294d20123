import { execFileSync } from 'node:child_process';
import { dirname } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { wrongIntervals } from '../../electron/engine/simulate/transient/waveform.ts';
import { reportOf } from '../../electron/presentation/reports/analysis-report.ts';
import { written } from '../support/files.ts';
import { lacksTool } from '../support/needs.ts';
import { callsTo, HOSTILE_BLIF, HOSTILE_NAMES } from '../support/service.ts';

const call = callsTo();
const netlist = written('names.blif', HOSTILE_BLIF);
const strike = {
  netlist,
  endpoint: '.control',
  event: { vector: '0', strikes: [{ instance: HOSTILE_NAMES[0], node: 'Y', junction: 'n', chargeFc: 70 }] },
};
const exported = async (format) => (await call('exportWaveforms', { ...strike, format })).text;
const lastWidthPs = async () => (await call('waveforms', strike)).traces.at(-1).widthPs;
const widthOf = (timesPs, volts) => wrongIntervals({ timesPs, volts }, 1).map(([a, b]) => b - a)[0];

test('reports have the result, and keep names as text', async () => {
  const result = await call('analyze', { netlist, method: 'descriptor', seed: 77 });
  const html = reportOf(result, 'html');
  expect(html).not.toMatch(/<img|<script|NaN|Infinity|src="|href=/);
  for (const part of ['&#60;img/src=x', result.libraryHash, '<td>77</td>', '<td>1000 ps</td>'])
    expect(html).toContain(part);
  expect(html.match(/<svg/g)).toHaveLength(6);
  const gates = parse(reportOf(result, 'csv'), { columns: true }).filter(({ kind }) => kind === 'gate');
  expect(gates.map(({ name, fit }) => [name, Number(fit)])).toEqual(
    result.gates.map(({ name, fit }) => [name.replace(/^=/, "'="), fit]),
  );
  expect(JSON.parse(reportOf(result, 'json'))).toEqual(result);
});

test('a report of no gates has no broken plot', async () => {
  const result = await call('analyze', { netlist: written('x.bench', 'INPUT(a)\nOUTPUT(a)') });
  expect(reportOf(result, 'html')).not.toMatch(/NaN|Infinity/);
});

test('waveforms keep their pulse as CSV, and their names as text', async () => {
  const [headings, ...rows] = parse(await exported('csv'), { cast: true });
  expect(headings[3]).toBe("'=cmd() (V)");
  expect(Math.min(...rows.map((row) => row[2]))).toBeLessThan(0);
  expect(widthOf(...[0, 5].map((column) => rows.map((row) => row[column])))).toBeCloseTo(
    await lastWidthPs(),
    2,
  );
  expect(await exported('svg')).not.toMatch(/<img|NaN/);
});

const stockNgspice = (deck) =>
  execFileSync('ngspice', ['-b', deck], { cwd: dirname(deck), encoding: 'utf8', stdio: 'pipe' });

test.skipIf(lacksTool('ngspice'))(
  "Debian's ngspice runs the deck alone, and finds the same pulse",
  async () => {
    const text = await exported('deck');
    expect(
      text
        .split('\n')
        .filter((line) => !line.startsWith('* ') && HOSTILE_NAMES.some((name) => line.includes(name))),
    ).toEqual([]);
    const [, node] = /^\* (\w+) is "\.control"$/m.exec(text);
    const measuring = text.replace(
      /^\.end$/m,
      `.meas tran width trig v(${node}) val=0.5 cross=1 targ v(${node}) val=0.5 cross=2\n.end`,
    );
    const [, seconds] = /^width\s*=\s*(\S+)/m.exec(stockNgspice(written('strike.sp', measuring)));
    expect(Math.abs(1e12 * seconds - (await lastWidthPs()))).toBeLessThan(2);
  },
);

test.skipIf(lacksTool('ngspice'))("Debian's ngspice loads the raw file", async () => {
  const raw = written('strike.raw', await exported('raw'));
  const script = `load\n.control\nload ${raw}\nprint vecmax(v(_cmd__))\nquit\n.endc\n.end\n`;
  const [, volts] = /= (\S+)$/m.exec(stockNgspice(written('load.sp', script)).replace(/.*vecmax/s, ''));
  expect(Number(volts)).toBeCloseTo(Math.max(...(await call('waveforms', strike)).traces[1].volts.values), 4);
});
