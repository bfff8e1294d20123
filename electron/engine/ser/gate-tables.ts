/** A cell's characterized pulses, read at the load of one gate. */
import type { Settings } from '../../api/settings.ts';
import { intervalOf, mix, positionOn } from '../arrays.ts';
import type { LogicCell, Site } from '../cells/cell.ts';
import type { Circuit } from '../circuit/circuit.ts';
import {
  type Arc,
  arcsOf,
  type CellPulses,
  CHARGE_RATIOS,
  LOAD_COUNT,
  PULSES_PER_ARC,
  sitesOf,
  stagesOf,
} from '../pulses/cell-pulses.ts';
import {
  CATEGORY_COUNT,
  type GridPlace,
  HEIGHTS,
  kindOf,
  PULSES_PER_KIND,
  WIDTH_COUNT,
} from '../pulses/pulse-grid.ts';
import { meanChargeFc } from './strike-rate.ts';

/** The pulses that strikes on one site put on the gate's output. */
export interface Family {
  site: Site & { state: number };
  outputValue: number;
  kind: number;
  criticalFc: number;
  /** `share` is of all the strikes on the site. */
  members: (GridPlace & { share: number; chargeFc: number })[];
}

export interface LoadedArc extends Arc {
  net: number;
  inputValue: number;
  outputValue: number;
  delayPs: number;
  /** Visits each pulse on the pin that gets through, by its index among a net's pulses, with what comes out. */
  forEachPulse(visit: (pulse: number, outputKind: number, width: number, height: number) => void): void;
}

interface Input {
  circuit: Pick<Circuit, 'cells' | 'gateCell' | 'pinStart' | 'pinNet'>;
  pulses: CellPulses[];
  loadsFf: Float32Array;
  settings: Settings;
}

/** A pulse's width grows about as the logarithm of its charge. */
const LOG_RATIOS = CHARGE_RATIOS.map(Math.log);

export class GateTables {
  /** For each of the circuit's cells. */
  readonly sites: (Site & { state: number })[][];
  private readonly arcs: Arc[][];
  private readonly input: Input;

  constructor(input: Input) {
    this.input = input;
    this.sites = input.circuit.cells.map(sitesOf);
    this.arcs = input.circuit.cells.map(arcsOf);
  }

  /** `onlyFc` is one charge in place of the spectrum. */
  familiesAt(gate: number, onlyFc: number | undefined = this.input.settings.chargeFc): Family[] {
    const { circuit, settings } = this.input;
    const cell = circuit.gateCell[gate];
    return familiesOf(circuit.cells[cell], this.sites[cell], this.loadOf(gate), settings, onlyFc);
  }

  arcsAt(gate: number): LoadedArc[] {
    const { circuit } = this.input;
    const cell = circuit.cells[circuit.gateCell[gate]];
    const { pulses, load, fraction, beyond } = this.loadOf(gate);
    const { transfers, delaysPs } = pulses;
    const stages = stagesOf(cell);
    return this.arcs[circuit.gateCell[gate]].map(({ state, pin }, i) => {
      const row = i * LOAD_COUNT + load;
      const [inputValue, outputValue] = [(state >> pin) & 1, cell.truth[state]];
      const forEachPulse: LoadedArc['forEachPulse'] = (visit) => {
        for (let category = 0; category < CATEGORY_COUNT; category++) {
          const outputKind = kindOf(outputValue, category + stages);
          const firstPulse = kindOf(inputValue, category) * PULSES_PER_KIND;
          for (let pulse = 0; pulse < PULSES_PER_KIND; pulse++) {
            const light = 2 * (row * PULSES_PER_ARC + category * PULSES_PER_KIND + pulse);
            const heavy = light + 2 * PULSES_PER_ARC;
            const width = mix(transfers[light], transfers[heavy], fraction);
            if (width > 0)
              visit(
                firstPulse + pulse,
                outputKind,
                width,
                mix(transfers[light + 1], transfers[heavy + 1], fraction),
              );
          }
        }
      };
      const net = circuit.pinNet[circuit.pinStart[gate] + pin];
      const delayPs = Math.max(0, mix(delaysPs[row], delaysPs[row + 1], beyond));
      return { state, pin, net, inputValue, outputValue, delayPs, forEachPulse };
    });
  }

  private loadOf(gate: number): Loaded {
    return loadedWith(this.input.pulses[this.input.circuit.gateCell[gate]], this.input.loadsFf[gate]);
  }
}

