/** These handlers count the parts of a netlist and write it as Verilog. */
import type { NETLIST_CALLS } from '../api/netlist.ts';
import { clockPinIn, writeVerilog } from '../engine/formats/verilog/writer.ts';
import { leftOutOf } from '../engine/model/circuit/left-out.ts';
import { resolveSettings } from '../engine/model/settings.ts';
import { buildWorkload } from '../engine/simulate/logic/build-workload.ts';
import { fileNameOf } from '../store/exchange.ts';
import { DEFAULT_SEED } from './designs.ts';
import type { Handlers } from './workspace.ts';

export const NETLIST_HANDLERS: Handlers<typeof NETLIST_CALLS> = {
  async info(request, { workspace, job }) {
    const summary = await workspace.designs.summary(request, job);
    if (!('loaded' in summary)) return { ...summary.counts, settings: {}, warnings: summary.warnings };
    const { design, library, constraints, warnings } = summary.loaded;
    const { clockPs } = constraints;
    resolveSettings(library, request.settings, { clockPs, file: request.sdc });
    // A dump is checked too. With none, uniform states spare the simulation.
    const workload = buildWorkload(
      design,
      constraints,
      { ...request, states: 'uniform', seed: DEFAULT_SEED },
      summary.files,
    );
    return {
      ...summary.counts,
      leftOut: leftOutOf(design, library),
      settings: { clockPs },
      warnings: [...warnings, ...workload.warnings],
    };
  },

  async exportVerilog(request, { workspace, job }) {
    const { netlist, library, written } = await workspace.designs.read(request, job);
    return {
      fileName: fileNameOf(`${netlist.name}-netlist`, 'v'),
      text: written ?? writeVerilog(netlist, clockPinIn(library)),
      warnings: netlist.warnings,
    };
  },
};
