/**
 * Reads a Liberty library: the cells' areas, pins, functions, state groups, setup and hold times, and delay tables
 * of the non-linear delay model. The tables of logic cells only keep hardening in check, since reported delays are
 * simulated. Power, noise and current-source models are not read.
 */
import { InputError, placed, quoted, sum } from '../../base/index.ts';
import type { LibertyCell, LibertyData } from '../../model/library/liberty-data.ts';
import { parseFunction } from '../../model/library/liberty-function.ts';
import { inUnits } from '../units.ts';
import { type DelayTable, mergedDelays, type StatedArc } from './delays.ts';
import { type LibertyGroup, parseLiberty } from './syntax.ts';

export function readLiberty(text: string, file: string, warnings: string[]): LibertyData {
  const libraries = parseLiberty(text, file).filter(({ type }) => type === 'library');
  if (libraries.length === 0)
    throw new InputError('this is not Liberty: it has no library group', { file, line: 1 });
  const readers = libraries.map((library) => new LibraryReader(library, file));
  const cells = new Map<string, LibertyCell>();
  for (const [i, library] of libraries.entries()) {
    for (const group of inside(library, 'cell')) {
      const cell = readers[i].cellOf(group);
      if (cells.has(cell.name))
        warnings.push(
          placed(`cell ${quoted(cell.name)} is defined again; this one counts`, { file, line: group.line }),
        );
      cells.set(cell.name, cell);
    }
  }
  const [{ timeUnitPs, capacitanceUnitFf, nominalVdd }] = readers;
  return { timeUnitPs, capacitanceUnitFf, nominalVdd, cells: [...cells.values()] };
}

const inside = ({ groups }: LibertyGroup, ...types: string[]): LibertyGroup[] =>
  groups.filter(({ type }) => types.includes(type));
const textOf = ({ attributes }: LibertyGroup, name: string): string | undefined =>
  attributes.get(name)?.join(' ');

class LibraryReader {
  readonly timeUnitPs: number;
  readonly capacitanceUnitFf: number;
  readonly nominalVdd?: number;
  private readonly templates: Map<string, LibertyGroup>;
  private readonly file: string;

  constructor(library: LibertyGroup, file: string) {
    this.templates = new Map(inside(library, 'lu_table_template').map((each) => [each.names[0], each]));
    this.file = file;
    const place = { file, line: library.line };
    this.timeUnitPs = inUnits(textOf(library, 'time_unit') ?? '1ns', 'ps', place);
    this.capacitanceUnitFf = inUnits(textOf(library, 'capacitive_load_unit') ?? '1pf', 'fF', place);
    this.nominalVdd = this.numbersOf(library, 'nom_voltage').at(0);
  }

  cellOf(cell: LibertyGroup): LibertyCell {
    if (cell.names.length === 0) throw this.error('syntax error: a cell needs a name', cell);
    const pins = inside(cell, 'pin', 'bus', 'bundle').filter(
      (pin) => textOf(pin, 'direction') !== 'internal',
    );
    const timings = pins.flatMap((pin) => inside(pin, 'timing'));
    const tablesOf = (type: RegExp, ...names: string[]): LibertyGroup[] =>
      timings
        .filter((each) => type.test(textOf(each, 'timing_type') ?? ''))
        .flatMap((each) => inside(each, ...names));
    const constraintPs = (type: RegExp): number | undefined => {
      const firsts = tablesOf(type, 'rise_constraint', 'fall_constraint').flatMap((table) =>
        this.numbersOf(table, 'values').slice(0, 1),
      );
      return firsts.length > 0 ? (this.timeUnitPs * sum(firsts)) / firsts.length : undefined;
    };
    const launches = tablesOf(/_edge$/, 'cell_rise', 'cell_fall').flatMap(
      (table) => this.byLoad(table) ?? [],
    );
    return {
      name: cell.names[0],
      areaUm2: this.numbersOf(cell, 'area').at(0),
      pins: pins.flatMap((pin) => pin.names.map((name) => this.pinOf(pin, name))),
      storage: this.stateOf(cell),
      setupPs: constraintPs(/^setup_/),
      holdPs: constraintPs(/^hold_/),
      clockToOutput: launches.sort((a, b) => b.delaysPs[0] - a.delaysPs[0]).at(0),
      delays: this.delaysOf(pins),
    };
  }

