/** These handlers describe one gate and what surrounds it. */
import type { Request, Result } from '../api/contract.ts';
import type { INSPECTION_CALLS } from '../api/inspection.ts';
import { coneOf } from '../engine/analyses/inspection/cone.ts';
import { likeliestStrikes } from '../engine/analyses/inspection/likeliest-strikes.ts';
import { searchNames } from '../engine/analyses/inspection/search.ts';
import { InputError, quoted } from '../engine/base/index.ts';
import { cellOf, type Design } from '../engine/model/circuit/circuit.ts';
import type { DesignInstance } from '../engine/model/circuit/instance-table.ts';
import { describeState } from '../engine/model/library/cell.ts';
import { DEFAULT_SEED } from './designs.ts';
import { simulatorFor } from './simulator-cache.ts';
import type { ActiveCall, Handlers } from './workspace.ts';

/** A gate may be named by one of the cells that it is built from. */
function instanceOf({ instances, gateNames, file }: Design, gate: string): DesignInstance {
  const named = instances.named(gate);
  if (named) return named;
  const part = gateNames.indexOf(gate);
  if (part < 0) throw new InputError(`there is no gate ${quoted(gate)}`, { file });
  return instances.get(instances.ownerOf(part));
}

export async function inspectGate(
  request: Request<'inspectGate'>,
  { workspace, job }: ActiveCall,
): Promise<Result<'inspectGate'>> {
  const context = await workspace.designs.context(request, job);
  const { design, settings } = context;
  const instance = instanceOf(design, request.gate);
  const { simulator, tables } = await simulatorFor(context);
  const likeliest = likeliestStrikes(simulator, tables, instance.gates, settings, {
    seed: request.seed ?? DEFAULT_SEED,
    vectors: context.workload().vectors,
  });
  const sites = likeliest.map(({ strike, vector, family: { site, criticalFc } }) => {
    const cell = cellOf(design.circuit, strike.gate);
    return {
      instance: design.gateNames[strike.gate],
      node: cell.nodes[site.node],
      state: describeState(cell, site.state),
      junction: site.junction,
      chargeFc: strike.chargeFc,
      vector,
      areaUm2: site.areaUm2,
      criticalFc,
    };
  });
  const parts = instance.gates.map((gate) => ({
    instance: design.gateNames[gate],
    cell: cellOf(design.circuit, gate).name,
  }));
  return { sites, parts, digitNames: design.bitNames };
}

export const INSPECTION_HANDLERS: Handlers<typeof INSPECTION_CALLS> = {
  inspectGate,

  async drawCone(request, { workspace, job }) {
    const { design } = await workspace.designs.contextWithDefaultWindow(request, job);
    return coneOf(design, instanceOf(design, request.gate).gates, request);
  },

  searchDesign: async (request, { workspace, job }) => ({
    matches: searchNames(
      (await workspace.designs.contextWithDefaultWindow(request, job)).design,
      request.text,
    ),
  }),
};
