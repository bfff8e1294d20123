/**
 * Reads timing constraints in the Synopsys Design Constraints format (SDC): clocks, and the delays, loads,
 * transitions and constant values of ports. Where a command gives a least and a greatest value, the greatest
 * counts. Timing exceptions and generated clocks are passed over with a warning, and the shortest period is used
 * for all clocks.
 */
import { getOrInsert, nameFinder, placed, quoted } from '../../base/index.ts';
import { type Constraints, noConstraints } from '../../model/constraints.ts';
import type { DesignFiles } from '../design-files.ts';
import { inUnits } from '../units.ts';
import { type Handler, Tcl } from './tcl.ts';
import { isNumeric } from './tcl-expression.ts';
import { listOf } from './tcl-syntax.ts';

interface PortsAndUnits {
  inputs: string[];
  outputs: string[];
  /** These are the units of the Liberty file, which hold until `set_units`. */
  timeUnitPs?: number;
  capacitanceUnitFf?: number;
}

const TAKES_VALUE =
  /^-(name|period|waveform|comment|clock|reference_pin|time|capacitance|resistance|voltage|current|power|filter|of_objects|(rise_|fall_)?(from|to))$/;
/** They steer synthesis or a clock tree, and change neither the FIT nor timing on an ideal clock. */
const WITHOUT_EFFECT =
  /^(current_\w+|group_path|get_\w+|all_\w+|set_(max_(fanout|transition|capacitance|area|\w+_power)|dont_\w+|ideal_\w+|wire_load\w+|operating_conditions|propagated_clock|clock_(transition|latency|gating_check)|hierarchy_separator|fix_hold))$/;
const MAX_WARNINGS = 10;

export function readSdc(file: string, files: DesignFiles, target: PortsAndUnits): Constraints {
  const { tcl, constraints, periodsPs } = new SdcReader(new Tcl(files), target);
  tcl.source(file);
  const periods = [...new Set(periodsPs.values())].sort((a, b) => a - b);
  if (periods.length === 0)
    constraints.warnings.push(`${file}: it defines no clock, so the period is that of the settings`);
  if (periods.length > 1)
    constraints.warnings.push(
      `${file}: it has ${periods.length} clock periods; the shortest is used for all`,
    );
  const ignored = [...tcl.unknown].filter(([name]) => !WITHOUT_EFFECT.test(name)).slice(0, MAX_WARNINGS);
  for (const [name, place] of ignored)
    constraints.warnings.push(placed(`the command ${quoted(name)} is passed over`, place));
  return { ...constraints, clockPs: periods.at(0) };
}

class SdcReader {
  readonly tcl: Tcl;
  readonly constraints = noConstraints();
  /** By the clock's name; a later definition replaces an earlier one. */
  readonly periodsPs = new Map<string, number>();
  private readonly ports: string[];
  private readonly findPorts: (pattern: string) => number[];
  private unitPs: number;
  private unitFf: number;

  constructor(tcl: Tcl, { inputs, outputs, timeUnitPs = 1000, capacitanceUnitFf = 1000 }: PortsAndUnits) {
    this.tcl = tcl;
    this.ports = [...new Set([...inputs, ...outputs])];
    this.findPorts = nameFinder(this.ports.map((port) => port.replaceAll('\\', '')));
    this.unitPs = timeUnitPs;
    this.unitFf = capacitanceUnitFf;
    const { clockPorts, loadFf, inputDelayPs, outputDelayPs, transitionPs, heldAt } = this.constraints;
    const inPs = (text: string): number => this.numberOf(text) * this.unitPs;
    const setUnits: Handler = (args) => {
      const { options } = this.split(args);
      const scaled = (text: string, base: string): string =>
        isNumeric(text) ? `${Number(text) * 1e12}p${base}` : text;
      const time = options.get('-time');
      const capacitance = options.get('-capacitance');
      if (time) this.unitPs = inUnits(scaled(time, 's'), 'ps', tcl.place);
      if (capacitance) this.unitFf = inUnits(scaled(capacitance, 'f'), 'fF', tcl.place);
    };
    const handlers: Record<string, Handler> = {
      set_units: setUnits,
      set_cmd_units: setUnits,
      set_time_unit: (args) => void (this.unitPs = args.includes('-picoseconds') ? 1 : 1000),
      set_load_unit: (args) => void (this.unitFf = args.includes('-femtofarads') ? 1 : 1000),
      get_ports: (args) => listOf(this.portsIn(this.split(args).values.join(' '))),
      get_port: (args) => handlers.get_ports(args, []),
      all_inputs: (args) =>
        listOf(inputs.filter((port) => !args.includes('-no_clocks') || !clockPorts.has(port))),
      all_outputs: () => listOf(outputs),
      get_object_name: ([list]) => list,
      sizeof_collection: ([list]) => String(tcl.items(list).length),
      add_to_collection: (args) => this.split(args).values.join(' '),
      remove_from_collection: ([list, others]) => {
        const removed = new Set(this.portsIn(others));
        return listOf(tcl.items(list).filter((port) => !removed.has(port)));
      },
      create_clock: (args) => this.createClock(args),
      set_clock_uncertainty: (args) => {
        const { options, values } = this.split(args);
        if (options.has('-setup') || !options.has('-hold'))
          this.constraints.uncertaintyPs = Math.max(this.constraints.uncertaintyPs, inPs(values.at(0) ?? ''));
      },
      set_load: this.setter(loadFf, (text) => this.numberOf(text, 0) * this.unitFf),
      set_input_delay: this.setter(inputDelayPs, inPs),
      set_output_delay: this.setter(outputDelayPs, inPs),
      set_input_transition: this.setter(transitionPs, (text) => this.numberOf(text, 0) * this.unitPs),
      set_case_analysis: this.setter(heldAt, (text) => ['0', '1', 'zero', 'one'].indexOf(text) % 2),
      set_logic_zero: (args) => handlers.set_case_analysis(['0', ...args], []),
      set_logic_one: (args) => handlers.set_case_analysis(['1', ...args], []),
    };
    for (const [name, handler] of Object.entries(handlers)) tcl.commands.set(name, handler);
  }

