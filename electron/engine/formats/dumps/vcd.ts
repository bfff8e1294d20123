/**
 * Reads value change dumps (VCD, IEEE 1364), and samples them cycle by cycle. Only the order of the changes matters
 * here, so any timescale will do. Real and string variables are passed over.
 */
import { canonicalName, inFile, LIMITS, pastLimit, quoted } from '../../base/index.ts';
import { type Syntax, Tokens } from '../tokens.ts';

/** A bit of a variable; 0 is the least significant. */
export interface DumpedBit {
  code: string;
  bit: number;
}

/** The level of x and z. */
export const UNKNOWN = 2;

const SYNTAX: Syntax = { commentStarts: '', comment: /$^/y, token: /\S+/y };
const LEVELS: Partial<Record<string, number>> = { 0: 0, l: 0, L: 0, 1: 1, h: 1, H: 1 };
const DIGITS = /^[01xzhluw-]+$/i;

export class Vcd {
  /** The keys are canonical paths. */
  readonly bits = new Map<string, DumpedBit>();
  private readonly tokens: Tokens;
  private readonly codes = new Set<string>();

  constructor(text: string, file: string) {
    const tokens = (this.tokens = new Tokens(text, inFile(file), SYNTAX));
    const scopes: string[] = [];
    for (let word = ''; word !== '$enddefinitions';) {
      if (!tokens.current.startsWith('$'))
        throw tokens.unexpected("a keyword such as '$var' or '$enddefinitions'");
      word = tokens.next();
      const fields: string[] = [];
      // A variable's code may spell anything.
      while ((word === '$var' && fields.length === 2) || !tokens.accept('$end')) {
        if (tokens.at('')) throw tokens.unexpected("'$end'");
        fields.push(tokens.next());
      }
      if (word === '$scope' && scopes.push(fields.at(-1) ?? '') > LIMITS.hierarchyDepth)
        throw tokens.error(pastLimit('scopes nest', LIMITS.hierarchyDepth, 'levels'));
      if (word === '$upscope') scopes.pop();
      if (word === '$var') this.addVariable(scopes, fields);
    }
  }

  /**
   * Gives `visit` the levels of `wanted` just before each rising edge of `clock`; with no clock, after each time at
   * which one of the first `triggerCount` changes. It goes on while `visit` returns true. Returns the line at which
   * the file is cut short, if it is.
   */
  sample(
    wanted: DumpedBit[],
    { clock, triggerCount }: { clock?: DumpedBit; triggerCount: number },
    visit: (levels: Uint8Array) => boolean,
  ): number | undefined {
    const { tokens } = this;
    const all = clock ? [...wanted, clock] : wanted;
    const readers = Map.groupBy(all.keys(), (index) => all[index].code);
    const levels = new Uint8Array(all.length).fill(UNKNOWN);
    const before = levels.slice();
    const endTimeStep = (): boolean => {
      const isDue = clock
        ? before[wanted.length] === 0 && levels[wanted.length] === 1
        : levels.some((level, i) => i < triggerCount && level !== before[i] && level !== UNKNOWN);
      const goesOn = !isDue || visit((clock ? before : levels).subarray(0, wanted.length));
      before.set(levels);
      return goesOn;
    };
    let time = '';
    while (!tokens.at('')) {
      const { line } = tokens;
      const word = tokens.next();
      if (word.startsWith('#')) {
        if (word !== time && !endTimeStep()) return undefined;
        time = word;
      } else if (word === '$comment') {
        while (!tokens.at('') && !tokens.accept('$end')) tokens.next();
      } else if (!word.startsWith('$')) {
        const isScalar = !'bBrRsS'.includes(word[0]);
        const [digits, code] = isScalar ? [word[0], word.slice(1)] : [word.slice(1), tokens.next()];
        if (!this.codes.has(code) || (!'rRsS'.includes(word[0]) && !DIGITS.test(digits))) {
          if (!tokens.at(''))
            throw tokens.error(`syntax error: ${quoted(word)} is not a change of a declared variable`, line);
          endTimeStep();
          return line;
        }
        // A short value is padded with 0, or with its first digit if that is x or z.
        for (const index of readers.get(code) ?? [])
          levels[index] =
            LEVELS[digits.at(-1 - all[index].bit) ?? (digits[0] === '1' ? '0' : digits[0])] ?? UNKNOWN;
      }
    }
    endTimeStep();
    return undefined;
  }

  private addVariable(scopes: string[], [type, size, code, ...reference]: string[]): void {
    const width = Number(size);
    if (reference.length === 0 || !Number.isInteger(width) || width < 0)
      throw this.tokens.error('syntax error: $var takes a type, a width, a code and a name');
    if (width > LIMITS.busBits) throw this.tokens.error(pastLimit('a bus has', LIMITS.busBits, 'bits'));
    if (this.bits.size + width > LIMITS.dumpedBits)
      throw this.tokens.error(pastLimit('the dump has', LIMITS.dumpedBits, 'bits'));
    this.codes.add(code);
    if (/^(real|string)/.test(type)) return;
    const path = canonicalName([...scopes, reference.join('')].join('/'));
    const ranged = /\[(-?\d+):(-?\d+)\]$/.exec(path);
    if (!ranged && width === 1) return void this.bits.set(path, { code, bit: 0 });
    const [stem, left, right] = ranged
      ? [path.slice(0, ranged.index), Number(ranged[1]), Number(ranged[2])]
      : [path, width - 1, 0];
    for (let bit = 0; bit < width; bit++)
      this.bits.set(`${stem}[${right + (left < right ? -bit : bit)}]`, { code, bit });
  }
}
