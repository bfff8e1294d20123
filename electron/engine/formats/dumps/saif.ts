/**
 * Reads from a switching activity file (SAIF) for how much of the time each signal is 1. Time at x or z is left
 * out, and toggle counts are passed over.
 */
import { canonicalName, inFile, LIMITS, pastLimit } from '../../base/index.ts';
import { type Syntax, Tokens } from '../tokens.ts';

const SYNTAX: Syntax = {
  commentStarts: '/',
  comment: /\/\/.*|\/\*[\s\S]*?\*\//y,
  token: /"[^"\n]*"|(?:\\.|[^\s()])+/y,
};

/** Returns the probabilities by canonical path. */
export function readSaif(
  text: string,
  file: string,
  warn: (reason: string, line: number) => void,
): Map<string, number> {
  const tokens = new Tokens(text, inFile(file), SYNTAX);
  tokens.expect('(');
  if (tokens.next().toUpperCase() !== 'SAIFILE')
    throw tokens.error('this is not SAIF: it does not start with SAIFILE', 1);
  const probabilities = new Map<string, number>();
  const open: { kind: string; path: string; times?: Map<string, number> }[] = [{ kind: 'SAIFILE', path: '' }];
  for (let group = open.at(-1); group; group = open.at(-1)) {
    const token = tokens.next();
    if (tokens.at('') && (token !== ')' || open.length > 1)) {
      warn('the file is cut short; the signals before this line are used', tokens.line);
      break;
    }
    if (token === ')') {
      const [low = 0, high = 0] = ['T0', 'T1'].map((key) => group.times?.get(key));
      if (low + high > 0) probabilities.set(group.path.slice(1), high / (low + high));
      open.pop();
    } else if (token === '(') {
      if (open.length > LIMITS.hierarchyDepth)
        throw tokens.error(pastLimit('groups nest', LIMITS.hierarchyDepth, 'levels'));
      const word = tokens.at(')') ? '' : tokens.next();
      const kind = word.toUpperCase();
      if (group.kind === 'NET' || group.kind === 'PORT') {
        open.push({ kind: 'signal', path: `${group.path}/${canonicalName(word)}`, times: new Map() });
        continue;
      }
      // The name of the instance's module may come first, in quotes.
      if (kind === 'INSTANCE' && tokens.current.startsWith('"')) tokens.next();
      if ((kind === 'T0' || kind === 'T1') && !tokens.at(''))
        group.times?.set(kind, Math.abs(tokens.number()));
      open.push({
        kind,
        path: kind === 'INSTANCE' ? `${group.path}/${canonicalName(tokens.next())}` : group.path,
      });
    }
  }
  if (open.length === 0 && !tokens.at('')) throw tokens.unexpected('the end of the file');
  return probabilities;
}
