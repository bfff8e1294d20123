/**
 * Characterizes the cells that are asked for, and no others. Each measurement is cached on its own as soon as it
 * ends, under a hash of all that it depends on, so an interrupted run resumes where it stopped.
 */
import {
  type CellRecord,
  InputError,
  type Job,
  quoted,
  reporting,
  sha256,
  sharedFloats,
  type Tables,
  type Task,
  versionOf,
} from '../base/index.ts';
import type { LogicCell, TransistorNetwork } from '../model/library/cell.ts';
import { type Library, referenceInverter } from '../model/library/library.ts';
import type { StrikePulse } from '../model/strike.ts';
import type { Conditions } from '../simulate/spice/deck.ts';
import type { CellTiming } from '../simulate/timing/delay-table.ts';
import type { CellModel } from '../simulate/transient/kernel.ts';
import { pulseOf } from '../simulate/transient/strike-current.ts';
import type { BenchInput } from './cell-bench.ts';
import { cellDelaysTask, simulatedTiming } from './cell-delays.ts';
import { cellModel, cellRestTask, orientedTransistors, pinLoadsTask } from './cell-model.ts';
import { deviceTableTask } from './device-table.ts';
import { type CellPulses, cellPulsesTask, type ShapedBench } from './pulses/cell-pulses.ts';
import type { PulseShapes } from './pulses/pulse-grid.ts';
import { pulseShapesTask } from './pulses/pulse-shapes.ts';
import type { SequentialInput, SequentialPins } from './sequential/sequential-bench.ts';
import { type SequentialTables, sequentialTask } from './sequential/sequential-tables.ts';

/**
 * Each measurement has a version under the name of its task, and both are part of its key in the cache. Raise a
 * version when its measurement changes. Pulses come from the solver, so they follow it and both of its inputs.
 */
const VERSIONS: Record<string, number> = {
  deviceTable: 1,
  cellRest: 1,
  pinLoads: 1,
  pulseShapes: 1,
  cellPulses: 1,
  cellDelays: 1,
  storage: 1,
};

const hashOf = (value: unknown): string => sha256(JSON.stringify(value));

let knownVersion: string | undefined;

export class Characterizer {
  private readonly job: Job;
  private readonly library: Library;
  private readonly conditions: Conditions;
  private readonly pulse: StrikePulse;
  private readonly simulator = (knownVersion ??= versionOf('eecircuit-engine'));
  private readonly known = new Map<string, Promise<Tables>>();
  /** Measurements that were not in the cache, since the last stage was reported. */
  private running: Promise<unknown>[] = [];

  constructor(job: Job, library: Library, settings: Conditions & StrikePulse) {
    this.job = job;
    this.library = library;
    this.conditions = { vdd: settings.vdd, temperatureC: settings.temperatureC };
    this.pulse = pulseOf(settings);
  }

  models(cells: LogicCell[]): Promise<CellModel[]> {
    const { conditions } = this;
    const models = cells.map(async (cell) => {
      const tables = this.deviceTables(cell);
      const rest = this.measure(cellRestTask, cell, cell, { cell, conditions });
      return cellModel(cell, ...(await Promise.all([Promise.all(tables), rest])), conditions.vdd);
    });
    return this.stage('Measuring transistors in ngspice', models);
  }

  /** The capacitance of each input of each flip-flop. */
  pinLoads(cells: (TransistorNetwork & { pinFf?: number[] })[]): Promise<Float32Array[]> {
    const { conditions } = this;
    const loads = cells.map(async (cell) =>
      cell.pinFf
        ? Float32Array.from(cell.pinFf)
        : (await this.measure(pinLoadsTask, cell, cell, { cell, conditions })).pinFf,
    );
    return this.stage('Measuring flip-flop pins in ngspice', loads);
  }

  async shapes(): Promise<PulseShapes> {
    const [bench] = await this.benches([referenceInverter(this.library)]);
    const shapes = this.measure(pulseShapesTask, bench.cell, this.pulseInputs(bench.cell), bench);
    return (await this.stage('Fitting pulse shapes', [shapes]))[0];
  }

  pulses(cells: LogicCell[]): Promise<CellPulses[]> {
    return this.onBenches(cellPulsesTask, 'Characterizing cells', cells);
  }

  async delays(cells: LogicCell[]): Promise<CellTiming[]> {
    const models = await this.models(cells);
    const measured = await this.onBenches(cellDelaysTask, 'Measuring delays', cells);
    return cells.map((cell, i) => simulatedTiming(cell, measured[i], models[i].pinFf));
  }

