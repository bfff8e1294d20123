/** Seeded damage to a file: words or lines that are dropped, repeated or replaced. */
import { Random } from '../../electron/engine/base/random.ts';

export const MUTANTS = Number(process.env.SETSCOPE_TEST_MUTANTS ?? 300);
const PLANTED = [
  '(',
  ')',
  '{',
  '}',
  '[',
  ']',
  '"',
  ';',
  '\\',
  '\n',
  '$',
  '`',
  '*',
  '.',
  '-1',
  '0',
  '1e999',
  '99999999999',
  'x',
  '__proto__',
  'constructor',
  '\0',
  'é',
];

export function mutated(text, stream) {
  const random = new Random(7, stream);
  const below = (count) => Math.floor(random.uniform() * count);
  const pieces = text.split(below(3) === 0 ? /(?<=\n)/ : /\b|(?<=\W)/);
  for (let count = 1 + below(2); count > 0; count--) {
    const at = below(pieces.length);
    const other = pieces[below(pieces.length)];
    const planted = PLANTED[below(PLANTED.length)];
    pieces.splice(
      ...[
        [at, 1],
        [at, 1, other],
        [at, 0, other],
        [at, 1, planted],
        [at, 0, planted],
        [at, Infinity],
      ][below(6)],
    );
  }
  return Buffer.from(pieces.join(''), 'latin1');
}
