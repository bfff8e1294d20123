/**
 * Builds the decision diagram of a gate's output from those of its pins. Every combination of their leaves that some
 * vector gives is visited, and no other, so no pulse is simulated in vain.
 */
import { getOrInsert } from '../../../base/index.ts';
import { type Diagram, type Diagrams, leaf } from '../../../simulate/bdd/diagrams.ts';
import { FIRST_PULSE } from './pulse-table.ts';

/** The output that the pins in `known` force, when they are as in `ones`; else -1. */
function forcedBy(truth: number[], known: number, ones: number): number {
  for (let state = 0; state < truth.length; state++)
    if ((state & known) === ones && truth[state] !== truth[ones]) return -1;
  return truth[ones];
}

/**
 * `outputOf` gets a leaf of each operand. Given `truth`, it is spared where the pins that rest already decide the
 * output, as no pulse on the others can then get through.
 */
export function gateDiagram(
  diagrams: Diagrams,
  operands: Diagram[],
  outputOf: (leaves: number[]) => number,
  truth?: number[],
): Diagram {
  if (operands.length === 1) return diagrams.map(operands[0], (value) => outputOf([value]));
  // The first pins' leaves, under a number that is past those of the two decided outputs.
  const prefixes: { leaves: number[]; known: number; ones: number; longer: Map<number, number> }[] = [];
  const numberOf = (leaves: number[], known: number, ones: number): number => {
    const forced = truth ? forcedBy(truth, known, ones) : -1;
    if (forced >= 0) return forced;
    if (leaves.length === operands.length) return outputOf(leaves);
    return FIRST_PULSE - 1 + prefixes.push({ leaves, known, ones, longer: new Map() });
  };
  let diagram = leaf(numberOf([], 0, 0));
  for (const [pin, operand] of operands.entries()) {
    const forced = [0, 1].map((value) => (truth ? forcedBy(truth, 1 << pin, value << pin) : -1));
    diagram = diagrams.apply(diagram, operand, {
      left: (prefix) => (prefix < FIRST_PULSE ? prefix : -1),
      right: (value) => (value < FIRST_PULSE ? forced[value] : -1),
      both(prefix, value) {
        const { leaves, known, ones, longer } = prefixes[prefix - FIRST_PULSE];
        const rests = Number(value < FIRST_PULSE);
        return getOrInsert(longer, value, () =>
          numberOf([...leaves, value], known | (rests << pin), ones | ((rests & value) << pin)),
        );
      },
    });
  }
  return diagram;
}
