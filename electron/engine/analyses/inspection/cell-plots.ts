/**
 * Turns a cell's characterization in one input state into plots: critical charges, pulse families, transfer curves
 * and transistor currents.
 */
import type { Series, XyPlot } from '../../../api/plots.ts';
import type { Settings } from '../../../api/settings.ts';
import { mix, range, valueAt } from '../../base/index.ts';
import { orientedTransistors } from '../../characterize/cell-model.ts';
import { lookUp, voltageAxis } from '../../characterize/device-table.ts';
import { LOAD_COUNT, PULSES_PER_ARC } from '../../characterize/pulses/cell-pulses.ts';
import { CATEGORY_COUNT, PULSES_PER_KIND, WIDTH_COUNT } from '../../characterize/pulses/pulse-grid.ts';
import { sitesOf } from '../../model/library/cell.ts';
import { type CharacterizedCell, loadedTables } from './cell-report.ts';

/** Of the grid's heights, the one that a pulse from rail to rail with ordinary edges has. */
const FULL_HEIGHT = 4;
const SHOWN_WIDTHS = 14;
const MAX_OVER_CRITICAL = 8;
const CURVE_POINTS = 29;

export function cellPlots(
  characterized: CharacterizedCell,
  widthsPs: Float32Array,
  settings: Settings,
  { state, loadFf }: { state: number; loadFf: number },
): XyPlot[] {
  const { cell, pulses } = characterized;
  const tables = loadedTables(characterized, { ...settings, chargeFc: undefined }, loadFf);
  const nameOf = ({ node, junction }: { node: number; junction: string }): string =>
    `${cell.nodes[node]}, ${junction}`;

  const critical = sitesOf(cell).flatMap((site, i): Series[] => {
    const loads = range(LOAD_COUNT).filter((load) => pulses.criticalFc[i * LOAD_COUNT + load] < Infinity);
    const x = loads.map((load) => pulses.loadsFf[load]);
    const y = loads.map((load) => pulses.criticalFc[i * LOAD_COUNT + load]);
    return site.state === state ? [{ name: nameOf(site), x, y }] : [];
  });
  const families = tables.familiesAt(0).flatMap(({ site, criticalFc, members }): Series[] => {
    const shown = members.filter(({ chargeFc }) => chargeFc < MAX_OVER_CRITICAL * criticalFc);
    const x = shown.map(({ chargeFc }) => chargeFc);
    const y = shown.map(({ width }) => valueAt(widthsPs, width));
    return site.state === state
      ? [{ name: nameOf(site), x: x.length > 0 ? [criticalFc, ...x] : [], y: y.length > 0 ? [0, ...y] : [] }]
      : [];
  });
  const transfers = tables.arcsAt(0).flatMap((arc): Series[] => {
    const first = (CATEGORY_COUNT - 1) * PULSES_PER_KIND + FULL_HEIGHT * WIDTH_COUNT;
    const y = range(SHOWN_WIDTHS).map((width) => {
      const light = arc.firstTransfer + 2 * (first + width);
      return valueAt(
        widthsPs,
        mix(arc.transfers[light], arc.transfers[light + 2 * PULSES_PER_ARC], arc.fraction),
      );
    });
    return arc.state === state
      ? [{ name: cell.inputs[arc.pin], x: [...widthsPs.subarray(0, SHOWN_WIDTHS)], y }]
      : [];
  });
  return [
    { title: 'Critical charge', x: { label: 'Load (fF)' }, y: { label: 'Charge (fC)' }, series: critical },
    {
      title: 'Pulse families',
      x: { label: 'Charge (fC)' },
      y: { label: 'Output width (ps)' },
      series: families,
    },
    {
      title: 'Transfer curves',
      x: { label: 'Input width (ps)' },
      y: { label: 'Output width (ps)' },
      series: transfers,
    },
    {
      title: 'Transistor curves',
      x: { label: '|Vds| (V)' },
      y: { label: '|Id| (mA)' },
      series: transistorCurves(characterized, settings.vdd),
    },
  ];
}

/** Of the first transistor of each type that stands on its own rail. */
function transistorCurves({ cell, model }: CharacterizedCell, vdd: number): Series[] {
  const axis = voltageAxis(vdd);
  const x = range(CURVE_POINTS).map((i) => (i * vdd) / (CURVE_POINTS - 1));
  return (['n', 'p'] as const).flatMap((polarity) => {
    const rail = polarity === 'n' ? 'ground' : 'supply';
    const found = orientedTransistors(cell).findIndex(
      ({ spec }) => spec.source === rail && spec.device.model.polarity === polarity,
    );
    if (found < 0) return [];
    const { table, multiplier } = model.transistors[found];
    const fromRail = (volts: number): number => (polarity === 'n' ? volts : vdd - volts);
    return [1, 0.75, 0.5].map((share) => ({
      name: `${polarity.toUpperCase()}MOS, ${100 * share}% on`,
      x,
      y: x.map(
        (volts) => multiplier * Math.abs(lookUp(table, axis, [fromRail(volts), fromRail(share * vdd)], 0)),
      ),
    }));
  });
}