  private createClock(args: string[]): undefined {
    const { options, values } = this.split(args);
    const ports = this.portsIn(values.at(0));
    const periodPs = Number((this.numberOf(options.get('-period') ?? '', 0) * this.unitPs).toPrecision(12));
    if (!(periodPs > 0 && periodPs < Infinity)) throw this.tcl.error('a clock period must be above 0');
    this.periodsPs.set(options.get('-name') ?? ports.at(0) ?? '', periodPs);
    for (const port of ports) this.constraints.clockPorts.add(port);
  }

  /** Returns the handler of a command that takes a value and then ports. */
  private setter(byPort: Map<string, number>, valueOf: (text: string) => number): Handler {
    /** A port's value is the sum of its pin and wire loads, and the larger of those for rising and falling. */
    const stated = new Map<string, Map<string, number>>();
    return (args) => {
      const { options, values } = this.split(args);
      if (values.length < 2) throw this.tcl.error('syntax error: expected a value and then ports');
      const value = valueOf(values[0]);
      if ((options.has('-min') && !options.has('-max')) || (byPort === this.constraints.heldAt && value < 0))
        return;
      const edges = ['-rise', '-fall'].filter((edge) => options.has(edge));
      const keys = options.has('-wire_load') ? ['wire'] : edges.length > 0 ? edges : ['-rise', '-fall'];
      for (const port of this.portsIn(values[1])) {
        const own = getOrInsert(stated, port, () => new Map<string, number>());
        for (const key of keys)
          own.set(key, options.has('-add_delay') ? Math.max(value, own.get(key) ?? value) : value);
        const byEdge = ['-rise', '-fall'].flatMap((edge) => own.get(edge) ?? []);
        byPort.set(port, (byEdge.length > 0 ? Math.max(...byEdge) : 0) + (own.get('wire') ?? 0));
      }
    };
  }

  private split(args: string[]): { options: Map<string, string>; values: string[] } {
    const options = new Map<string, string>();
    const values = new Array<string>();
    for (let i = 0; i < args.length; i++) {
      if (!/^-[a-z]/i.test(args[i])) values.push(args[i]);
      else options.set(args[i], TAKES_VALUE.test(args[i]) ? (args.at(++i) ?? '') : '');
    }
    return { options, values };
  }

  private numberOf(text: string, least = -Infinity): number {
    if (!isNumeric(text) || Number(text) < least)
      throw this.tcl.error(
        `expected a number${least === 0 ? ' that is not negative' : ''}, found ${quoted(text)}`,
      );
    return Number(text);
  }

  private portsIn(list?: string): string[] {
    const { tcl, constraints } = this;
    return tcl.items(tcl.items(list).join(' ')).flatMap((pattern) => {
      const found = this.findPorts(pattern.replaceAll('\\', ''));
      if (found.length === 0 && constraints.warnings.length < MAX_WARNINGS)
        constraints.warnings.push(placed(`the design has no port ${quoted(pattern)}`, tcl.place));
      return found.map((index) => this.ports[index]);
    });
  }
}
