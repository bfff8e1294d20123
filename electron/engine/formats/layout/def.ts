/**
 * Reads the die, the components and the pins of a placement from DEF, and the sizes of cells from LEF. Rows,
 * routing and the lists of nets are passed over.
 */
import { canonicalName, inFile, quoted } from '../../base/index.ts';
import { type Syntax, Tokens } from '../tokens.ts';

export type Point = [xUm: number, yUm: number];

export interface Component {
  cell: string;
  /** Its lower left corner; missing if it is not placed. */
  at?: Point;
  /** It is turned by a quarter, so its width and height swap. */
  isTurned: boolean;
}

/** The keys of the maps are canonical names. */
export interface Def {
  die?: [Point, Point];
  components: Map<string, Component>;
  pins: Map<string, Point>;
}

const SYNTAX: Syntax = { commentStarts: '#', comment: /#.*/y, token: /"[^"]*"|;|(?:\\.|[^\s;])+/y };
const SECTIONS =
  /^(PROPERTYDEFINITIONS|VIAS|STYLES|NONDEFAULTRULES|REGIONS|PINPROPERTIES|BLOCKAGES|SLOTS|FILLS|SPECIALNETS|NETS|SCANCHAINS|GROUPS)$/;

const keyword = (tokens: Tokens): string => tokens.next().toUpperCase();

function skipToEnd(tokens: Tokens, name: string): void {
  while (keyword(tokens) !== 'END' || tokens.current.toUpperCase() !== name.toUpperCase())
    if (tokens.at('')) throw tokens.unexpected(quoted(`END ${name}`));
  tokens.next();
}

export function readDef(text: string, file: string): Def {
  const tokens = new Tokens(text, inFile(file), SYNTAX);
  const def: Def = { components: new Map(), pins: new Map() };
  let perUm: number | undefined;
  let divider = '/';
  let brackets = '[]';
  const readName = (): string => {
    const name = tokens.next();
    return canonicalName(
      divider === '/' && brackets === '[]'
        ? name
        : name.replaceAll(divider, '/').replaceAll(brackets[0], '[').replaceAll(brackets[1], ']'),
    );
  };
  const readPoint = (): Point => {
    if (perUm === undefined) throw tokens.error('UNITS must come before the first coordinate');
    tokens.expect('(');
    const point: Point = [tokens.number() / perUm, tokens.number() / perUm];
    tokens.expect(')');
    return point;
  };
  const readLocation = (): Omit<Component, 'cell'> => {
    let location: Omit<Component, 'cell'> = { isTurned: false };
    while (!tokens.accept(';')) {
      if (tokens.at('') || tokens.at('-')) throw tokens.unexpected("';'");
      if (tokens.next() !== '+' || !/^(PLACED|FIXED|COVER)$/i.test(tokens.current)) continue;
      tokens.next();
      location = { at: readPoint(), isTurned: /^F?[EW]$/i.test(tokens.current) };
    }
    return location;
  };
  const readSection = (name: string, readItem: () => void): void => {
    tokens.skipPast(';');
    while (tokens.accept('-')) readItem();
    if (tokens.current.toUpperCase() !== 'END') throw tokens.unexpected(`'-' or 'END ${name}'`);
    skipToEnd(tokens, name);
  };

  for (let word = keyword(tokens); word !== 'END'; word = keyword(tokens)) {
    if (word === '') throw tokens.unexpected("'END DESIGN'");
    if (word === 'COMPONENTS')
      readSection(word, () => {
        const name = readName();
        def.components.set(name, { cell: tokens.next(), ...readLocation() });
      });
    else if (word === 'PINS')
      readSection(word, () => {
        const name = readName();
        const { at } = readLocation();
        if (at) def.pins.set(name, at);
      });
    else if (SECTIONS.test(word)) skipToEnd(tokens, word);
    else if (word === 'BEGINEXT') tokens.skipPast('ENDEXT');
    else {
      if (word === 'DIVIDERCHAR' && tokens.current.length === 3) divider = tokens.current[1];
      if (word === 'BUSBITCHARS' && tokens.current.length === 4) brackets = tokens.current.slice(1, 3);
      if (
        word === 'UNITS' &&
        keyword(tokens) + keyword(tokens) === 'DISTANCEMICRONS' &&
        (perUm = tokens.number()) < 1
      )
        throw tokens.error('a micron needs at least one unit');
      while (word === 'DIEAREA' && tokens.at('(')) def.die = boundsOf([...(def.die ?? []), readPoint()]);
      tokens.skipPast(';');
    }
  }
  if (tokens.current.toUpperCase() !== 'DESIGN') throw tokens.unexpected("'END DESIGN'");
  return def;
}

/** The lower left and the upper right corner. */
export function boundsOf(points: Iterable<Point>): [Point, Point] {
  const low: Point = [Infinity, Infinity];
  const high: Point = [-Infinity, -Infinity];
  for (const point of points)
    for (let axis = 0; axis < 2; axis++) {
      low[axis] = Math.min(low[axis], point[axis]);
      high[axis] = Math.max(high[axis], point[axis]);
    }
  return [low, high];
}

/** The width and height of each cell, by its lower-case name. A technology LEF has none. */
export function readLef(text: string, file: string): Map<string, Point> {
  const tokens = new Tokens(text, inFile(file), SYNTAX);
  const sizes = new Map<string, Point>();
  let isLef = false;
  while (!tokens.at('')) {
    const word = keyword(tokens);
    isLef ||= /^(VERSION|LAYER|MACRO|SITE)$/.test(word);
    if (word === 'PROPERTYDEFINITIONS') skipToEnd(tokens, word);
    if (word !== 'MACRO') continue;
    const name = tokens.next();
    for (let inner = keyword(tokens); inner !== 'END' || !tokens.accept(name); inner = keyword(tokens)) {
      if (inner === '' || inner === 'MACRO') throw tokens.unexpected(quoted(`END ${name}`));
      if (inner === 'PIN') skipToEnd(tokens, tokens.next());
      if (inner !== 'SIZE') continue;
      const widthUm = tokens.number();
      const by = keyword(tokens);
      const heightUm = tokens.number();
      if (by !== 'BY' || Math.min(widthUm, heightUm) < 0)
        throw tokens.error('syntax error: expected a width, BY and a height');
      sizes.set(name.toLowerCase(), [widthUm, heightUm]);
    }
  }
  if (!isLef) throw tokens.error('this is not LEF: it has no VERSION, LAYER or MACRO', 1);
  return sizes;
}
