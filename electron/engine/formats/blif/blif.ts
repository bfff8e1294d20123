/**
 * Reads the Berkeley Logic Interchange Format (BLIF), with the extensions that ABC and Yosys write, and flattens
 * its hierarchy. A cover or a latch takes the name of the net that it drives. Timing directives and external
 * don't-cares are passed over.
 */
import { getOrInsert, InputError, NameTable, quoted } from '../../base/index.ts';
import { literal, type Logic } from '../../model/netlist/instance.ts';
import { Netlist, type ScopePort } from '../../model/netlist/netlist.ts';
import type { DesignFiles } from '../design-files.ts';
import { checkHierarchy, type Contents } from '../hierarchy.ts';
import { addYosysCell, isYosysCell } from '../yosys/cells.ts';
import { addStateTable } from './state-table.ts';
import { type BlifModel, type BlifStatement, parseBlif, wordsOf } from './syntax.ts';

const PASSED_OVER =
  /^\.(area|delay|wire|wire_load_slope|cycle|clock_event|cname|attr|attrib|param|code|latch_order|blackbox|no_merge|(default_)?(input_(arrival|drive|required)|output_(required|load|arrival)|max_input_load|and_gate_delay))$/;

const has = ({ statements }: BlifModel, keyword: string): boolean =>
  statements.some((each) => each.keyword === keyword);

const namesAfter = ({ statements }: BlifModel, keyword: string): string[] =>
  statements.filter((each) => each.keyword === keyword).flatMap((each) => wordsOf(each).slice(1));

function portsOf(model: BlifModel): Omit<ScopePort, 'nets'>[] {
  const directions = new Map(
    ['.inputs', '.clock', '.outputs'].flatMap((list) =>
      namesAfter(model, list).map((port) => [port, list === '.outputs' ? 'output' : 'input']),
    ),
  );
  return Array.from(directions, ([name, direction], position) => ({ name, direction, position }));
}

export function readBlif(file: string, files: DesignFiles, designName: string, top?: string): Netlist {
  const { models: all, locate } = parseBlif(file, files, designName);
  const model = top === undefined ? all.at(0) : all.find(({ name }) => name === top);
  if (!model) throw new InputError(`there is no model ${quoted(top ?? designName)}`, { file, line: 1 });
  const netlist = new Netlist(file, model.name, locate);
  const models = new Map<string, BlifModel>();
  for (const each of all.toReversed()) {
    if (has(each, '.blackbox')) netlist.declaredCells.set(each.name, portsOf(each));
    else models.set(each.name, each);
  }
  const contentsOf = ({ statements }: BlifModel): Contents<BlifModel> => ({
    instances: statements.length,
    netBits: 0,
    uses: statements
      .filter(({ keyword }) => keyword === '.subckt')
      .flatMap((statement) => {
        const unit = models.get(wordsOf(statement)[1]);
        return unit ? [{ unit, line: statement.line, count: 1 }] : [];
      }),
  });
  checkHierarchy(model, 'model', contentsOf, locate);
  for (let level = [new ModelUse(netlist, model, 0, models)]; level.length > 0;)
    level = level.flatMap((use) => use.expand());
  return netlist.finish();
}

/** One use of a model. */
class ModelUse {
  private readonly netlist: Netlist;
  private readonly model: BlifModel;
  private readonly scope: number;
  private readonly models: Map<string, BlifModel>;
  private readonly prefix: string;
  private readonly nets = new NameTable();

  constructor(netlist: Netlist, model: BlifModel, scope: number, models: Map<string, BlifModel>) {
    this.netlist = netlist;
    this.model = model;
    this.scope = scope;
    this.models = models;
    this.prefix = netlist.scopes[scope].prefix;
  }

  /** Returns the uses of the models inside it, for the caller to expand in turn. */
  expand(): ModelUse[] {
    const { statements } = this.model;
    return statements.flatMap((statement, i) => {
      const next = statements.at(i + 1);
      return this.add(statement, next?.keyword === '.cname' ? wordsOf(next).at(1) : undefined) ?? [];
    });
  }

  private error(reason: string, line: number): InputError {
    return new InputError(reason, this.netlist.at(line));
  }

  private netOf(name: string): number {
    return getOrInsert(this.nets, name, () => this.netlist.newNet(this.prefix + name));
  }

