/** This handler simulates one strike on a design, without its changes and with them. */
import type { Request, Result } from '../api/contract.ts';
import type { Curve } from '../api/inspection.ts';
import type { DesignContext } from '../engine/characterize/design-context.ts';
import { captureProbability } from '../engine/model/capture.ts';
import { cellOf } from '../engine/model/circuit/circuit.ts';
import { wrongAtEndpoints } from '../engine/simulate/transient/strike-simulator.ts';
import { curveUntil, lastMovePs, type Waveform, waveformsOf } from '../engine/simulate/transient/waveform.ts';
import { inspectGate } from './inspection.ts';
import { simulatorFor } from './simulator-cache.ts';
import { WAVEFORM_HANDLERS } from './waveforms.ts';
import type { ActiveCall } from './workspace.ts';

export async function strikeBeforeAndAfter(
  request: Request<'strikeBeforeAndAfter'>,
  call: ActiveCall,
): Promise<Result<'strikeBeforeAndAfter'>> {
  const { workspace, job } = call;
  const unchanged = { ...request, changes: undefined };
  const { sites, digitNames: bitNames } = await inspectGate(unchanged, call);
  const { design } = await workspace.designs.contextWithDefaultWindow(request, job);
  // A cell of another size may name its inner nodes otherwise.
  const site = sites.find(({ instance, node }) => {
    const gate = design.gateNames.indexOf(instance);
    return gate >= 0 && cellOf(design.circuit, gate).nodes.includes(node);
  });
  if (!site) return {};
  const { instance, node, junction, chargeFc, vector } = site;
  const strike = { instance, node, junction, chargeFc };
  const levels = new Map(bitNames.map((name, bit) => [name, vector[bit]]));
  const { path, endPs } = await WAVEFORM_HANDLERS.waveforms(
    { ...unchanged, event: { vector, strikes: [strike] } },
    call,
  );
  const contexts = [
    await workspace.designs.context(unchanged, job),
    await workspace.designs.context(request, job),
  ];
  const { circuit, gateNames, netNames } = contexts[0].design;
  const nets = [...new Set([path[0], path[path.length - 1]])].filter((net) =>
    design.gateNames.includes(gateNames[net - circuit.sourceCount]),
  );
  const traced = async (context: DesignContext): Promise<{ capture: number; volts: Waveform[] }> => {
    const own = context.design;
    const { simulator, readEvent } = await simulatorFor(context);
    const named = {
      vector: own.bitNames.map((name) => levels.get(name) ?? '0').join(''),
      strikes: [strike],
    };
    const probes = nets.map((net) => ({
      net: own.circuit.sourceCount + own.gateNames.indexOf(gateNames[net - circuit.sourceCount]),
      node: 0,
    }));
    simulator.block.simulateVectors([named.vector]);
    const outcome = simulator.run({
      lane: 0,
      strikes: readEvent(named, []).strikes,
      probes,
      awakeUntilPs: endPs,
    });
    const wrongPs = [...wrongAtEndpoints(outcome, own.circuit).values()].flat();
    return { capture: captureProbability(wrongPs, context.settings), volts: waveformsOf(outcome, probes) };
  };
  const before = await traced(contexts[0]);
  const after = await traced(contexts[1]);
  const untilPs = Math.max(
    endPs,
    ...after.volts.map((each) => 1.1 * lastMovePs(each, contexts[1].settings.vdd)),
  );
  const shown = (waveform: Waveform): Curve => {
    const { timesPs, values } = curveUntil(waveform, untilPs);
    const count = 1 + timesPs.findIndex((timePs) => timePs >= untilPs);
    return { timesPs: timesPs.slice(0, count).with(-1, untilPs), values: values.slice(0, count) };
  };
  return {
    pair: {
      strike,
      vector,
      capture: { before: before.capture, after: after.capture },
      nets: nets.map((net, i) => ({
        name: netNames[net],
        before: shown(before.volts[i]),
        after: shown(after.volts[i]),
      })),
    },
  };
}
