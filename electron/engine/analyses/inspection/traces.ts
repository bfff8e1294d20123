/**
 * Measures a strike's waveforms for the viewer: the width and height of each pulse, the Weibull curve of Rao et al.
 * (2007) that fits it, and the strike's current. A net that does not return to rest gets no fit.
 */
import type { Curve, Trace } from '../../../api/inspection.ts';
import type { Settings } from '../../../api/settings.ts';
import { highest, range } from '../../base/index.ts';
import { categoryStepOf } from '../../characterize/pulses/cell-pulses.ts';
import { CATEGORY_COUNT, kindOf, widthOf } from '../../characterize/pulses/pulse-grid.ts';
import { fitWeibull, weibullAt } from '../../characterize/pulses/weibull.ts';
import { cellOf, type Design } from '../../model/circuit/circuit.ts';
import { stagesToOutput } from '../../model/library/switch-level.ts';
import type { Strike } from '../../model/strike.ts';
import type { Probe } from '../../simulate/transient/kernel.ts';
import { strikeCurrentsMa } from '../../simulate/transient/strike-current.ts';
import { curveUntil, lastMovePs, type Waveform, wrongIntervals } from '../../simulate/transient/waveform.ts';

const CURVE_POINTS = 120;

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
    const oneOn = atOutput + categoryStepOf(cellOf(circuit, probe.net - circuit.sourceCount));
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
