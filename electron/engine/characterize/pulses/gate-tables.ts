/** A cell's characterized pulses, read at the load of one gate. */
import type { Settings } from '../../../api/settings.ts';
import { mix } from '../../base/arrays.ts';
import type { Circuit } from '../../model/circuit/circuit.ts';
import { type Arc, arcsOf, sitesOf } from '../../model/library/cell.ts';
import { type CellPulses, LOAD_COUNT, PULSES_PER_ARC, stagesOf } from './cell-pulses.ts';
import { familiesOf, type Family, FamilyTable, type Loaded, loadedWith } from './families.ts';
import { HEIGHTS, kindOf, PULSES_PER_KIND, WIDTH_COUNT } from './pulse-grid.ts';

export interface LoadedArc extends Arc {
  net: number;
  inputValue: number;
  outputValue: number;
  /** The categories that a pulse advances by. */
  stages: number;
  delayPs: number;
  /** Its row of `transfers` at the lighter load begins here. The next row is the heavier one's, and counts by `fraction`. */
  firstTransfer: number;
  transfers: Float32Array;
  fraction: number;
}

interface Input {
  circuit: Pick<Circuit, 'cells' | 'gateCell' | 'pinStart' | 'pinNet'>;
  pulses: CellPulses[];
  loadsFf: Float32Array;
  settings: Settings;
}

/** Without a placement, most gates share a few loads. Tables are kept for this many sites in all, in 16 MB. */
const KEPT_SITES = 1 << 15;
const HEIGHT_COUNT = HEIGHTS.length;

export class GateTables {
  private readonly input: Input;
  private filledSites = 0;
  /** For each of the circuit's cells. A site's `kind` is that of its pulses on the output. */
  private readonly cells: {
    sites: (Family['site'] & { kind: number })[];
    arcs: Arc[];
    stages: number;
    kept: Map<number, FamilyTable>;
    scratch: FamilyTable;
  }[];

  constructor(input: Input) {
    this.input = input;
    this.cells = input.circuit.cells.map((cell) => {
      const sites = sitesOf(cell).map((site) => ({
        ...site,
        kind: kindOf(cell.truth[site.state], site.stagesToOutput),
      }));
      return {
        sites,
        arcs: arcsOf(cell),
        stages: stagesOf(cell),
        kept: new Map(),
        scratch: new FamilyTable(sites),
      };
    });
  }

  sitesAt(gate: number): (Family['site'] & { kind: number })[] {
    return this.cells[this.input.circuit.gateCell[gate]].sites;
  }

  /** `onlyFc` is one charge in place of the spectrum. */
  familiesAt(gate: number, onlyFc: number | undefined = this.input.settings.chargeFc): Family[] {
    const { circuit, settings } = this.input;
    return familiesOf(
      circuit.cells[circuit.gateCell[gate]],
      this.sitesAt(gate),
      this.loadOf(gate),
      settings,
      onlyFc,
    );
  }

  /** It holds until the next call. */
  familyTableAt(gate: number): FamilyTable {
    const { circuit, loadsFf, settings } = this.input;
    const { sites, kept, scratch } = this.cells[circuit.gateCell[gate]];
    let table = kept.get(loadsFf[gate]);
    if (table) return table;
    if ((this.filledSites += sites.length) <= KEPT_SITES)
      kept.set(loadsFf[gate], (table = new FamilyTable(sites)));
    return (table ?? scratch).fill(this.loadOf(gate), settings, settings.chargeFc);
  }

  arcsAt(gate: number): LoadedArc[] {
    const { circuit } = this.input;
    const { truth } = circuit.cells[circuit.gateCell[gate]];
    const { arcs, stages } = this.cells[circuit.gateCell[gate]];
    const { pulses, load, fraction, beyond } = this.loadOf(gate);
    const { transfers, delaysPs } = pulses;
    return arcs.map(({ state, pin }, i) => {
      const row = i * LOAD_COUNT + load;
      return {
        state,
        pin,
        net: circuit.pinNet[circuit.pinStart[gate] + pin],
        inputValue: (state >> pin) & 1,
        outputValue: truth[state],
        stages,
        delayPs: Math.max(0, mix(delaysPs[row], delaysPs[row + 1], beyond)),
        firstTransfer: 2 * row * PULSES_PER_ARC,
        transfers,
        fraction,
      };
    });
  }

  private loadOf(gate: number): Loaded {
    return loadedWith(this.input.pulses[this.input.circuit.gateCell[gate]], this.input.loadsFf[gate]);
  }
}

/** A value between the four pulses around a place. */
export function valueOn(values: Float32Array, kind: number, width: number, height: number): number {
  const column = Math.min(width | 0, WIDTH_COUNT - 2);
  const row = Math.min(height | 0, HEIGHT_COUNT - 2);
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
  const row = Math.min(height | 0, HEIGHT_COUNT - 2);
  const at = kind * PULSES_PER_KIND + row * WIDTH_COUNT + column;
  const upper = rate * (height - row);
  rates[at] += (rate - upper) * (1 + column - width);
  rates[at + 1] += (rate - upper) * (width - column);
  rates[at + WIDTH_COUNT] += upper * (1 + column - width);
  rates[at + WIDTH_COUNT + 1] += upper * (width - column);
}
