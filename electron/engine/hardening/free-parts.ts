/**
 * Decides which gates and endpoints hardening may change. It spares clock logic, special-purpose cells, and
 * whatever the user has asked to keep.
 */
import { InputError, matchesPattern, quoted } from '../base/index.ts';
import type { DesignContext } from '../characterize/design-context.ts';
import { SPECIAL_PURPOSE } from '../model/circuit/cell-matcher.ts';
import { type Design, fanInCone, gateCount } from '../model/circuit/circuit.ts';

export type IsKept = (name: string, cell?: string) => boolean;

/** A pattern fits the name of an instance, a cell or an output, or a module that the instance is in. */
export function keptBy(patterns: string[], design: Design): IsKept {
  const fits = (pattern: string, name: string, cell = ''): boolean =>
    matchesPattern(name, pattern) ||
    matchesPattern(name, `${pattern}/*`) ||
    matchesPattern(name, `${pattern}$*`) ||
    matchesPattern(cell, pattern);
  const parts = [
    ...design.instances,
    ...design.registers.map(({ name, cell }) => ({ name, cell: cell?.name })),
    ...design.endpoints.map(({ name }) => ({ name, cell: undefined })),
  ];
  for (const pattern of patterns)
    if (!parts.some(({ name, cell }) => fits(pattern, name, cell)))
      throw new InputError(
        `${quoted(design.name)} has no instance, cell, module or output ${quoted(pattern)}`,
        {
          key: ['keep'],
        },
      );
  return (name, cell) => patterns.some((pattern) => fits(pattern, name, cell));
}

/** The nets that lead to a clock pin. Such logic sets the skew, which no timer here sees. */
export function clockNets({ circuit, registers, clockGates }: Design): Set<number> {
  return fanInCone(
    circuit,
    [...registers, ...clockGates].flatMap(({ clock }) => clock ?? []),
  );
}

/** Marks the gates that are one whole cell, lead to an endpoint and are no part of a clock. */
export function freeGates({ design }: DesignContext, isKept: IsKept): Uint8Array {
  const { circuit } = design;
  const timed = fanInCone(circuit, circuit.endpointNet);
  const isFree = new Uint8Array(gateCount(circuit));
  const clocks = clockNets(design);
  for (const { name, cell = '', gates, bus } of design.instances) {
    const net = circuit.sourceCount + gates[0];
    const isWhole = gates.length === 1 && !bus && circuit.cells[circuit.gateCell[gates[0]]].name === cell;
    if (isWhole && timed.has(net) && !clocks.has(net) && !SPECIAL_PURPOSE.test(cell) && !isKept(name, cell))
      isFree[gates[0]] = 1;
  }
  return isFree;
}

/** The nets that a gate drives, and whose endpoints are all outputs or flip-flops that have no filter yet. */
export function filterableNets({ design }: DesignContext, isKept: IsKept): number[] {
  const { circuit, endpoints, outputCount } = design;
  const inputs = new Set(design.bitNames.slice(0, design.inputCount));
  const registers = new Map(design.registers.map((register) => [register.name, register]));
  const canFilter = (endpoint: number): boolean => {
    const { name, instance = '', filter } = endpoints[endpoint];
    const register = registers.get(instance);
    const isOpen = endpoint < outputCount ? !inputs.has(name) : register !== undefined;
    return isOpen && !filter && !isKept(name, register?.cell?.name);
  };
  return [...Map.groupBy(endpoints.keys(), (endpoint) => circuit.endpointNet[endpoint])]
    .filter(([net, own]) => net >= circuit.sourceCount && own.every(canFilter))
    .map(([net]) => net);
}
