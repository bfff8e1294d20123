/**
 * Measures how a cell makes pulses when it is struck, and how it passes pulses on, at each of a range of loads. These
 * are the cell tables of the descriptor method (Rao et al., 2007). One site is struck or one pin is driven at a time,
 * and the load is a plain capacitor.
 */
import { defineTask, range } from '../../base/index.ts';
import { type Arc, arcsOf, type LogicCell, type Site, sitesOf } from '../../model/library/cell.ts';
import { wrongIntervals } from '../../simulate/transient/waveform.ts';
import { type BenchInput, CellBench } from '../cell-bench.ts';
import {
  CATEGORY_COUNT,
  HEIGHTS,
  kindOf,
  PulseGrid,
  PULSES_PER_KIND,
  type PulseShapes,
  WIDTH_COUNT,
} from './pulse-grid.ts';
import { meanDriveMs } from './pulse-shapes.ts';

/** The loads are fan-outs: numbers of smallest inverters, times the cell's drive over that of such an inverter. */
const FAN_OUTS = [0, 0.7, 1.5, 3, 5.5, 10, 22, 60];
export const LOAD_COUNT = FAN_OUTS.length;
/** The members of a family, by their charge over the critical one. */
export const CHARGE_RATIOS = [1, 1.01, 1.04, 1.1, 1.18, 1.3, 1.45, 1.65, 1.9, 2.3, 3, 4.2, 6.5, 12, 30, 100];
export const PULSES_PER_ARC = CATEGORY_COUNT * PULSES_PER_KIND;

/** Sites are in the order of `sitesOf`, and arcs in that of `arcsOf`. A place is a width and a height on the grid. */
export type CellPulses = {
  loadsFf: Float32Array;
  /** [site][load] */
  criticalFc: Float32Array;
  /** [site][load][charge ratio]: the place of the pulse on the output. */
  families: Float32Array;
  /** [arc][load][category][height][width]: the place of the pulse on the output, for each pulse on the pin. */
  transfers: Float32Array;
  /** [arc][load]: the delay between the leading edges of a full pulse. */
  delaysPs: Float32Array;
};

/** A cell on its bench, with the library's pulse shapes. */
export interface ShapedBench {
  bench: BenchInput;
  shapes: PulseShapes;
}

/** How many categories a pulse advances through the cell. */
export const categoryStepOf = (cell: LogicCell): number =>
  cell.isStageOutput.filter(Boolean).length > 1 ? 2 : 1;

/** An arc's delay is read from the narrowest pulse that gets through with this height and at least this width. */
const DELAY_PULSE = { height: 5, width: 12 };

export const benchLoadsFf = (input: BenchInput, shapes: PulseShapes): Float32Array =>
  Float32Array.from(FAN_OUTS, (fanOut) => fanOut * shapes.loadPerDrive[0] * meanDriveMs(input));

export function measureCellPulses(input: BenchInput, shapes: PulseShapes): CellPulses {
  const { cell, vdd } = input;
  const bench = new CellBench(input);
  const grid = new PulseGrid(shapes, vdd);
  const sites = sitesOf(cell);
  const arcs = arcsOf(cell);
  const pulses: CellPulses = {
    loadsFf: benchLoadsFf(input, shapes),
    criticalFc: new Float32Array(sites.length * LOAD_COUNT),
    families: new Float32Array(2 * sites.length * LOAD_COUNT * CHARGE_RATIOS.length),
    transfers: new Float32Array(2 * arcs.length * LOAD_COUNT * PULSES_PER_ARC),
    delaysPs: new Float32Array(arcs.length * LOAD_COUNT),
  };

  const measureFamily = (site: Site & { state: number }, row: number): void => {
    const criticalFc = (pulses.criticalFc[row] = bench.criticalChargeFc(site.state, site));
    if (criticalFc === Infinity) return;
    const kind = kindOf(cell.truth[site.state], site.stagesToOutput);
    for (let member = 1; member < CHARGE_RATIOS.length; member++) {
      const [output] = bench.strike(site.state, site, CHARGE_RATIOS[member] * criticalFc);
      const { width, height } = grid.placeOf(kind, output);
      pulses.families.set([width, height], 2 * (row * CHARGE_RATIOS.length + member));
    }
  };
  const measureTransfer = ({ state, pin }: Arc, row: number, category: number, height: number): void => {
    const outputKind = kindOf(cell.truth[state], category + categoryStepOf(cell));
    const first = row * PULSES_PER_ARC + category * PULSES_PER_KIND + height * WIDTH_COUNT;
    for (let width = WIDTH_COUNT - 1; width > 0; width--) {
      const { stepPs, volts, risePs } = grid.sampled(kindOf((state >> pin) & 1, category), height, width);
      const [output] = bench.drive(state, pin, stepPs, volts);
      const place = grid.placeOf(outputKind, output);
      // If this one dies, so do all narrower ones.
      if (place.width === 0) return;
      pulses.transfers.set([place.width, place.height], 2 * (first + width));
      if (category === CATEGORY_COUNT - 1 && height === DELAY_PULSE.height && width >= DELAY_PULSE.width)
        pulses.delaysPs[row] = wrongIntervals(output, vdd)[0][0] - risePs;
    }
  };

  for (const [load, loadFf] of pulses.loadsFf.entries()) {
    bench.setLoad(loadFf);
    for (const [i, site] of sites.entries()) measureFamily(site, i * LOAD_COUNT + load);
    for (const [i, arc] of arcs.entries())
      for (const category of range(CATEGORY_COUNT))
        for (const height of HEIGHTS.keys()) measureTransfer(arc, i * LOAD_COUNT + load, category, height);
  }
  return pulses;
}

export const cellPulsesTask = defineTask('cellPulses', ({ bench, shapes }: ShapedBench) =>
  measureCellPulses(bench, shapes),
);
