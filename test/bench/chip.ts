/**
 * A generated design that looks like a chip: a grid of blocks, each a bank of flip-flops behind 15 to 40 levels of
 * reconvergent logic. Every gate and flip-flop is read. `node test/bench/chip.ts GATES FILE.bench` writes one.
 */
import { writeFileSync } from 'node:fs';
import { range, sum } from '../../electron/engine/base/arrays.ts';
import { Random } from '../../electron/engine/base/random.ts';

const BLOCK_GATES = [1000, 5000];
const LEVELS = [15, 40];
const GATES_PER_FLIP_FLOP = [10, 15];
/** Of a block's flip-flops, those that steer the whole block, as enables and selects do. */
const CONTROLS = 3;
const GLOBAL_CONTROLS = 4;
/** How far along its level a local wire reaches, on average. */
const LOCAL_REACH = 4;

/** Kind, inputs, and share in percent. An `and` is an OR instead where that keeps its output livelier. */
const MIX = [
  ['not', 1, 14],
  ['buf', 1, 5],
  ['nand', 2, 36],
  ['nand', 3, 10],
  ['nand', 4, 4],
  ['and', 2, 13],
  ['and', 3, 4],
  ['and', 4, 2],
  ['xor', 2, 7],
  ['xnor', 2, 5],
];
/** Where a gate's side inputs come from, in percent. */
const WIRES = { local: 80, inBlock: 8, control: 6, neighbour: 4, far: 1.5, global: 0.5 };
const MIX_SHARES = MIX.map(([, , share]) => share);
const WIRE_SHARES = Object.values(WIRES);

const product = (values) => values.reduce((a, b) => a * b, 1);

/** The gate's type in .bench, and its probability of being 1 if its inputs were independent. */
function typeOf(kind, ones, random) {
  if (kind === 'not') return ['NOT', 1 - ones[0]];
  if (kind === 'buf') return ['BUFF', ones[0]];
  const odd = (1 - product(ones.map((one) => 1 - 2 * one))) / 2;
  if (kind === 'xor') return ['XOR', odd];
  if (kind === 'xnor') return ['XNOR', 1 - odd];
  // Left to probability, deep logic would settle at constants, which synthesis removes.
  const all = product(ones);
  const none = product(ones.map((one) => 1 - one));
  const isAnd = random.uniform() * (all ** 2 + none ** 2) < all ** 2;
  if (kind === 'and') return isAnd ? ['AND', all] : ['OR', 1 - none];
  return isAnd ? ['NAND', 1 - all] : ['NOR', none];
}

class Chip {
  lines = [];

  constructor(gateCount, seed) {
    this.random = new Random(seed, 0);
    this.blocks = [];
    for (let left = gateCount; left > 0; left -= this.blocks.at(-1).gateCount) {
      const wanted = this.between(BLOCK_GATES);
      this.blocks.push(this.newBlock(left - wanted < BLOCK_GATES[0] ? left : wanted));
    }
    this.columns = Math.ceil(Math.sqrt(this.blocks.length));
    // Ports grow with the die's edge.
    const portCount = Math.ceil(Math.sqrt(gateCount));
    const inputs = range(portCount).map((i) => ({ name: `in${i}`, one: 0.5 }));
    this.globals = inputs.slice(0, GLOBAL_CONTROLS);
    for (const input of inputs) {
      this.lines.push(`INPUT(${input.name})`);
      this.any(this.blocks).levels[0].push(input);
    }
    for (const [place, block] of this.blocks.entries()) this.fill(block, place);
    const driven = range(portCount).map(() => this.any(this.any(this.blocks).levels.at(-1)).name);
    for (const name of new Set(driven)) this.lines.push(`OUTPUT(${name})`);
  }

  between([low, high]) {
    return low + Math.floor(this.random.uniform() * (high - low + 1));
  }

  any(items) {
    return items[this.between([0, items.length - 1])];
  }

  /** One of a row, close to a fraction of its length. */
  near(row, position) {
    const offset = LOCAL_REACH * (this.random.exponential() - this.random.exponential());
    return row.at(Math.floor(position * row.length + offset) % row.length);
  }

