/**
 * Turns the cycles that a VCD file has recorded into vectors. A register that the file lacks, or has at x or z, is
 * simulated along with them, and such an input is drawn at random. Changes between clock edges are not seen.
 */
import { InputError, placed, quoted, Random, range, sharedInts, WORDS_PER_NET } from '../../base/index.ts';
import { findBits } from '../../formats/dumps/dump-names.ts';
import { UNKNOWN, Vcd } from '../../formats/dumps/vcd.ts';
import { CLOCK_NAME } from '../../model/circuit/bind.ts';
import type { Design } from '../../model/circuit/circuit.ts';
import { nextStateLogicOf } from '../../model/logic/next-state.ts';
import { MAX_POOL_WORDS, type VectorPool } from '../../model/workload.ts';
import { StateMachine } from './state-machine.ts';

export interface Recording {
  pool: VectorPool;
  scope: string;
  /** The bits that the file has. */
  recorded: Set<number>;
  warnings: string[];
}

const STREAM = -1001;

/** `probabilities` are NaN for the bits that the user has left open; the others are drawn, whatever the file says. */
export function recordedCycles(
  design: Design,
  dump: { text: string; file: string; scope?: string; clockPorts: Set<string> },
  probabilities: Float32Array,
  seed: number,
): Recording {
  const { file } = dump;
  const vcd = new Vcd(dump.text, file);
  const { scope, bits: found } = findBits(design, vcd.bits, file, dump.scope);
  const machine = new StateMachine(design);
  const clockBits = [
    ...range(design.inputCount).filter((bit) => dump.clockPorts.has(design.bitNames[bit])),
    ...nextStateLogicOf(design).clockBits,
  ];
  const isOwnClock = (path: string): boolean =>
    path.startsWith(scope) &&
    !path.includes('/', scope.length + 1) &&
    CLOCK_NAME.test(path.slice(scope.length));
  // A format such as .bench has no clock input, though its simulation had one.
  const clock =
    clockBits.flatMap((bit) => found.find((each) => each.bit === bit)?.signal ?? []).at(0) ??
    (design.registers.length > 0 ? [...vcd.bits].find(([path]) => isOwnClock(path))?.[1] : undefined);

  const bitCount = probabilities.length;
  const random = new Random(seed, STREAM);
  const isStored = new Set(design.registers.map(({ bit }) => bit));
  const drawn = range(bitCount).filter((bit) => !isStored.has(bit) || !Number.isNaN(probabilities[bit]));
  const maxCount = 32 * Math.ceil(MAX_POOL_WORDS / bitCount);
  const columns: Int32Array[] = [];
  let count = 0;
  let unknownCycles = 0;
  machine.start();
  const visit = (levels: Uint8Array): boolean => {
    const known = found.filter(({ bit }, i) => levels[i] !== UNKNOWN && Number.isNaN(probabilities[bit]));
    if (levels.includes(UNKNOWN)) unknownCycles++;
    if (count > 0 && known.filter(({ bit }) => isStored.has(bit)).length < isStored.size) machine.step();
    for (const bit of drawn)
      machine.fill(
        bit,
        Number(random.uniform() < (Number.isNaN(probabilities[bit]) ? 0.5 : probabilities[bit])),
      );
    for (const [i, { bit, inverted }] of found.entries())
      if (levels[i] !== UNKNOWN && Number.isNaN(probabilities[bit])) machine.fill(bit, levels[i] ^ inverted);
    if (count % 32 === 0) columns.push(new Int32Array(bitCount));
    for (let bit = 0; bit < bitCount; bit++)
      columns[count >> 5][bit] |= (machine.block.bits[bit * WORDS_PER_NET] & 1) << (count & 31);
    return ++count < maxCount;
  };
  const triggerCount = found.filter(({ bit }) => bit < design.inputCount).length || found.length;
  const cutAtLine = vcd.sample(
    found.map(({ signal }) => signal),
    { clock, triggerCount },
    visit,
  );
  if (count === 0)
    throw new InputError(
      `it has no ${clock ? 'rising edge of the clock' : 'change of an input'} in ${quoted(scope)}`,
      { file, line: 1 },
    );

  const words = sharedInts(columns.length * bitCount);
  for (const [i, column] of columns.entries()) words.set(column, i * bitCount);
  const warnings = [
    ...(cutAtLine
      ? [placed('the file is cut short; the cycles before this line are used', { file, line: cutAtLine })]
      : []),
    ...(count === maxCount ? [`${file}: only its first ${count} cycles are used`] : []),
    ...(unknownCycles > 0
      ? [
          `${file}: ${unknownCycles} of its ${count} cycles have x or z; there, inputs are drawn and registers simulated`,
        ]
      : []),
  ];
  return { pool: { count, words }, scope, recorded: new Set(found.map(({ bit }) => bit)), warnings };
}
