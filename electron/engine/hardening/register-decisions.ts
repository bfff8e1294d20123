/**
 * Lists the optimiser's options for each register: to leave it, to triplicate it behind voters, or to swap it for a
 * cell of the library that is upset less often. The model is our own. A triplicated register counts as never upset,
 * while its voters are rated like any other gates.
 */
import type { FlipFlopFit } from '../../api/analysis.ts';
import type { Change } from '../../api/changes.ts';
import { sum } from '../base/index.ts';
import type { DesignContext } from '../characterize/design-context.ts';
import { sequentialTablesOf } from '../characterize/sequential/register-cells.ts';
import { rawFit } from '../characterize/sequential/sequential-tables.ts';
import type { Design } from '../model/circuit/circuit.ts';
import type { SequentialCell } from '../model/library/cell.ts';
import { plainFlipFlop } from '../model/library/library.ts';
import { registerLaunch } from '../simulate/timing/path-ends.ts';
import type { AreaRule } from './area.ts';
import type { IsKept } from './free-parts.ts';
import type { RegisterDecision, RegisterOption } from './problem.ts';
import { behavesAlike } from './variants.ts';

const MAX_CANDIDATES = 5000;

/** The changes that triplicate the top-ranked registers. A register that drives one of the `clocks` is left alone. */
export function tripleCandidates(
  { registers, triplications }: Design,
  flipFlops: FlipFlopFit[],
  isKept: IsKept,
  clocks: Set<number>,
): Change[] {
  const voted = new Set(
    [...triplications].flatMap(([name, { replicas }]) => (replicas.length > 0 ? [name, ...replicas] : [])),
  );
  return flipFlops
    .filter(
      ({ name, cell, fit }, i) =>
        fit > 0 &&
        !voted.has(name) &&
        !isKept(name, cell) &&
        !registers[i].outputs.some((net) => clocks.has(net)),
    )
    .sort((a, b) => b.fit - a.fit)
    .slice(0, MAX_CANDIDATES)
    .map(({ name, cell }) => ({ kind: 'register', name, from: cell, to: cell, isTripled: true }));
}

/** The design has the `tripled` registers triplicated, and `flipFlops` has their rates from before that. */
export async function registerDecisions(
  context: DesignContext,
  { flipFlops, tripled }: { flipFlops: FlipFlopFit[]; tripled: string[] },
  rule: AreaRule,
): Promise<RegisterDecision[]> {
  const { design, library, settings, placement, parasitics, characterizer } = context;
  if (tripled.length === 0) return [];
  const rates = new Map(flipFlops.map(({ name, fit }) => [name, fit]));
  const registers = new Map(design.registers.map((register) => [register.name, register]));
  const pins = Map.groupBy(design.pinLoads, ({ instance }) => instance);
  const sequential = [...library.cells.values()].filter((cell) => cell.kind === 'sequential');
  const measure = async (
    cell: SequentialCell,
  ): Promise<{ cell: SequentialCell; raw: number; pinFf: Float32Array }> => {
    const tables = await sequentialTablesOf(context, cell);
    const [pinFf] = await characterizer.pinLoads([cell]);
    return { cell, pinFf, raw: tables ? sum([0, 1].map((bit) => rawFit(tables, bit, settings))) : Infinity };
  };
  const families = new Map<SequentialCell | undefined, Awaited<ReturnType<typeof measure>>[]>();
  for (const cell of new Set(tripled.map((name) => registers.get(name)?.cell))) {
    const own = cell ?? plainFlipFlop(library);
    const others = sequential.filter(
      (each) => cell && each !== cell && behavesAlike(cell, each, library) && rule.of(each.name) > 0,
    );
    families.set(cell, await Promise.all((own ? [own, ...others] : []).map(measure)));
  }
  const pinWireFf = (net: number): number =>
    Number.isFinite(parasitics?.wiresFf[net]) || Number.isFinite(placement?.lengthsUm[net])
      ? 0
      : settings.wireCapFf;
  return tripled.map((name): RegisterDecision => {
    const family = families.get(registers.get(name)?.cell) ?? [];
    const own = family[0];
    const { replicas = [], voterGates = [], votes = [] } = design.triplications.get(name) ?? {};
    const loads = pins.get(replicas[0]) ?? [];
    const alone = ({ cell, raw, pinFf }: typeof own): RegisterOption => ({
      cell: cell.name,
      isTripled: false,
      area: rule.of(cell.name),
      launch: registerLaunch(library, cell),
      fit: ((rates.get(name) ?? 0) * raw) / own.raw,
      loadsFf: loads.map(({ net, pin }) => pinFf[pin] - 3 * own.pinFf[pin] - 2 * pinWireFf(net)),
    });
    const plain = alone(own);
    return {
      name,
      voterGates,
      inputs: loads.map(({ net }) => net),
      outputs: votes.map(({ gate }) => design.circuit.sourceCount + gate),
      options: [
        plain,
        { ...plain, isTripled: true, area: 3 * plain.area, fit: 0, loadsFf: loads.map(() => 0) },
        ...family.filter(({ raw }) => raw < own.raw).map(alone),
      ],
    };
  });
}
