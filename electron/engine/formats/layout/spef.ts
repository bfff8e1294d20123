/**
 * Reads the wire capacitance of each net from SPEF (IEEE 1481). Coupling capacitance counts as if it went to
 * ground, and resistance and inductance are passed over.
 */
import { canonicalName, inFile, quoted } from '../../base/index.ts';
import { type Syntax, Tokens } from '../tokens.ts';
import { inUnits } from '../units.ts';

const SYNTAX: Syntax = { commentStarts: '/', comment: /\/\/.*|\/\*[\s\S]*?\*\//y, token: /"[^"\n]*"|\S+/y };

const isKeyword = (token: string): boolean => /^(\*[a-z]|$)/i.test(token);

/** Returns the capacitances in fF, by canonical name. */
export function readSpef(text: string, file: string): Map<string, number> {
  const tokens = new Tokens(text, inFile(file), SYNTAX);
  if (tokens.current.toUpperCase() !== '*SPEF') throw tokens.unexpected("'*SPEF'");
  const names = new Map<string, string>();
  const capacitancesFf = new Map<string, number>();
  let unitFf: number | undefined;
  let divider = '/';
  let brackets = '[]';
  /** Of a triplet `best:typical:worst`, it takes the typical value. */
  const valueFf = (written: string, line: number): number => {
    const values = written.split(':').map((each) => Number(each || NaN));
    if (unitFf === undefined) throw tokens.error('*C_UNIT must come before the first net', line);
    if (!values.every(Number.isFinite))
      throw tokens.error(`syntax error: expected a capacitance, found ${quoted(written)}`, line);
    return unitFf * values[values.length >> 1];
  };
  const readNet = (): void => {
    const { line } = tokens;
    const written = tokens.next();
    const name = /^\*\d+$/.test(written) ? names.get(written) : written;
    if (name === undefined) throw tokens.error(`${quoted(written)} is not in the name map`, line);
    const statedFf = valueFf(tokens.next(), line);
    // The stated total may include the pins, which are simulated. The list has the wires alone.
    let listedFf: number | undefined;
    for (let word = tokens.next().toUpperCase(); word !== '*END'; word = tokens.next().toUpperCase()) {
      if (word === '' || word.endsWith('_NET'))
        throw tokens.error(`syntax error: the net ${quoted(name)} has no *END`, line);
      while (word === '*CAP' && !isKeyword(tokens.current)) {
        const at = tokens.line;
        // An entry is a number, one node or two, and a value.
        tokens.next();
        tokens.next();
        const third = tokens.next();
        listedFf = (listedFf ?? 0) + valueFf(/^[\d.+-][\d.:e+-]*$/i.test(third) ? third : tokens.next(), at);
      }
    }
    const plain = name.replaceAll(divider, '/').replaceAll(brackets[0], '[').replaceAll(brackets[1], ']');
    capacitancesFf.set(canonicalName(plain), Math.max(0, listedFf ?? statedFf));
  };

  while (!tokens.at('')) {
    const { line } = tokens;
    const word = tokens.next().toUpperCase();
    if (word === '*C_UNIT') unitFf = inUnits(`${tokens.next()} ${tokens.next()}`, 'fF', { file, line });
    else if (word === '*DIVIDER' && tokens.current.length === 1) divider = tokens.next();
    else if (word === '*BUS_DELIMITER')
      brackets = { '<': '<>', '{': '{}', '(': '()' }[tokens.current[0]] ?? '[]';
    else if (word === '*NAME_MAP') while (!isKeyword(tokens.current)) names.set(tokens.next(), tokens.next());
    else if (word === '*D_NET' || word === '*R_NET') readNet();
    else if (word === '*CAP' || word === '*CONN')
      throw tokens.error(`syntax error: ${word} stands outside a net`, line);
  }
  return capacitancesFf;
}
