/**
 * Parses the syntax of Liberty into nested groups and attributes. It drops the groups that are of no use here, and
 * gives the rest no meaning: see liberty.ts.
 */
import { inFile, LIMITS, pastLimit } from '../../base/index.ts';
import { type Syntax, Tokens } from '../tokens.ts';

export interface LibertyGroup {
  type: string;
  names: string[];
  line: number;
  /** A simple attribute has one value. */
  attributes: Map<string, string[]>;
  groups: LibertyGroup[];
}

const SYNTAX: Syntax = {
  commentStarts: '/\\',
  comment: /\\(?=\s)|\/\*[\s\S]*?(?:\*\/|$)|\/\/.*/y,
  token: /"[^"]*"|(?:[^\s(){}:;,"\\/[]|\/(?![*/])|\[[\d:]*\]?|\\\S)+/y,
};
const PUNCTUATION = /^[(){}:;,]?$/;
/** These groups make up most of a large file. */
const DROPPED = /power|current|capacitance|ccsn|noise|ocv|test_cell|wire_load/;

const unquoted = (token: string): string =>
  token.startsWith('"') ? token.slice(1, -1).replace(/\\\s*\n/g, '') : token;

/** Returns the file's top groups. */
export function parseLiberty(text: string, file: string): LibertyGroup[] {
  const tokens = new Tokens(text, inFile(file), SYNTAX);
  const open: LibertyGroup[] = [{ type: '', names: [], line: 1, attributes: new Map(), groups: [] }];
  while (!tokens.at('')) {
    const group = open[open.length - 1];
    if (tokens.accept(';')) continue;
    if (open.length > 1 && tokens.accept('}')) {
      open.pop();
      continue;
    }
    if (PUNCTUATION.test(tokens.current)) throw tokens.unexpected('an attribute or a group');
    const line = tokens.line;
    const type = unquoted(tokens.next());
    if (tokens.accept(':')) {
      group.attributes.set(type, [readValue(tokens)]);
      continue;
    }
    const names = readArguments(tokens);
    if (!tokens.accept('{')) {
      group.attributes.set(type, names);
      continue;
    }
    const inner: LibertyGroup = { type, names, line, attributes: new Map(), groups: [] };
    if (!DROPPED.test(type)) group.groups.push(inner);
    if (open.push(inner) > LIMITS.nesting)
      throw tokens.error(pastLimit('groups nest', LIMITS.nesting, 'levels'));
  }
  if (open.length > 1)
    throw tokens.unexpected(`'}' to close the group on line ${open[open.length - 1].line}`);
  return open[0].groups;
}

/** An expression needs no quotes, and the semicolon at the end of a line may be missing. */
function readValue(tokens: Tokens): string {
  const parts: string[] = [];
  let line = tokens.line;
  let depth = 0;
  while (!/^[;{}:]?$/.test(tokens.current)) {
    const goesOn = tokens.line === line || depth > 0 || /[&|*+^!]$/.test(parts.at(-1) ?? '!');
    if (!goesOn && /^\w/.test(tokens.current)) break;
    depth += Number(tokens.at('(')) - Number(tokens.at(')'));
    line = tokens.line;
    parts.push(unquoted(tokens.next()));
  }
  if (parts.length === 0) throw tokens.unexpected('a value');
  return parts.join(' ');
}

function readArguments(tokens: Tokens): string[] {
  if (!tokens.accept('(')) throw tokens.unexpected("':' or '('");
  const values: string[] = [];
  while (!tokens.accept(')')) {
    if (/^[({};]?$/.test(tokens.current)) throw tokens.unexpected("')'");
    if (!tokens.accept(',')) values.push(unquoted(tokens.next()));
  }
  return values;
}
