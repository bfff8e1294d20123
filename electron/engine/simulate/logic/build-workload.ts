/** Puts together what the user says of a design's inputs and states. Stated chances come first, then SDC, then the dump. */
import type { WorkloadChoices, WorkloadSummary } from '../../../api/analysis.ts';
import { range } from '../../base/arrays.ts';
import { InputError, placed, quoted } from '../../base/input-error.ts';
import type { DesignFiles } from '../../formats/design-files.ts';
import { findDigits } from '../../formats/dumps/dump-names.ts';
import { readSaif } from '../../formats/dumps/saif.ts';
import type { Design } from '../../model/circuit/circuit.ts';
import type { Constraints } from '../../model/constraints.ts';
import { statedChances, type Vectors, type Workload } from '../../model/workload.ts';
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
  const chances = statedChances(design, constraints, choices.probabilities);
  const isOpen = (digit: number): boolean => Number.isNaN(chances[digit]);
  const stored = new Set(design.registers.map(({ digit }) => digit));
  const summary: WorkloadSummary = {
    source: 'independent',
    statedCount: chances.filter((chance) => chance >= 0).length,
    resets: [],
  };
  const warnings: string[] = [];
  const noteLacking = (file: string, has: (digit: number) => boolean): void => {
    const lacking = range(design.inputCount).filter((digit) => isOpen(digit) && !has(digit));
    if (lacking.length > 0)
      warnings.push(
        `${file}: it lacks ${lacking.length} of the inputs, such as ${quoted(design.digitNames[lacking[0]])}; they are 1 half of the time`,
      );
  };
  /** An open digit is pooled or has even chances. */
  const finished = (pool?: Vectors['pool'], isPooled: (digit: number) => boolean = () => false): Workload => {
    for (const digit of chances.keys()) if (isOpen(digit) && !isPooled(digit)) chances[digit] = 0.5;
    return {
      vectors: chances.every((chance) => chance === 0.5) ? undefined : { chances, pool },
      summary,
      warnings,
    };
  };

  if (vcd !== undefined) {
    const recording = recordedCycles(
      design,
      { text: files.read(vcd), file: vcd, scope, clockPorts: constraints.clockPorts },
      chances,
      seed,
    );
    Object.assign(summary, { source: 'vcd', scope: recording.scope, cycles: recording.pool.count });
    warnings.push(...recording.warnings);
    noteLacking(vcd, (digit) => recording.recorded.has(digit));
    return finished(recording.pool, (digit) => recording.recorded.has(digit) || stored.has(digit));
  }
  if (saif !== undefined) {
    const signals = readSaif(files.read(saif), saif, (reason, line) =>
      warnings.push(placed(reason, { file: saif, line })),
    );
    const found = findDigits(design, signals, saif, scope);
    for (const { digit, signal, inverted } of found.digits)
      if (isOpen(digit)) chances[digit] = inverted ? 1 - signal : signal;
    Object.assign(summary, { source: 'saif', scope: found.scope });
    noteLacking(saif, () => false);
  }
  if (choices.states === 'uniform' || ![...stored].some(isOpen)) return finished();
  const { pool, resets, cycles } = simulateFromReset(design, chances, seed);
  for (const { digit, level } of resets) chances[digit] = 1 - level;
  Object.assign(summary, {
    source: saif === undefined ? 'reset' : 'saif',
    cycles,
    resets: resets.map(({ digit, level }) => ({ name: design.digitNames[digit], level })),
  });
  return finished(pool, (digit) => stored.has(digit));
}
