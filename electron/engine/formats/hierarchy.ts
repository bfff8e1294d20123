/** Checks a hierarchy before it is flattened, since a few lines can describe more than any memory holds. */
import { InputError, LIMITS, type Locate, pastLimit, quoted } from '../base/index.ts';

export interface Contents<Unit> {
  instances: number;
  netBits: number;
  uses: { unit: Unit; count: number; line: number }[];
}

type Size = Record<'instances' | 'netBits' | 'depth', number>;

/** Returns how many instances the flattened `top` has. */
export function checkHierarchy<Unit extends { name: string; line: number }>(
  top: Unit,
  noun: string,
  contentsOf: (unit: Unit) => Contents<Unit>,
  locate: Locate,
): number {
  /** Undefined while a unit is open. */
  const sizes = new Map<Unit, Size | undefined>();
  const sizeOf = (unit: Unit, line: number, level: number): Size => {
    const fail = (reason: string): InputError => new InputError(reason, locate(line));
    const known = sizes.get(unit);
    if (level + (known?.depth ?? 0) > LIMITS.hierarchyDepth)
      throw fail(pastLimit(`${noun}s nest`, LIMITS.hierarchyDepth, 'levels'));
    if (known) return known;
    if (sizes.has(unit)) throw fail(`${noun} ${quoted(unit.name)} contains itself`);
    sizes.set(unit, undefined);
    const { instances, netBits, uses } = contentsOf(unit);
    const size = { instances, netBits, depth: 0 };
    for (const use of uses) {
      const inner = sizeOf(use.unit, use.line, level + 1);
      size.instances += use.count * inner.instances;
      size.netBits += use.count * inner.netBits;
      size.depth = Math.max(size.depth, inner.depth + 1);
    }
    const what = `flattened, ${noun} ${quoted(unit.name)} has`;
    if (size.instances > LIMITS.instances) throw fail(pastLimit(what, LIMITS.instances, 'instances'));
    if (size.netBits > LIMITS.netBits) throw fail(pastLimit(what, LIMITS.netBits, 'nets'));
    sizes.set(unit, size);
    return size;
  };
  return sizeOf(top, top.line, 0).instances;
}