  private add(statement: BlifStatement, givenName?: string): ModelUse | undefined {
    const { netlist, model, scope, prefix } = this;
    const { line, keyword } = statement;
    const fields = wordsOf(statement).slice(1);
    if (keyword === '.inputs' || keyword === '.clock') {
      const declared = new Set(keyword === '.clock' ? namesAfter(model, '.inputs') : []);
      for (const name of fields)
        if (scope === 0 && !declared.has(name)) netlist.addInput(name, line, this.netOf(name));
    } else if (keyword === '.outputs') {
      if (scope === 0) for (const name of fields) netlist.addOutput(name, line, this.netOf(name));
    } else if (keyword === '.names') {
      const name = fields.pop();
      if (name === undefined) throw this.error('syntax error: .names needs at least an output', line);
      const logic = coverLogic(
        netlist,
        statement,
        fields.map((field) => this.netOf(field)),
      );
      netlist.add({
        kind: 'gate',
        name: prefix + (givenName ?? name),
        line,
        scope,
        output: this.netOf(name),
        logic,
      });
    } else if (keyword === '.conn' || keyword === '.barbuf') {
      if (fields.length !== 2) throw this.error(`syntax error: ${keyword} takes two nets`, line);
      netlist.aliases.push({ source: this.netOf(fields[0]), net: this.netOf(fields[1]), line, scope });
    } else if (keyword === '.latch') {
      const [type, clock] = fields.length > 3 ? fields.slice(2) : ['re', 'NIL'];
      const initial = fields.length % 2 === 1 ? fields[fields.length - 1] : '3';
      if (
        fields.length < 2 ||
        fields.length > 5 ||
        !/^(fe|re|ah|al|as)$/i.test(type) ||
        !/^[0-3]$/.test(initial)
      )
        throw this.error(
          'syntax error: .latch takes an input, an output, perhaps a type and a clock, and perhaps 0 to 3',
          line,
        );
      const [data, output] = fields.slice(0, 2).map((field) => this.netOf(field));
      netlist.add({
        kind: 'flipFlop',
        name: prefix + (givenName ?? fields[1]),
        line,
        scope,
        data,
        output,
        forces: [],
        isLatch: /^a[hl]$/i.test(type),
        isFalling: /^(fe|al)$/i.test(type),
        clock: clock === 'NIL' ? undefined : this.netOf(clock),
      });
      if (initial === '1') netlist.startsHigh.add(output);
    } else if (keyword === '.subckt' || keyword === '.gate' || keyword === '.mlatch') {
      return this.addInstance(statement, givenName);
    } else if (keyword === '.start_kiss') {
      if (['.names', '.gate', '.subckt'].some((logic) => has(model, logic))) return undefined;
      addStateTable(netlist, statement, {
        inputs: namesAfter(model, '.inputs').map((name) => this.netOf(name)),
        outputs: namesAfter(model, '.outputs').map((name) => ({
          name: prefix + name,
          net: this.netOf(name),
        })),
        codes: new Map(
          model.statements
            .filter((each) => each.keyword === '.code')
            .map(wordsOf)
            .map(([, state, code]) => [state, code]),
        ),
        scope,
      });
    } else if (!PASSED_OVER.test(keyword)) {
      throw this.error(`the directive ${quoted(keyword)} is not supported`, line);
    }
    return undefined;
  }

  private addInstance(statement: BlifStatement, givenName?: string): ModelUse | undefined {
    const { netlist, scope } = this;
    const { line, keyword } = statement;
    const [, cell, ...fields] = wordsOf(statement);
    // A library latch ends with its clock and perhaps its first value, neither of which has a pin's name.
    const bindings = keyword === '.mlatch' ? fields.filter((field) => field.includes('=')) : fields;
    if (bindings.length === 0)
      throw this.error(`syntax error: ${keyword} needs a name and its connections`, line);
    const pairs = bindings.map((binding) => {
      const [, pin, net] = /^([^=]+)=(.+)$/.exec(binding) ?? [];
      if (!pin) throw this.error(`syntax error: expected pin=net, found ${quoted(binding)}`, line);
      return [pin, this.netOf(net)] as const;
    });
    const name = this.prefix + (givenName ?? `${cell}@${netlist.at(line).line ?? 0}`);
    const model = keyword === '.subckt' ? this.models.get(cell) : undefined;
    if (!model) {
      const [control = 'NIL', initial] = fields.slice(bindings.length);
      const instance = {
        kind: 'cell',
        name,
        line,
        scope,
        cell,
        pins: pairs.map(([pin]) => pin),
        nets: pairs.map(([, net]) => net),
      } as const;
      if (initial === '1') for (const net of instance.nets) netlist.startsHigh.add(net);
      if (isYosysCell(cell)) addYosysCell(netlist, instance);
      else netlist.add(control === 'NIL' ? instance : { ...instance, clock: this.netOf(control) });
      return undefined;
    }
    const inner = new ModelUse(
      netlist,
      model,
      netlist.scopes.push({ prefix: `${name}/`, module: cell, parent: scope, ports: [] }) - 1,
      this.models,
    );
    const ports = portsOf(model);
    const known = new Set(ports.map((port) => port.name));
    for (const [pin, net] of pairs) {
      if (!known.has(pin)) throw this.error(`model ${quoted(cell)} has no port ${quoted(pin)}`, line);
      inner.nets.set(pin, net);
    }
    netlist.scopes[inner.scope].ports = ports.map((port) => ({ ...port, nets: [inner.netOf(port.name)] }));
    return inner;
  }
}

function coverLogic(netlist: Netlist, { rows }: BlifStatement, inputs: number[]): Logic {
  let coveredValue: string | undefined;
  const cubes = rows.map(({ line, text }): Logic => {
    const row = text.replace(/\s+/g, '');
    if (row.length !== inputs.length + 1 || !/^[01-]*[01]$/.test(row)) {
      const reason = `a row of this cover needs ${inputs.length} of 0, 1 or - and then 0 or 1`;
      throw new InputError(`syntax error: ${reason}, found ${quoted(text)}`, netlist.at(line));
    }
    coveredValue ??= row[inputs.length];
    if (coveredValue !== row[inputs.length])
      throw new InputError('a cover mixes rows for 0 and rows for 1', netlist.at(line));
    const operands = inputs.map((net, i) => literal(net, row[i] === '0'));
    return {
      op: 'and',
      operands: row.includes('-') ? operands.filter((_, i) => row[i] !== '-').slice() : operands,
      inverted: false,
    };
  });
  if (cubes.length === 1) return { ...cubes[0], inverted: coveredValue === '0' };
  return { op: 'or', operands: cubes, inverted: coveredValue === '0' };
}