  /** Only a logic cell with one output has delays. */
  private delaysOf(pins: LibertyGroup[]): LibertyCell['delays'] {
    const outputs = pins.filter((pin) => textOf(pin, 'direction') !== 'input');
    const timings = outputs.flatMap((pin) => inside(pin, 'timing'));
    if (outputs.length !== 1 || timings.some((each) => !/^comb/.test(textOf(each, 'timing_type') ?? 'comb')))
      return undefined;
    const arcs = timings.flatMap((timing) =>
      ['fall', 'rise'].flatMap((edge, to): StatedArc[] => {
        const [delay, slew] = [`cell_${edge}`, `${edge}_transition`].map((type) =>
          inside(timing, type)
            .map((table) => this.tableOf(table))
            .at(0),
        );
        const sense = textOf(timing, 'timing_sense');
        const froms = sense === 'positive_unate' ? [to] : sense === 'negative_unate' ? [1 - to] : [0, 1];
        return (textOf(timing, 'related_pin')?.match(/\S+/g) ?? []).flatMap((pin) =>
          delay && slew ? froms.map((from) => ({ pin, from, to, delay, slew })) : [],
        );
      }),
    );
    return mergedDelays(arcs);
  }

  private tableOf(table: LibertyGroup): DelayTable | undefined {
    const loads = this.axisOf(table, 'capacitance');
    const slews = this.axisOf(table, 'transition');
    const values = this.numbersOf(table, 'values');
    if (!loads || !slews || values.length !== loads.points.length * slews.points.length) return undefined;
    const [byLoad, bySlew] = loads.isFirst ? [slews.points.length, 1] : [1, loads.points.length];
    return {
      loadsFf: loads.points.map((load) => load * this.capacitanceUnitFf),
      slewsPs: slews.points.map((slew) => slew * this.timeUnitPs),
      valuePs: (load, slew) => values[load * byLoad + slew * bySlew] * this.timeUnitPs,
    };
  }

  /** Returns the axis whose variable ends in `quantity`, if it has two points or more. */
  private axisOf(table: LibertyGroup, quantity: string): { isFirst: boolean; points: number[] } | undefined {
    const template = this.templates.get(table.names[0]);
    const axis = [1, 2].find((i) => template && textOf(template, `variable_${i}`)?.endsWith(quantity));
    if (!template || !axis) return undefined;
    const points = this.numbersOf(table.attributes.has(`index_${axis}`) ? table : template, `index_${axis}`);
    return points.length < 2 ? undefined : { isFirst: axis === 1, points };
  }

  private pinOf(pin: LibertyGroup, name: string): LibertyCell['pins'][number] {
    const direction =
      textOf(pin, 'direction') ?? inside(pin, 'pin').map((bit) => textOf(bit, 'direction'))[0];
    return {
      name,
      isInput: direction === 'input',
      isClock: ['clock', 'clock_gate_clock_pin'].some((key) => textOf(pin, key) === 'true'),
      capacitanceFf: this.capacitanceUnitFf * Math.max(0, this.numbersOf(pin, 'capacitance').at(0) ?? 0),
      function: pin.type === 'pin' ? this.expressionOf(pin, 'function') : undefined,
      threeState: pin.type === 'pin' ? this.expressionOf(pin, 'three_state') : undefined,
    };
  }

  /** In a retention cell the latch only shadows the flip-flop. */
  private stateOf(cell: LibertyGroup): LibertyCell['storage'] {
    if (cell.attributes.has('clock_gating_integrated_cell')) return { kind: 'clockGate', variables: [] };
    const group = inside(cell, 'ff').at(0) ?? inside(cell, 'latch').at(0);
    if (!group) return undefined;
    const isLatch = group.type === 'latch';
    const [next, clock, clear, preset] = [
      ...(isLatch ? ['data_in', 'enable'] : ['next_state', 'clocked_on']),
      'clear',
      'preset',
    ].map((name) => this.expressionOf(group, name));
    return { kind: isLatch ? 'latch' : 'flipFlop', variables: group.names, next, clock, clear, preset };
  }

  private byLoad(table: LibertyGroup): LibertyCell['clockToOutput'] {
    const axis = this.axisOf(table, 'capacitance');
    if (!axis) return undefined;
    const values = this.numbersOf(table, 'values');
    if (values.length === 0 || values.length % axis.points.length !== 0) return undefined;
    const stride = axis.isFirst ? values.length / axis.points.length : 1;
    return {
      loadsFf: axis.points.map((load) => load * this.capacitanceUnitFf),
      delaysPs: axis.points.map((_, i) => values[i * stride] * this.timeUnitPs),
    };
  }

  private expressionOf(group: LibertyGroup, name: string): string | undefined {
    const text = textOf(group, name);
    if (text === undefined || parseFunction(text)) return text;
    throw this.error(`syntax error: the ${name} ${quoted(text)} is not a Boolean expression`, group);
  }

  private numbersOf(group: LibertyGroup, name: string): number[] {
    return (textOf(group, name)?.match(/[^\s,]+/g) ?? []).map((word) => {
      if (Number.isFinite(Number(word))) return Number(word);
      throw this.error(`syntax error: expected a number for ${name}, found ${quoted(word)}`, group);
    });
  }

  private error(reason: string, { line }: LibertyGroup): InputError {
    return new InputError(reason, { file: this.file, line });
  }
}
