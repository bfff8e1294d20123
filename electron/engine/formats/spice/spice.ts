/**
 * Reads SPICE and CDL files into subcircuits, model cards and parameters. It evaluates nothing (see flatten.ts),
 * and it drops every other statement, so that no command in a user's file can reach a simulator.
 */
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { InputError, LIMITS, pastLimit, type Place, quoted } from '../../base/index.ts';
import { readTextFile } from '../text-file.ts';

export interface SpiceStatement {
  place: Place;
  /** What stands before the `name=value` pairs. */
  words: string[];
  /** By lower-case name. */
  values: Map<string, string>;
}

export interface SpiceBlock {
  parameters: Map<string, string>;
  /** By lower-case name without the bin number. */
  models: Map<string, SpiceStatement[]>;
}

export interface SubcircuitText extends SpiceBlock {
  name: string;
  place: Place;
  pins: string[];
  /** CDL's I, O, B, P or G for each lower-case pin name. */
  pinInfo: Map<string, string>;
  elements: SpiceStatement[];
}

export interface SpiceFiles extends SpiceBlock {
  subcircuits: Map<string, SubcircuitText>;
  /** `.option scale`, which multiplies every length. */
  scale?: string;
}

export const emptySpiceFiles = (): SpiceFiles => ({
  parameters: new Map(),
  models: new Map(),
  subcircuits: new Map(),
});

const WORD = /\{[^}]*\}|'[^']*'|"[^"]*"|=|[^\s=]+/g;

