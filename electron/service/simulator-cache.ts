/**
 * This module keeps a design's simulator between calls. A strike takes under a millisecond, so it runs on
 * the service's own thread.
 */
import type { DesignContext } from '../engine/characterize/design-context.ts';
import { GateTables } from '../engine/characterize/pulses/gate-tables.ts';
import { gateLoadsFf, transientModel } from '../engine/characterize/transient-model.ts';
import type { Design } from '../engine/model/circuit/circuit.ts';
import { eventReader } from '../engine/model/circuit/named-events.ts';
import { StrikeSimulator } from '../engine/simulate/transient/strike-simulator.ts';

interface CachedSimulator {
  settingsKey: string;
  simulator: StrikeSimulator;
  tables: GateTables;
  fixedFf: Float32Array;
  shapes: Float32Array;
  readEvent: ReturnType<typeof eventReader>;
}

const simulators = new WeakMap<Design, CachedSimulator>();

export async function simulatorFor(context: DesignContext): Promise<CachedSimulator> {
  const { design, settings, characterizer } = context;
  const settingsKey = JSON.stringify(settings);
  const known = simulators.get(design);
  if (known?.settingsKey === settingsKey) return known;
  const model = await transientModel(context);
  const pulses = await characterizer.pulses(design.circuit.cells);
  const built = {
    settingsKey,
    simulator: new StrikeSimulator(model),
    tables: new GateTables({ circuit: design.circuit, pulses, loadsFf: gateLoadsFf(model), settings }),
    fixedFf: model.fixedFf,
    shapes: (await characterizer.shapes()).shapes,
    readEvent: eventReader(design),
  };
  simulators.set(design, built);
  return built;
}
