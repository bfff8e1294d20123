/** Berkeley BLIF. A cover or a latch takes the name of the net that it drives. Timing and don't-cares are passed over. */
import { type Logic, literal, Netlist } from '../circuit/netlist.ts';
import { InputError, quoted } from '../input-error.ts';

interface Statement {
  line: number;
  words: string[];
  /** The rows of a cover. */
  rows: { line: number; words: string[] }[];
}

interface Model {
  name: string;
  statements: Statement[];
}

/** One use of a model: the prefix of its names, and the outer net on each of its ports. */
interface Scope {
  model: Model;
  prefix: string;
  ports: Map<string, number>;
  parent?: Scope;
}

const PASSED_OVER =
  /^\.(area|delay|wire|wire_load_slope|cycle|clock_event|cname|attr|param|(default_)?(input_(arrival|drive)|output_(required|load)|max_input_load))$/;

export function readBlif(text: string, file: string, designName: string, top?: string): Netlist {
  const models = splitModels(text, file, designName);
  const model = top === undefined ? models.at(0) : models.find(({ name }) => name === top);
  if (!model) throw new InputError(`there is no model ${quoted(top ?? designName)}`, { file, line: 1 });
  const netlist = new Netlist(file, model.name);
  const scopes: Scope[] = [{ model, prefix: '', ports: new Map() }];
  for (const scope of scopes) {
    for (const statement of scope.model.statements) {
      const inner = addStatement(netlist, statement, scope, models);
      if (inner) scopes.push(inner);
    }
  }
  return netlist;
}

function* logicalLines(text: string): Generator<{ line: number; words: string[] }> {
  let words: string[] = [];
  let line = 1;
  for (const [index, raw] of [...text.split('\n'), ''].entries()) {
    if (words.length === 0) line = index + 1;
    const content = raw.replace(/#.*/, '').trimEnd();
    for (const word of content.replace(/\\$/, '').split(/\s+/)) if (word) words.push(word);
    if (content.endsWith('\\') || words.length === 0) continue;
    yield { line, words };
    words = [];
  }
}

function splitModels(text: string, file: string, designName: string): Model[] {
  const models: Model[] = [];
  let statements: Statement[] | undefined;
  for (const { line, words } of logicalLines(text)) {
    const keyword = words[0].toLowerCase();
    if (keyword === '.model') {
      models.push({ name: words.at(1) ?? designName, statements: (statements = []) });
    } else if (keyword === '.end') {
      statements = undefined;
    } else if (keyword === '.exdc') {
      statements = [];
    } else if (keyword.startsWith('.')) {
      if (!statements && models.length > 0)
        throw new InputError(`syntax error: ${quoted(words[0])} stands after .end`, { file, line });
      if (!statements) models.push({ name: designName, statements: (statements = []) });
      statements.push({ line, words: [keyword, ...words.slice(1)], rows: [] });
    } else {
      const cover = statements?.at(-1);
      if (cover?.words[0] !== '.names')
        throw new InputError(`syntax error: expected a directive, found ${quoted(words[0])}`, { file, line });
      cover.rows.push({ line, words });
    }
  }
  return models;
}

/** Returns the scope of a model that the statement instantiates, for the caller to expand in turn. */
function addStatement(
  netlist: Netlist,
  statement: Statement,
  scope: Scope,
  models: Model[],
): Scope | undefined {
  const { line } = statement;
  const [keyword, ...fields] = statement.words;
  const netOf = (name: string): number => scope.ports.get(name) ?? netlist.net(scope.prefix + name);
  const fail = (reason: string): InputError => new InputError(reason, netlist.at(line));

  if (keyword === '.inputs' || keyword === '.clock') {
    const declared = (name: string): boolean => netlist.inputs.some((port) => port.name === name);
    if (!scope.parent)
      for (const name of fields) if (keyword === '.inputs' || !declared(name)) netlist.addInput(name, line);
  } else if (keyword === '.outputs') {
    if (!scope.parent) for (const name of fields) netlist.addOutput(name, line);
  } else if (keyword === '.names') {
    const name = fields.pop();
    if (name === undefined) throw fail('syntax error: .names needs at least an output');
    const logic = coverLogic(netlist, statement, fields.map(netOf));
    netlist.instances.push({ kind: 'gate', name: scope.prefix + name, line, output: netOf(name), logic });
  } else if (keyword === '.latch') {
    if (fields.length < 2 || fields.length > 5) throw fail('syntax error: .latch takes two to five fields');
    const [data, output] = fields.slice(0, 2).map(netOf);
    const clock = fields.at(3) === 'NIL' ? undefined : fields.at(3);
    netlist.instances.push({ kind: 'flipFlop', name: scope.prefix + fields[1], line, data, output, clock });
  } else if (keyword === '.subckt' || keyword === '.gate') {
    const [type, ...bindings] = fields;
    if (bindings.length === 0) throw fail(`syntax error: ${keyword} needs a name and its connections`);
    const connections = bindings.map((binding) => {
      const [, pin, net] = /^([^=]+)=(.+)$/.exec(binding) ?? [];
      if (!pin) throw fail(`syntax error: expected pin=net, found ${quoted(binding)}`);
      return { pin, net: netOf(net) };
    });
    const name = `${scope.prefix}${type}@${line}`;
    const model = keyword === '.subckt' ? models.find((candidate) => candidate.name === type) : undefined;
    if (model) {
      for (let outer: Scope | undefined = scope; outer; outer = outer.parent)
        if (outer.model === model) throw fail(`model ${quoted(type)} contains itself`);
      const ports = new Map(connections.map(({ pin, net }) => [pin, net]));
      return { model, prefix: `${name}/`, ports, parent: scope };
    }
    netlist.instances.push({ kind: 'cell', name, line, cell: type, connections });
  } else if (!PASSED_OVER.test(keyword)) {
    throw fail(`the directive ${quoted(keyword)} is not supported`);
  }
  return undefined;
}

function coverLogic(netlist: Netlist, { rows }: Statement, inputs: number[]): Logic {
  let coveredValue: string | undefined;
  const cubes = rows.map(({ line, words }): Logic => {
    const row = words.join('');
    if (row.length !== inputs.length + 1 || !/^[01-]*[01]$/.test(row)) {
      const reason = `a row of this cover needs ${inputs.length} of 0, 1 or - and then 0 or 1`;
      throw new InputError(`syntax error: ${reason}, found ${quoted(words.join(' '))}`, netlist.at(line));
    }
    coveredValue ??= row[inputs.length];
    if (coveredValue !== row[inputs.length])
      throw new InputError('a cover mixes rows for 0 and rows for 1', netlist.at(line));
    const operands = inputs.flatMap((net, i) => (row[i] === '-' ? [] : [literal(net, row[i] === '0')]));
    return { op: 'and', operands, inverted: false };
  });
  return { op: 'or', operands: cubes, inverted: coveredValue === '0' };
}
