/** A design's simulator, kept between calls. A strike takes under a millisecond, so it runs on the service's own thread. */
import type { Design } from '../engine/circuit/circuit.ts';
import { GateTables } from '../engine/ser/gate-tables.ts';
import { eventReader } from '../engine/transient/named-events.ts';
import { StrikeSimulator } from '../engine/transient/strike-simulator.ts';
import { gateLoadsFf, type Subject, transientModel } from '../engine/transient/transient-model.ts';

export interface Bench {
  settingsKey: string;
  simulator: StrikeSimulator;
  tables: GateTables;
  fixedFf: Float32Array;
  shapes: Float32Array;
  readEvent: ReturnType<typeof eventReader>;
}

const benches = new WeakMap<Design, Bench>();

export async function benchFor(subject: Subject): Promise<Bench> {
  const { design, settings, characterizer } = subject;
  const settingsKey = JSON.stringify(settings);
  const known = benches.get(design);
  if (known?.settingsKey === settingsKey) return known;
  const model = await transientModel(subject);
  const pulses = await characterizer.pulses(design.circuit.cells);
  const bench = {
    settingsKey,
    simulator: new StrikeSimulator(model),
    tables: new GateTables({ circuit: design.circuit, pulses, loadsFf: gateLoadsFf(model), settings }),
    fixedFf: model.fixedFf,
    shapes: (await characterizer.shapes()).shapes,
    readEvent: eventReader(design),
  };
  benches.set(design, bench);
  return bench;
}