  /** What a bench needs of a cell that holds a bit. */
  async sequentialInput(cell: TransistorNetwork, pins: SequentialPins): Promise<SequentialInput> {
    return {
      cell,
      pins,
      tables: await this.stage('Measuring transistors in ngspice', this.deviceTables(cell)),
      ...this.conditions,
      ...this.pulse,
    };
  }

  async sequentialTables(cell: TransistorNetwork, pins: SequentialPins): Promise<SequentialTables> {
    const result = this.measure(
      sequentialTask,
      cell,
      [this.pulseInputs(cell), pins, this.pulse],
      await this.sequentialInput(cell, pins),
    );
    return (await this.stage('Characterizing flip-flops', [result]))[0];
  }

  /** Its `key` is that of the cell's last measurement, which is in the cache only once all the others have been. */
  recordOf(cell: TransistorNetwork, failure: string | null = null): CellRecord {
    return {
      library: this.library.name,
      cell: cell.name,
      ...this.conditions,
      tauPs: this.pulse.tauPs,
      cellHash: hashOf(cell),
      key: this.keyOf(cellPulsesTask, this.cellPulseInputs(cell)),
      failure,
    };
  }

  private deviceTables(cell: TransistorNetwork): Promise<Float32Array>[] {
    return orientedTransistors(cell).map(
      async ({ spec }) =>
        (await this.measure(deviceTableTask, cell, spec, { spec, conditions: this.conditions })).table,
    );
  }

  private keyOf({ name }: { name: string }, dependencies: unknown): string {
    return hashOf([name, VERSIONS[name], this.simulator, this.conditions, dependencies]);
  }

  private cellPulseInputs(cell: TransistorNetwork): unknown {
    return [
      this.pulseInputs(cell),
      [VERSIONS.pulseShapes, referenceInverter(this.library)],
      ...(this.pulse.strikeShape ? [this.pulse] : []),
    ];
  }

  private pulseInputs(cell: TransistorNetwork): unknown {
    return [cell, this.pulse.tauPs, VERSIONS.deviceTable, VERSIONS.cellRest];
  }

  private async onBenches<Output extends Tables>(
    task: Task<ShapedBench, Output>,
    stage: string,
    cells: LogicCell[],
  ): Promise<Output[]> {
    const shapes = await this.shapes();
    const results = (await this.benches(cells)).map((bench) =>
      this.measure(task, bench.cell, this.cellPulseInputs(bench.cell), {
        bench: { ...bench, ...this.pulse },
        shapes,
      }),
    );
    return this.stage(stage, results);
  }

  private async benches(cells: LogicCell[]): Promise<BenchInput[]> {
    const models = await this.models(cells);
    return cells.map((cell, i) => ({
      cell,
      model: models[i],
      vdd: this.conditions.vdd,
      tauPs: this.pulse.tauPs,
    }));
  }

  private async stage<T>(name: string, results: Promise<T>[]): Promise<T[]> {
    const running = this.running;
    this.running = [];
    return (await Promise.all([Promise.all(results), reporting(this.job, name, running)]))[0];
  }

  private measure<Input, Output extends Tables>(
    task: Task<Input, Output>,
    cell: TransistorNetwork,
    dependencies: unknown,
    input: NoInfer<Input>,
  ): Promise<Output> {
    const key = this.keyOf(task, dependencies);
    let result = this.known.get(key);
    if (!result) {
      const cached = this.job.cache.get(key);
      result = cached ? Promise.resolve(onSharedMemory(cached)) : this.compute(task, key, cell, input);
      if (!cached) this.running.push(result);
      this.known.set(key, result);
    }
    return result as Promise<Output>;
  }

  private async compute<Input>(
    task: Task<Input, Tables>,
    key: string,
    cell: TransistorNetwork,
    input: Input,
  ): Promise<Tables> {
    let tables: Tables;
    try {
      tables = await this.job.run(task, input);
    } catch (error) {
      if (!(error instanceof Error) || !/ngspice|did not converge/.test(error.message)) throw error;
      const what = `cell ${quoted(cell.name)} of library ${quoted(this.library.name)}`;
      throw new InputError(`${what} cannot be simulated at ${this.conditions.vdd} V: ${error.message}`);
    }
    this.job.cache.put(key, tables);
    if (task.name === cellPulsesTask.name && !this.pulse.strikeShape)
      this.job.cache.note(this.recordOf(cell));
    return onSharedMemory(tables);
  }
}

const onSharedMemory = (tables: Tables): Tables =>
  Object.fromEntries(Object.entries(tables).map(([name, values]) => [name, sharedFloats(values)]));
