/** Puts together what the user says of a design's inputs and states. Stated probabilities come first, then SDC, then the dump. */
import type { WorkloadChoices, WorkloadSummary } from '../../../api/analysis.ts';
import { InputError, placed, quoted, range } from '../../base/index.ts';
import type { DesignFiles } from '../../formats/design-files.ts';
import { findBits } from '../../formats/dumps/dump-names.ts';
import { readSaif } from '../../formats/dumps/saif.ts';
import type { Design } from '../../model/circuit/circuit.ts';
import type { Constraints } from '../../model/constraints.ts';
import { statedProbabilities, type Vectors, type Workload } from '../../model/workload.ts';
import { simulateFromReset } from './from-reset.ts';
import { recordedCycles } from './recorded-cycles.ts';

export function buildWorkload(
  design: Design,
  constraints: Constraints,
  choices: WorkloadChoices & { seed: number },
  files: DesignFiles,
): Workload {
  const { saif, vcd, scope, seed } = choices;
  if (saif !== undefined && vcd !== undefined)
    throw new InputError('give a VCD or a SAIF file, not both', { key: ['saif'] });
  const probabilities = statedProbabilities(design, constraints, choices.probabilities);
  const isOpen = (bit: number): boolean => Number.isNaN(probabilities[bit]);
  const stored = new Set(design.registers.map(({ bit }) => bit));
  const summary: WorkloadSummary = {
    source: 'independent',
    statedCount: probabilities.filter((probability) => probability >= 0).length,
    resets: [],
  };
  const warnings: string[] = [];
  const noteLacking = (file: string, has: (bit: number) => boolean): void => {
    const lacking = range(design.inputCount).filter((bit) => isOpen(bit) && !has(bit));
    if (lacking.length > 0)
      warnings.push(
        `${file}: it lacks ${lacking.length} of the inputs, such as ${quoted(design.bitNames[lacking[0]])}; they are 1 half of the time`,
      );
  };
  /** An open bit is pooled or has a probability of one half. */
  const finished = (pool?: Vectors['pool'], isPooled: (bit: number) => boolean = () => false): Workload => {
    for (const bit of probabilities.keys()) if (isOpen(bit) && !isPooled(bit)) probabilities[bit] = 0.5;
    return {
      vectors: probabilities.every((probability) => probability === 0.5)
        ? undefined
        : { probabilities, pool },
      summary,
      warnings,
    };
  };

  if (vcd !== undefined) {
    const recording = recordedCycles(
      design,
      { text: files.read(vcd), file: vcd, scope, clockPorts: constraints.clockPorts },
      probabilities,
      seed,
    );
    Object.assign(summary, { source: 'vcd', scope: recording.scope, cycles: recording.pool.count });
    warnings.push(...recording.warnings);
    noteLacking(vcd, (bit) => recording.recorded.has(bit));
    return finished(recording.pool, (bit) => recording.recorded.has(bit) || stored.has(bit));
  }
  if (saif !== undefined) {
    const signals = readSaif(files.read(saif), saif, (reason, line) =>
      warnings.push(placed(reason, { file: saif, line })),
    );
    const found = findBits(design, signals, saif, scope);
    for (const { bit, signal, inverted } of found.bits)
      if (isOpen(bit)) probabilities[bit] = inverted ? 1 - signal : signal;
    Object.assign(summary, { source: 'saif', scope: found.scope });
    noteLacking(saif, () => false);
  }
  if (choices.states === 'uniform' || ![...stored].some(isOpen)) return finished();
  const { pool, resets, cycles } = simulateFromReset(design, probabilities, seed);
  for (const { bit, level } of resets) probabilities[bit] = 1 - level;
  Object.assign(summary, {
    source: saif === undefined ? 'reset' : 'saif',
    cycles,
    resets: resets.map(({ bit, level }) => ({ name: design.bitNames[bit], level })),
  });
  return finished(pool, (bit) => stored.has(bit));
}
