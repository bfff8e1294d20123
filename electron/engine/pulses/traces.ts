/** A strike's waveforms, measured and fitted for a viewer. */
import type { Curve, Trace } from '../../api/inspection.ts';
import type { Settings } from '../../api/settings.ts';
import { highest, range } from '../arrays.ts';
import { stagesToOutput } from '../cells/switch-level.ts';
import { cellOf, type Design } from '../circuit/circuit.ts';
import type { Probe, Strike } from '../kernels.ts';
import { strikeCurrentsMa } from '../transient/strike-current.ts';
import { type Waveform, wrongIntervals } from '../transient/strike-simulator.ts';
import { stagesOf } from './cell-pulses.ts';
import { CATEGORY_COUNT, kindOf, widthOf } from './pulse-grid.ts';
import { fitWeibull, weibullAt } from './weibull.ts';

const CURVE_POINTS = 120;
/** Over VDD: a net that is nearer to its rest voltage than this has nothing more to show. */
const QUIET = 0.03;

/** A simulation ends when all is at rest, and so it stays. */
export function curveUntil(waveform: Waveform, endPs: number): Curve {
  const [timesPs, values] = [Array.from(waveform.timesPs), Array.from(waveform.volts)];
  return timesPs[timesPs.length - 1] < endPs
    ? { timesPs: [...timesPs, endPs], values: [...values, values[values.length - 1]] }
    : { timesPs, values };
}

export function lastMovePs({ timesPs, volts }: Waveform, vdd: number): number {
  const last = Array.from(volts).findLastIndex((v) => Math.abs(v - volts[0]) > QUIET * vdd);
  return timesPs[Math.min(last + 1, timesPs.length - 1)];
}

const returnsToRest = ({ volts }: Waveform, vdd: number): boolean =>
  volts[0] > vdd / 2 === volts[volts.length - 1] > vdd / 2;

/** `shapes` has a for each kind of pulse. A `depth` of -1 is the struck node, where that lies inside its cell. Each strike's first trace is its node. */
export function describeTraces(
  { circuit, netNames, gateNames }: Design,
  settings: Settings,
  shapes: Float32Array,
  traced: { struck: Strike; depth: number; probe: Probe; waveform: Waveform }[],
): { endPs: number; currentsMa: Map<Strike, Curve>; traces: Trace[] } {
  const { vdd, tauPs } = settings;
  // A node inside a stack may creep back for long after, so only its edges count.
  const outputs = traced.filter(({ depth }) => depth >= 0);
  const lastMovesPs = outputs.map(({ waveform }) => lastMovePs(waveform, vdd));
  const returning = traced.filter(({ waveform }) => returnsToRest(waveform, vdd));
  const edgesPs = returning.flatMap(({ waveform }) => wrongIntervals(waveform, vdd).flat());
  const endPs = 1.1 * Math.max(3 * tauPs, ...lastMovesPs, ...edgesPs);
  // The current rises as a square root, so its points are crowded towards the start.
  const sampled = (valueAt: (timePs: number) => number, crowding = 1): Curve => {
    const timesPs = range(CURVE_POINTS).map((i) => endPs * (i / (CURVE_POINTS - 1)) ** crowding);
    return { timesPs, values: timesPs.map(valueAt) };
  };

  const traces = traced.map(({ struck, depth, probe, waveform }): Trace => {
    const struckCell = cellOf(circuit, struck.gate);
    const values = Array.from(waveform.volts);
    const restValue = Number(values[0] > vdd / 2);
    const towardOther = restValue ? -1 : 1;
    const atOutput = stagesToOutput(struckCell)[struck.node];
    const oneOn = atOutput + stagesOf(cellOf(circuit, probe.net - circuit.sourceCount));
    const category = [0, atOutput, oneOn].at(depth + 1) ?? CATEGORY_COUNT - 1;
    const returns = returnsToRest(waveform, vdd);
    const fit = returns ? fitWeibull(waveform, vdd, shapes[kindOf(restValue, category)]) : undefined;
    const fitted = fit && sampled((timePs) => values[0] + towardOther * weibullAt(fit, timePs, vdd));
    return {
      name: depth < 0 ? `${gateNames[struck.gate]}/${struckCell.nodes[struck.node]}` : netNames[probe.net],
      depth,
      volts: curveUntil(waveform, endPs),
      widthPs: widthOf(waveform, vdd),
      returns,
      heightV: highest(values.map((v) => towardOther * (v - values[0]))),
      weibull: fit && fitted && { a: fit.a, b: fit.b, c: fit.c, error: fit.error, volts: fitted },
    };
  });
  const { timesPs } = sampled(() => 0, 2);
  const currentsMa = new Map<Strike, Curve>();
  for (const { struck, waveform } of traced)
    if (!currentsMa.has(struck))
      currentsMa.set(struck, { timesPs, values: strikeCurrentsMa(struck, settings, waveform, timesPs) });
  return { endPs, traces, currentsMa };
}