const opensSection = (words: string[]): boolean =>
  words[0].toLowerCase() === '.lib' && words.length === 2 && !/[./\\'"]/.test(words[1]);

/** The lower-case names of the `.lib` sections in a file. */
export const sectionsOf = (file: string): string[] =>
  Array.from(logicalLines(readTextFile(file)), ({ text }) => text.split(/\s+/, 3))
    .filter(opensSection)
    .map(([, name]) => name.toLowerCase());

/** Adds a file or one section of it, and all that it includes, to `into`. */
export function readSpiceFile(file: string, into: SpiceFiles, section?: string): void {
  const open: SubcircuitText[] = [];
  for (const statement of statementsOf(file, section, [], { count: 0 })) {
    const { place, words, values } = statement;
    const keyword = words[0].toLowerCase();
    const subcircuit = open.at(-1);
    const block = subcircuit ?? into;
    if (keyword === '.subckt') {
      if (words.length < 2) throw new InputError('syntax error: .subckt needs a name', place);
      const pins = words.slice(2).filter((word) => !/^(params?:|\/)$/i.test(word));
      open.push({
        name: words[1],
        place,
        pins,
        parameters: values,
        elements: [],
        models: new Map(),
        pinInfo: new Map(),
      });
    } else if (keyword === '.ends') {
      if (!subcircuit) throw new InputError('syntax error: .ends without .subckt', place);
      into.subcircuits.set(subcircuit.name.toLowerCase(), subcircuit);
      open.pop();
    } else if (keyword === '.param') {
      for (const [name, value] of values) block.parameters.set(name, value);
    } else if (keyword === '.model') {
      if (words.length < 3) throw new InputError('syntax error: .model needs a name and a type', place);
      const name = words[1].toLowerCase().replace(/\.\d+$/, '');
      const otherBins = block.models.get(name)?.filter((bin) => bin.words[1] !== words[1]) ?? [];
      block.models.set(name, [...otherBins, statement]);
    } else if (/^\.opt(ions?)?$/.test(keyword)) {
      into.scale = values.get('scale') ?? into.scale;
    } else if (keyword === '*.pininfo') {
      for (const [pin, role = ''] of words.slice(1).map((word) => word.split(':')))
        subcircuit?.pinInfo.set(pin.toLowerCase(), role.toUpperCase());
    } else if (!keyword.startsWith('.')) {
      subcircuit?.elements.push(statement);
    }
  }
  const unclosed = open.at(-1);
  if (unclosed) throw new InputError(`syntax error: .subckt ${unclosed.name} has no .ends`, unclosed.place);
}

/** A file's statements with its includes expanded: those of one `.lib` section, or those outside any. */
function* statementsOf(
  file: string,
  section: string | undefined,
  chain: string[],
  includes: { count: number },
): Generator<SpiceStatement> {
  const chainHere = [...chain, `${resolve(file)}\n${section ?? ''}`];
  let currentSection: string | undefined;
  let sectionFound = section === undefined;
  let inControl = false;
  for (const { text, line } of logicalLines(readTextFile(file))) {
    const place = { file, line };
    const words: string[] = text.match(WORD) ?? [];
    const keyword = words.at(0)?.toLowerCase() ?? '';
    if (inControl || keyword === '.control') {
      inControl = keyword !== '.endc';
    } else if (opensSection(words)) {
      currentSection = words[1].toLowerCase();
      sectionFound ||= currentSection === section;
    } else if (keyword === '.endl') {
      currentSection = undefined;
    } else if (currentSection !== section) {
      continue;
    } else if (/^\.(inc|include|lib)$/.test(keyword)) {
      const written = (words.at(1) ?? '').replace(/^['"]|['"]$/g, '').replaceAll('\\', '/');
      const included = isAbsolute(written) ? written : join(dirname(file), written);
      const corner = keyword === '.lib' ? words.at(2)?.toLowerCase() : undefined;
      if (!written || !existsSync(included))
        throw new InputError(`the included file ${quoted(written)} does not exist`, place);
      if (chainHere.includes(`${resolve(included)}\n${corner ?? ''}`))
        throw new InputError(`${quoted(written)} includes itself`, place);
      if (chain.length > LIMITS.nesting)
        throw new InputError(pastLimit('includes nest', LIMITS.nesting, 'levels'), place);
      if (++includes.count > LIMITS.includes)
        throw new InputError(pastLimit('there are', LIMITS.includes, 'includes'), place);
      yield* statementsOf(included, corner, chainHere, includes);
    } else {
      yield splitValues(keyword === '.model' ? withoutBrackets(text) : words, place);
    }
  }
  if (!sectionFound) throw new InputError(`there is no .lib section ${quoted(section ?? '')}`, { file });
}

/** A model card may wrap its parameters in brackets, and separate them with commas. */
function withoutBrackets(card: string): string[] {
  const bare = card.replace(/^(\S+\s+\S+\s+\w+[^=(]*(?:level\s*=\s*\d+\s*)?)\((.*)\)\s*$/i, '$1 $2');
  return (bare.match(WORD) ?? []).map((word) => word.replace(/,$/, '')).filter(Boolean);
}

function splitValues(all: string[], place: Place): SpiceStatement {
  const firstEquals = all.indexOf('=');
  const words = firstEquals < 0 ? all : all.slice(0, Math.max(1, firstEquals - 1));
  const values = new Map<string, string>();
  for (let at = firstEquals; at > 0;) {
    const next = all.indexOf('=', at + 1);
    values.set(all[at - 1].toLowerCase(), all.slice(at + 1, next < 0 ? undefined : next - 1).join(' '));
    at = next;
  }
  return { place, words, values };
}

function* logicalLines(text: string): Generator<{ text: string; line: number }> {
  let pending: { text: string; line: number } | undefined;
  for (const [index, raw] of text.split('\n').entries()) {
    const content = raw.replace(/(^|\s)\$.*|;.*/, '').trim();
    if (content === '' || (content.startsWith('*') && !/^\*\.pininfo\s/i.test(content))) continue;
    if (content.startsWith('+')) {
      if (pending) pending.text += ` ${content.slice(1)}`;
      continue;
    }
    if (pending) yield pending;
    pending = { text: content, line: index + 1 };
  }
  if (pending) yield pending;
}
