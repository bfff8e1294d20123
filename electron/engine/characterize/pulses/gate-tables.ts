/**
 * Reads a cell's characterized pulses at the load of one gate: the pulses that strikes make there, and what each arc
 * does to a pulse that arrives. The tables are those of Rao et al. (2007), and are interpolated between two measured
 * loads. Beyond the heaviest load, delays and critical charges go on in a straight line, but pulses stay as they are.
 */
import type { Settings } from '../../../api/settings.ts';
import { mix, range } from '../../base/index.ts';
import type { Circuit } from '../../model/circuit/circuit.ts';
import { type Arc, arcsOf, sitesOf } from '../../model/library/cell.ts';
import { categoryStepOf, type CellPulses, LOAD_COUNT, PULSES_PER_ARC } from './cell-pulses.ts';
import { type Family, FamilyTable, pulsesAtLoad } from './families.ts';
import { CAPTURED, kindOf, PULSES_PER_KIND, valueOn } from './pulse-grid.ts';

export interface LoadedArc extends Arc {
  /** The values that the pin and the output rest at. */
  inputValue: number;
  outputValue: number;
  /** How many categories a pulse advances by. */
  categoryStep: number;
  delayPs: number;
  /** The arc's row of `transfers` at the lighter load begins here. The next row is the heavier load's, and counts by `fraction`. */
  firstTransfer: number;
  transfers: Float32Array;
  fraction: number;
}

/** A cell's tables at one load. */
export interface LoadedCell {
  families: FamilyTable;
  arcs: LoadedArc[];
}

/** A few of the pulses of one rest value, by their numbers within it, and the rate of each. */
export interface SparseRates {
  pulses: number[];
  rates: number[];
}

export interface GateTablesInput {
  circuit: Circuit;
  /** These are in the order of the circuit's cells. */
  pulses: CellPulses[];
  /** The load on each gate. */
  loadsFf: Float32Array;
  settings: Settings;
  /** Tables are kept for this many sites in all, at about 600 bytes each. */
  keptSites?: number;
}

/** Without a placement, most gates share a few loads. */
const KEPT_SITES = 1 << 15;

export class GateTables {
  private readonly input: GateTablesInput;
  private filledSites = 0;
  /** For each of the circuit's cells, the tables that are kept by load, and one that is filled anew for other loads. */
  private readonly cells: {
    arcs: Arc[];
    categoryStep: number;
    kept: Map<number, LoadedCell>;
    scratch: FamilyTable;
  }[];

  constructor(input: GateTablesInput) {
    this.input = input;
    this.cells = input.circuit.cells.map((cell) => ({
      arcs: arcsOf(cell),
      categoryStep: categoryStepOf(cell),
      kept: new Map(),
      scratch: new FamilyTable(
        sitesOf(cell).map((site) => ({
          ...site,
          outputValue: cell.truth[site.state],
          kind: kindOf(cell.truth[site.state], site.stagesToOutput),
        })),
      ),
    }));
  }

  /** The result's `families` hold only until the next call. */
  cellAt(cell: number, loadFf: number): LoadedCell {
    const { arcs, categoryStep, kept, scratch } = this.cells[cell];
    const known = kept.get(loadFf);
    if (known) return known;
    const { circuit, pulses, settings, keptSites = KEPT_SITES } = this.input;
    const { transfers, delaysPs } = pulses[cell];
    const atLoad = pulsesAtLoad(pulses[cell], loadFf);
    const isKept = (this.filledSites += scratch.sites.length) <= keptSites;
    const loaded = {
      families: (isKept ? new FamilyTable(scratch.sites) : scratch).fill(atLoad, settings, settings.chargeFc),
      arcs: arcs.map(({ state, pin }, i) => {
        const row = i * LOAD_COUNT + atLoad.load;
        return {
          state,
          pin,
          inputValue: (state >> pin) & 1,
          outputValue: circuit.cells[cell].truth[state],
          categoryStep,
          delayPs: Math.max(0, mix(delaysPs[row], delaysPs[row + 1], atLoad.unclampedFraction)),
          firstTransfer: 2 * row * PULSES_PER_ARC,
          transfers,
          fraction: atLoad.fraction,
        };
      }),
    };
    if (isKept) kept.set(loadFf, loaded);
    return loaded;
  }

  arcsAt(gate: number): LoadedArc[] {
    return this.cellAt(this.input.circuit.gateCell[gate], this.input.loadsFf[gate]).arcs;
  }

  /** `onlyFc` is one charge in place of the spectrum. */
  familiesAt(gate: number, onlyFc: number | undefined = this.input.settings.chargeFc): Family[] {
    const { circuit, pulses, loadsFf, settings } = this.input;
    const cell = circuit.gateCell[gate];
    const { sites, start, criticalFc, width, height, share, chargeFc } = this.cells[cell].scratch.fill(
      pulsesAtLoad(pulses[cell], loadsFf[gate]),
      settings,
      onlyFc,
    );
    return sites.map((site, i) => ({
      site,
      outputValue: site.outputValue,
      kind: site.kind,
      criticalFc: criticalFc[i],
      members: range(start[i + 1] - start[i])
        .map((member) => start[i] + member)
        .map((at) => ({ width: width[at], height: height[at], share: share[at], chargeFc: chargeFc[at] })),
    }));
  }
}

/**
 * Sends some pulses through an arc, and sums the rate of each times the captures of what comes out. `errors` are
 * those of the output. The native kernel moves all of a pin's pulses at once, which costs more where only a few matter.
 */
export function capturesThrough(
  arc: LoadedArc,
  { pulses, rates }: SparseRates,
  errors: Float32Array,
): number {
  const { transfers, fraction } = arc;
  let total = 0;
  for (let i = 0; i < pulses.length; i++) {
    const light = arc.firstTransfer + 2 * pulses[i];
    const heavy = light + 2 * PULSES_PER_ARC;
    const width = mix(transfers[light], transfers[heavy], fraction);
    if (width === 0) continue;
    const height = mix(transfers[light + 1], transfers[heavy + 1], fraction);
    const kind = kindOf(arc.outputValue, ((pulses[i] / PULSES_PER_KIND) | 0) + arc.categoryStep);
    total += rates[i] * valueOn(errors, CAPTURED, kind, width, height);
  }
  return total;
}
