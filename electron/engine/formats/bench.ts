/**
 * Reads the .bench format of the ISCAS benchmark circuits. A gate takes the name of the net that it drives. The
 * format has no hierarchy, and its DFF has no clock.
 */
import { inFile, quoted } from '../base/index.ts';
import { literal, PRIMITIVES } from '../model/netlist/instance.ts';
import { CONSTANT_0, CONSTANT_1, Netlist } from '../model/netlist/netlist.ts';
import { type Syntax, Tokens } from './tokens.ts';

const MARKS = '(),=';
const SYNTAX: Syntax = { commentStarts: '#', comment: /#.*/y, token: /[^\s(),=#]+/y, marks: MARKS };
const SYNONYMS = new Map([
  ['buff', 'buf'],
  ['inv', 'not'],
]);
const CONSTANTS = new Map([
  ['gnd', CONSTANT_0],
  ['vdd', CONSTANT_1],
]);

export function readBench(text: string, file: string, designName: string): Netlist {
  const netlist = new Netlist(file, designName);
  const tokens = new Tokens(text, inFile(file), SYNTAX);
  while (!tokens.at('')) {
    const line = tokens.line;
    const first = readName(tokens);
    if (tokens.accept('=')) {
      readGate(tokens, netlist, netlist.net(first), line);
      continue;
    }
    const keyword = first.toLowerCase();
    if (keyword !== 'input' && keyword !== 'output')
      throw tokens.error(`syntax error: expected '=' after ${quoted(first)}`, line);
    for (const name of readArguments(tokens, line)) {
      if (keyword === 'input') netlist.addInput(name, line);
      else netlist.addOutput(name, line);
    }
  }
  return netlist;
}

function readName(tokens: Tokens): string {
  if (tokens.current.length <= 1 && MARKS.includes(tokens.current)) throw tokens.unexpected('a name');
  return tokens.next();
}

function readArguments(tokens: Tokens, line: number): string[] {
  tokens.expect('(');
  const names = tokens.list(() => readName(tokens));
  if (tokens.accept(')')) return names;
  throw tokens.error(`syntax error: expected ',' or ')' after ${quoted(names[names.length - 1])}`, line);
}

function readGate(tokens: Tokens, netlist: Netlist, output: number, line: number): void {
  const name = netlist.netNames[output];
  const written = readName(tokens);
  const type = SYNONYMS.get(written.toLowerCase()) ?? written.toLowerCase();
  const constant = CONSTANTS.get(type);
  if (constant !== undefined) {
    netlist.aliases.push({ net: output, source: constant, line, scope: 0 });
    return;
  }
  const primitive = PRIMITIVES.get(type);
  if (!primitive && type !== 'dff') throw tokens.error(`unknown gate type ${quoted(written)}`, line);
  const inputs = readArguments(tokens, line).map((input) => netlist.net(input));
  if (['dff', 'buf', 'not'].includes(type) && inputs.length !== 1)
    throw tokens.error(`${written} takes one input, but ${quoted(name)} has ${inputs.length}`, line);
  if (primitive) {
    const logic = {
      op: primitive.op,
      operands: inputs.map((net) => literal(net)),
      inverted: primitive.inverted,
    };
    netlist.add({ kind: 'gate', name, line, scope: 0, output, logic });
  } else {
    netlist.add({ kind: 'flipFlop', name, line, scope: 0, forces: [], output, data: inputs[0] });
  }
}
