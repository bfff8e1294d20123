/**
 * Parses the Boolean expressions of Liberty by recursive descent. In them a space is an AND, and an apostrophe
 * after an operand is a NOT. The result can only be evaluated; it keeps no syntax tree.
 */
import { LIMITS } from '../../base/index.ts';

export interface LibertyFunction {
  names: string[];
  evaluate(levelOf: (name: string) => number): number;
}

type Evaluate = LibertyFunction['evaluate'];

/** The binary operators, from the lowest precedence to the highest. */
const LEVELS = [
  { operators: '+|', apply: (a: number, b: number): number => a | b },
  { operators: '&*', apply: (a: number, b: number): number => a & b },
  { operators: '^', apply: (a: number, b: number): number => a ^ b },
];

/** Returns undefined if the text is not an expression. */
export function parseFunction(text: string): LibertyFunction | undefined {
  const tokens = [...(text.match(/[\w[\].$]+|\S/g) ?? []), ';'];
  const names = new Set<string>();
  const faults: number[] = [];
  let at = 0;
  const accept = (operators: string): boolean => operators.includes(tokens[at]) && ++at > 0;

  const binary = (level: number, depth: number): Evaluate => {
    if (level === LEVELS.length) return operand(depth);
    const { operators, apply } = LEVELS[level];
    const parts = [binary(level + 1, depth)];
    while (faults.length === 0 && (accept(operators) || (level === 1 && /^[\w(!]/.test(tokens[at]))))
      parts.push(binary(level + 1, depth));
    return (levelOf) => parts.map((part) => part(levelOf)).reduce(apply);
  };
  const operand = (depth: number): Evaluate => {
    let inverted = 0;
    while (accept('!')) inverted ^= 1;
    const name = tokens[at];
    let inner: Evaluate = () => Number(name);
    if (depth < LIMITS.nesting && accept('(')) {
      inner = binary(0, depth + 1);
      if (!accept(')')) faults.push(at);
    } else if (/^\w/.test(name)) {
      at++;
      if (name !== '0' && name !== '1') {
        names.add(name);
        inner = (levelOf): number => levelOf(name);
      }
    } else {
      faults.push(at);
    }
    while (accept("'")) inverted ^= 1;
    return (levelOf) => inner(levelOf) ^ inverted;
  };

  const evaluate = binary(0, 0);
  return faults.length === 0 && at === tokens.length - 1 ? { names: [...names], evaluate } : undefined;
}