  newBlock(gateCount) {
    const name = `b${this.blocks.length}`;
    const flipFlops = range(Math.ceil(gateCount / this.between(GATES_PER_FLIP_FLOP))).map((i) => ({
      name: `${name}_r${i}`,
      one: 0.5,
    }));
    return { name, gateCount, flipFlops, levels: [[...flipFlops]] };
  }

  /** A net from before `level`, so that no wire makes a loop or a deeper path. */
  sideInput(place, level, position) {
    const { blocks, random, columns } = this;
    const { levels, flipFlops } = blocks[place];
    const anyOf = (block) => this.any(this.any(block.levels.slice(0, level)));
    switch (Object.keys(WIRES)[random.pick(WIRE_SHARES, sum(WIRE_SHARES))]) {
      case 'local':
        return this.near(levels[Math.max(0, level - 1 - Math.floor(2 * random.exponential()))], position);
      case 'inBlock':
        return anyOf(blocks[place]);
      case 'control':
        return this.any(flipFlops.slice(0, CONTROLS));
      case 'neighbour':
        return anyOf(blocks[place + this.any([-columns, -1, 1, columns])] ?? blocks[place]);
      case 'far':
        return anyOf(this.any(blocks));
      default:
        return this.any(this.globals);
    }
  }

  fill({ name, gateCount, flipFlops, levels }, place) {
    const { random, lines } = this;
    const depth = Math.min(this.between(LEVELS), gateCount);
    // The last level is half as wide as the first.
    const gatesUpTo = (level) =>
      level + Math.round(((gateCount - depth) * (level / depth) * (4 - level / depth)) / 3);
    const owed = range(depth).map((level) => range(gatesUpTo(level + 1) - gatesUpTo(level)).map(() => []));
    const owe = (net, row, position) => row[Math.floor(position * row.length)].push(net);
    for (const [i, source] of levels[0].entries())
      owe(source, owed[Math.min(depth - 1, Math.floor(4 * random.exponential()))], i / levels[0].length);
    for (const [before, row] of owed.entries()) {
      const nets = row.map((own, i) => {
        const position = (i + 0.5) / row.length;
        const [kind, pins] = MIX[random.pick(MIX_SHARES, sum(MIX_SHARES))];
        const inputs = new Set(own);
        for (let tries = 0; inputs.size < pins && tries < 20; tries++)
          inputs.add(this.sideInput(place, before + 1, position));
        const fitting = inputs.size === pins ? kind : inputs.size > 1 ? 'nand' : 'not';
        const ones = [...inputs].map(({ one }) => one);
        const [type, one] = typeOf(fitting, ones, random);
        const net = { name: `${name}_g${gatesUpTo(before) + i}`, one };
        lines.push(`${net.name} = ${type}(${[...inputs].map((input) => input.name).join(', ')})`);
        if (before + 1 < depth) owe(net, owed[before + 1], position);
        return net;
      });
      levels.push(nets);
    }
    // The last level's gates have no other reader. The other flip-flops end shorter paths.
    const last = levels[depth];
    for (const [i, flipFlop] of flipFlops.entries()) {
      const data = last[i] ?? this.any(levels[this.between([Math.ceil(depth / 3), depth])]);
      lines.push(`${flipFlop.name} = DFF(${data.name})`);
    }
  }
}

/** In .bench. Its flip-flops come on top of `gateCount`. */
export const chipText = (gateCount, seed = 1) => `${new Chip(gateCount, seed).lines.join('\n')}\n`;

if (import.meta.main) {
  const [gates, file] = process.argv.slice(2);
  if (!(Number.isInteger(Number(gates)) && Number(gates) >= BLOCK_GATES[0] && file)) {
    console.error(`Usage: node test/bench/chip.ts GATES FILE.bench, with at least ${BLOCK_GATES[0]} gates`);
    process.exit(2);
  }
  writeFileSync(file, chipText(Number(gates)));
}
