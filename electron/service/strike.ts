/** This handler simulates given strikes, on the cell tables or in ngspice. */
import type { STRIKE_CALLS } from '../api/strike.ts';
import { LANES, range, reporting } from '../engine/base/index.ts';
import type { DesignContext } from '../engine/characterize/design-context.ts';
import { fixedLoadsFf, transientModel } from '../engine/characterize/transient-model.ts';
import { captureProbability } from '../engine/model/capture.ts';
import { eventReader } from '../engine/model/circuit/named-events.ts';
import type { StrikeEvent } from '../engine/model/strike.ts';
import { strikeInNgspiceTask } from '../engine/simulate/spice/strike-deck.ts';
import { wrongEndpoints } from '../engine/simulate/transient/pulse-path.ts';
import { strikeOnTablesTask, type WrongNets } from '../engine/simulate/transient/strike-simulator.ts';
import type { PoolJob } from './pool-job.ts';
import type { Handlers } from './workspace.ts';

async function onTables(context: DesignContext, events: StrikeEvent[], job: PoolJob): Promise<WrongNets[]> {
  const model = await transientModel(context);
  const blocks = range(Math.ceil(events.length / LANES)).map((block) =>
    job.run(strikeOnTablesTask, { model, events: events.slice(block * LANES, (block + 1) * LANES) }),
  );
  return (await reporting(job, 'Simulating strikes', blocks)).flat();
}

async function inNgspice(context: DesignContext, events: StrikeEvent[], job: PoolJob): Promise<WrongNets[]> {
  const common = {
    circuit: context.design.circuit,
    fixedFf: await fixedLoadsFf(context),
    conditions: context.settings,
  };
  const runs = events.map((event) => job.run(strikeInNgspiceTask, { ...common, event, probes: [] }));
  return (await reporting(job, 'Simulating strikes in ngspice', runs)).map(({ wrong }) => wrong);
}

export const STRIKE_HANDLERS: Handlers<typeof STRIKE_CALLS> = {
  async strike(request, { workspace, job }) {
    const context = await workspace.designs.context(request, job);
    const { design, settings } = context;
    const readEvent = eventReader(design);
    const events = request.events.map((event, i) => readEvent(event, ['events', i]));
    const outcomes = await (request.engine === 'ngspice' ? inNgspice : onTables)(context, events, job);
    const results = outcomes.map((wrong) => {
      const endpoints = wrongEndpoints(design, wrong);
      const capture = captureProbability(
        endpoints.flatMap(({ wrongPs }) => wrongPs),
        settings,
      );
      return { wrongPs: Object.fromEntries(endpoints.map(({ name, wrongPs }) => [name, wrongPs])), capture };
    });
    return { events: results, warnings: context.warnings };
  },
};