/** `fraction` stops at the heaviest load that was measured, and `beyond` goes on in a straight line. */
type Loaded = { pulses: CellPulses } & Record<'load' | 'fraction' | 'beyond', number>;

export function loadedWith(pulses: CellPulses, loadFf: number): Loaded {
  const load = intervalOf(pulses.loadsFf, loadFf);
  const beyond = (loadFf - pulses.loadsFf[load]) / (pulses.loadsFf[load + 1] - pulses.loadsFf[load]);
  return { pulses, load, fraction: Math.min(1, beyond), beyond };
}

export function familiesOf(
  { truth }: LogicCell,
  sites: Family['site'][],
  { pulses, load, fraction, beyond }: Loaded,
  settings: Settings,
  onlyFc: number | undefined,
): Family[] {
  return sites.map((site, i) => {
    const row = i * LOAD_COUNT + load;
    const [lightFc, heavyFc] = [pulses.criticalFc[row], pulses.criticalFc[row + 1]];
    const criticalFc = heavyFc === Infinity ? Infinity : mix(lightFc, heavyFc, beyond);
    const memberAt = (chargeFc: number, share: number): Family['members'][number] => {
      const position = Math.min(
        positionOn(LOG_RATIOS, Math.log(chargeFc / criticalFc)),
        CHARGE_RATIOS.length - 1.001,
      );
      const read = (offset: number): number => {
        const at = 2 * (row * CHARGE_RATIOS.length + Math.floor(position)) + offset;
        const [light, heavy] = [at, at + 2 * CHARGE_RATIOS.length];
        const { families } = pulses;
        const lower = mix(families[light], families[heavy], fraction);
        return mix(lower, mix(families[light + 2], families[heavy + 2], fraction), position % 1);
      };
      return { width: read(0), height: read(1), share, chargeFc };
    };
    const members = chargeBands(criticalFc, meanChargeFc(settings, site.junction), onlyFc).map(
      ([chargeFc, share]) => memberAt(chargeFc, share),
    );
    const outputValue = truth[site.state];
    return { site, outputValue, kind: kindOf(outputValue, site.stagesToOutput), criticalFc, members };
  });
}

/** The strikes above the critical charge, in bands: each one's mean charge, and its share of all strikes. */
function chargeBands(criticalFc: number, meanFc: number, onlyFc: number | undefined): [number, number][] {
  if (onlyFc !== undefined) return onlyFc >= criticalFc ? [[onlyFc, 1]] : [];
  const bands: [number, number][] = [];
  for (let band = 0; band < CHARGE_RATIOS.length; band++) {
    const fromFc = criticalFc * CHARGE_RATIOS[band];
    const above = Math.exp(-fromFc / meanFc);
    if (above < 1e-30) break;
    const span = Math.min(50, (criticalFc * (CHARGE_RATIOS.at(band + 1) ?? Infinity) - fromFc) / meanFc);
    bands.push([fromFc + meanFc * (1 - span / Math.expm1(span)), -above * Math.expm1(-span)]);
  }
  return bands;
}

/** A value between the four pulses around a place. */
export function valueOn(values: Float32Array, kind: number, width: number, height: number): number {
  const column = Math.min(width | 0, WIDTH_COUNT - 2);
  const row = Math.min(height | 0, HEIGHTS.length - 2);
  const at = kind * PULSES_PER_KIND + row * WIDTH_COUNT + column;
  const lower = mix(values[at], values[at + 1], width - column);
  return mix(
    lower,
    mix(values[at + WIDTH_COUNT], values[at + WIDTH_COUNT + 1], width - column),
    height - row,
  );
}

/** Shares a rate among the four pulses around a place, with the weights of `valueOn`. */
export function scatter(
  rates: Float32Array,
  kind: number,
  width: number,
  height: number,
  rate: number,
): void {
  const column = Math.min(width | 0, WIDTH_COUNT - 2);
  const row = Math.min(height | 0, HEIGHTS.length - 2);
  const at = kind * PULSES_PER_KIND + row * WIDTH_COUNT + column;
  const upper = rate * (height - row);
  rates[at] += (rate - upper) * (1 + column - width);
  rates[at + 1] += (rate - upper) * (width - column);
  rates[at + WIDTH_COUNT] += upper * (1 + column - width);
  rates[at + WIDTH_COUNT + 1] += upper * (width - column);
}
