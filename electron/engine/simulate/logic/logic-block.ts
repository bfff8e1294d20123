/** Blocks of 256 input vectors, simulated at once. */
import { alignedWords, LANES, WORDS_PER_NET } from '../../base/kernels.ts';
import type { Random } from '../../base/random.ts';
import { type Circuit, inputsOf, netCount } from '../../model/circuit/circuit.ts';
import { drawVectors, type Vectors } from '../../model/workload.ts';
import { type LogicKernel, logicKernels } from './kernel.ts';

export class LogicBlock {
  readonly circuit: Circuit;
  readonly kernel: LogicKernel;
  /** `WORDS_PER_NET` words for each net. */
  readonly values: Uint32Array;
  /** Likewise for each digit. */
  readonly digits: Uint32Array;
  private readonly sources: Int32Array;

  constructor(circuit: Circuit, instructionSet?: string) {
    this.circuit = circuit;
    this.kernel = new (logicKernels().LogicKernel)(circuit, instructionSet);
    this.values = alignedWords(netCount(circuit) * WORDS_PER_NET);
    this.digits = alignedWords(circuit.digitCount * WORDS_PER_NET);
    this.sources = circuit.sourceDigit.map((_, source) => source);
  }

  /** By default they are uniform. */
  simulateRandom(random: Random, vectors?: Vectors): void {
    if (vectors) drawVectors(vectors, random, this.digits);
    else random.fill(this.digits);
    this.simulate();
  }

  /** The vectors that count from `first` in binary, with digit 0 the least significant. */
  simulateCounting(first: number): void {
    this.simulateLanes(LANES, (lane, digit) => digit < 31 && (((first + lane) >> digit) & 1) === 1);
  }

  /** At most 256 strings of 0 and 1. */
  simulateVectors(vectors: string[]): void {
    this.simulateLanes(vectors.length, (lane, digit) => vectors[lane][digit] === '1');
  }

  valueOf(net: number, lane: number): number {
    return bitOf(this.values, net, lane);
  }

  /** The gate's inputs, with pin i in bit i. */
  stateOf(gate: number, lane: number): number {
    return inputsOf(this.circuit, gate).reduce(
      (state, net, pin) => state | (this.valueOf(net, lane) << pin),
      0,
    );
  }

  /** The gate's state in every lane. */
  statesOf(gate: number, states: Uint8Array): void {
    const { pinStart, pinNet } = this.circuit;
    states.fill(0);
    for (let pin = pinStart[gate]; pin < pinStart[gate + 1]; pin++)
      for (let lane = 0; lane < LANES; lane++)
        states[lane] |= bitOf(this.values, pinNet[pin], lane) << (pin - pinStart[gate]);
  }

  vectorOf(lane: number): string {
    return Array.from({ length: this.circuit.digitCount }, (_, digit) =>
      bitOf(this.digits, digit, lane),
    ).join('');
  }

  private simulateLanes(laneCount: number, isOne: (lane: number, digit: number) => boolean): void {
    this.digits.fill(0);
    for (let lane = 0; lane < laneCount; lane++)
      for (let digit = 0; digit < this.circuit.digitCount; digit++)
        if (isOne(lane, digit)) this.digits[digit * WORDS_PER_NET + (lane >> 5)] |= 1 << (lane & 31);
    this.simulate();
  }

  /** From the digits as they stand. */
  simulate(): void {
    this.loadSources();
    this.kernel.simulate(this.values);
  }

  loadSources(): void {
    const { sourceDigit, sourceInverted } = this.circuit;
    this.kernel.gather(this.digits, sourceDigit, this.values, this.sources, sourceInverted);
  }
}

export const bitOf = (words: Uint32Array, row: number, lane: number): number =>
  (words[row * WORDS_PER_NET + (lane >> 5)] >>> (lane & 31)) & 1;
