/** Netlists of a million gates, for the benchmark. */
import { range } from '../../electron/engine/base/arrays.ts';
import { Random } from '../../electron/engine/base/random.ts';

const GATES = 1e6;
const INPUTS = 1000;
const WINDOW = 5000;

/** Each gate reads two of the nets just before it, and every fiftieth net is a flip-flop's. */
function gates(write) {
  const random = new Random(1, 0);
  const before = (net) => `n${net - 1 - Math.floor(random.uniform() * Math.min(net, WINDOW))}`;
  return range(GATES).map((i) =>
    write(
      i % 50 === 0 ? 'DFF' : i % 2 ? 'NAND' : 'NOR',
      `n${INPUTS + i}`,
      before(INPUTS + i),
      before(INPUTS + i),
      i,
    ),
  );
}

const inputs = range(INPUTS).map((i) => `n${i}`);
const outputs = range(INPUTS).map((i) => `n${GATES + i}`);

export const LARGE_NETLISTS = {
  'cells.v': () => [
    `module large (clk, ${[...inputs, ...outputs]});\ninput clk, ${inputs};\noutput ${outputs};`,
    ...range(GATES - INPUTS).map((i) => `wire n${INPUTS + i};`),
    ...gates((type, y, a, b, i) =>
      type === 'DFF'
        ? `DFF_X1 u${i} (.D(${a}), .CK(clk), .Q(${y}));`
        : `${type}2_X1 u${i} (.A(${a}), .B(${b}), .Y(${y}));`,
    ),
    'endmodule',
  ],
  'gates.bench': () => [
    ...inputs.map((net) => `INPUT(${net})`),
    ...outputs.map((net) => `OUTPUT(${net})`),
    ...gates((type, y, a, b) => `${y} = ${type}(${type === 'DFF' ? a : [a, b]})`),
  ],
  'covers.blif': () => [
    `.model large\n.inputs ${inputs.join(' ')}\n.outputs ${outputs.join(' ')}`,
    ...gates((type, y, a, b) =>
      type === 'DFF' ? `.latch ${a} ${y} 0` : `.names ${a} ${b} ${y}\n${type === 'NOR' ? '00 1' : '11 0'}`,
    ),
  ],
};
