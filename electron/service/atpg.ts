/** These handlers find tests for the behavioural faults of RTL, trace them, and export the faulty sources. */
import type { DesignRequest } from '../api/analysis.ts';
import { type ATPG_CALLS, DEFAULT_ATPG, FAULT_KINDS, type InputPort } from '../api/atpg.ts';
import { type Fault, FaultSchema } from '../engine/analyses/testability/atpg/faults.ts';
import { frameOf } from '../engine/analyses/testability/atpg/frame.ts';
import { generateTests } from '../engine/analyses/testability/atpg/generate.ts';
import { inputPorts } from '../engine/analyses/testability/atpg/input-roles.ts';
import { type MarkedDesign, RtlMachine } from '../engine/analyses/testability/atpg/rtl-machine.ts';
import { responseOf } from '../engine/analyses/testability/atpg/simulation.ts';
import { testbenchOf } from '../engine/analyses/testability/atpg/testbench.ts';
import { traceTestTask } from '../engine/analyses/testability/atpg/trace.ts';
import { InputError, placed, quoted, sum } from '../engine/base/index.ts';
import { edited } from '../engine/formats/rtl/rewriting.ts';
import { fileNameOf } from '../store/exchange.ts';
import { DEFAULT_SEED } from './designs.ts';
import { elaborated, placeOf, type RtlDesign, rtlDesign } from './rtl-design.ts';
import type { ActiveCall, Handlers } from './workspace.ts';

interface FaultyDesign {
  rtl: RtlDesign;
  design: MarkedDesign;
  good: RtlMachine;
  ports: InputPort[];
  /** A fault's id is its place here, from 1. */
  faults: Fault[];
}

export const ATPG_HANDLERS: Handlers<typeof ATPG_CALLS> = {
  async atpg(request, call) {
    const {
      kinds = FAULT_KINDS,
      frames = DEFAULT_ATPG.frames,
      timeoutS = DEFAULT_ATPG.timeoutS,
      seed = DEFAULT_SEED,
    } = request;
    const startMs = performance.now();
    const { rtl, design, good, ports, faults } = await faultyDesign(request, call);
    const chosen = faults
      .map((fault, place) => ({ ...fault, id: place + 1 }))
      .filter(({ kind }) => kinds.includes(kind));
    const injections = chosen.map(({ injection }) => injection);
    const { tests, outcomes, statistics } = await generateTests(call.job, {
      design,
      ports,
      injections,
      frames,
      timeoutS,
      seed,
    });
    const frame = frameOf(good, ports);
    const { name, outputs } = design.netlist;
    const found = {
      name,
      inputs: ports,
      outputs: outputs.map((port) => ({ name: port.name, width: port.bits.length })),
      faults: chosen.map(({ id, kind, span, effect }, place) => ({
        id,
        kind,
        ...placeOf(rtl, span),
        effect,
        ...outcomes[place],
      })),
      tests: tests.map((inputs) => ({ inputs, outputs: responseOf(frame, inputs) })),
    };
    const untested =
      'no fault has a test; tests start from an unknown state, so the inputs must be able to reset the design';
    return {
      ...found,
      frames,
      statistics,
      seconds: (performance.now() - startMs) / 1000,
      testbench: { fileName: fileNameOf(`${name}_tb`, 'v'), text: testbenchOf(found) },
      warnings: tests.length === 0 && chosen.length > 0 ? [placed(untested, { file: request.netlist })] : [],
    };
  },

  async exportMutants(request, call) {
    const { rtl, design, faults } = await faultyDesign(request, call);
    return {
      mutants: request.faults.map((id) => ({
        fileName: fileNameOf(`fault_${id}_${design.netlist.name}`, 'v'),
        text: edited(rtl.text, [faultOf(faults, id).edit]),
      })),
    };
  },

  async traceTest(request, call) {
    const { design, ports, faults } = await faultyDesign(request, call);
    const bitCount = sum(ports.map(({ width }) => width));
    if (request.inputs.some(({ length }) => length !== bitCount))
      throw new InputError(`each frame needs ${bitCount} bits`, { key: ['inputs'] });
    return call.job.run(traceTestTask, {
      design,
      ports,
      injection: faultOf(faults, request.fault).injection,
      test: request.inputs,
    });
  },
};

function faultOf(faults: Fault[], id: number): Fault {
  if (id < 1 || id > faults.length) throw new InputError(`there is no fault ${id}`, { key: ['fault'] });
  return faults[id - 1];
}

async function faultyDesign(request: DesignRequest, call: ActiveCall): Promise<FaultyDesign> {
  const rtl = rtlDesign(request, call);
  for (const site of rtl.sites)
    if (site.kind === 'process' && site.unlisted !== undefined)
      throw new InputError(
        `the process reads ${quoted(site.unlisted)}, which its event list lacks; write @*`,
        rtl.locate(site.span.line),
      );
  const schema = new FaultSchema(rtl.text, rtl.sites);
  const { netlist, marks, bidirectional } = await elaborated(rtl, schema.marked, true, call);
  if (bidirectional)
    throw new InputError(
      `tests cannot drive the inout port ${quoted(bidirectional.name)}`,
      rtl.locate(bidirectional.line),
    );
  if (netlist.outputs.length === 0)
    throw new InputError(`${quoted(netlist.name)} has no output at which a fault could show`, rtl.locate(0));
  const design = { netlist, roles: schema.roles };
  const good = new RtlMachine(design);
  if (good.loopBit !== undefined)
    throw new InputError('there is a combinational loop', rtl.locate(netlist.lines[good.loopBit]));
  return { rtl, design, good, ports: inputPorts(good, netlist.inputs), faults: schema.faultsIn(marks) };
}
