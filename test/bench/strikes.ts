/** Strikes on c432 beside the same in Debian's ngspice, on one thread. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { captureProbability } from '../../electron/engine/model/capture.ts';
import { eventReader } from '../../electron/engine/model/circuit/named-events.ts';
import { StrikeDeck } from '../../electron/engine/simulate/spice/strike-deck.ts';
import { StrikeSimulator } from '../../electron/engine/simulate/transient/strike-simulator.ts';
import { withContext } from '../support/design-context.ts';
import { SHARED } from '../support/needs.ts';
import { inDebianNgspice } from '../support/ngspice.ts';

const EVERY_NTH_EVENT = 10;
const OUR_REPEATS = 20;

export async function benchStrikes() {
  const reference = JSON.parse(readFileSync(join(SHARED, 'reference', 'c432.json'), 'utf8'));
  const request = {
    netlist: join(SHARED, 'reference', 'c432.v'),
    library: 'nangate45',
    settings: reference.settings,
  };
  await withContext(request, async ({ design: { circuit }, design, model, settings }) => {
    const named = reference.events.filter((_, i) => i % EVERY_NTH_EVENT === 0);
    const events = named.map((event) => eventReader(design)(event, []));
    const captureOf = (wrong) =>
      captureProbability(
        [...circuit.endpointNet].flatMap((net) => wrong.get(net) ?? []),
        settings,
      );
    const simulator = new StrikeSimulator(model);
    const ours = simulator.runEvents(events).map(captureOf);
    const startMs = performance.now();
    for (let repeat = 0; repeat < OUR_REPEATS; repeat++) simulator.runEvents(events).map(captureOf);
    const oursMs = (performance.now() - startMs) / OUR_REPEATS;

    const clock = { ms: 0 };
    let worstPs = 0;
    for (const [i, event] of events.entries()) {
      const deck = new StrikeDeck({
        circuit,
        fixedFf: model.fixedFf,
        conditions: settings,
        event,
        probes: [],
        wholeCircuit: true,
      });
      const { wrong } = await deck.run(async (lines) => inDebianNgspice(lines, clock));
      worstPs = Math.max(worstPs, Math.abs(captureOf(wrong) - ours[i]) * settings.clockPs);
    }
    const each = (ms) => `${(ms / events.length).toPrecision(3)} ms`;
    console.log(
      `Strike on c432, ${events.length} events, one thread: ${each(oursMs)}; ngspice ${each(clock.ms)}`,
    );
    console.log(
      `  ${Math.round(clock.ms / oursMs).toLocaleString('en')} times faster (target 10,000); capture windows differ by at most ${worstPs.toFixed(1)} ps`,
    );
  });
}
