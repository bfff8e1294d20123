/**
 * Bit-parallel logic simulation, on the native kernel. A block holds 256 input vectors, each in one lane of every
 * net's words. It has no delays and no unknown values.
 */
import { alignedWords, LANES, type Random, WORDS_PER_NET } from '../../base/index.ts';
import { type Circuit, inputsOf, type LogicGraph, netCount } from '../../model/circuit/circuit.ts';
import { drawVectors, type Vectors } from '../../model/workload.ts';
import { type LogicKernel, logicKernels } from './kernel.ts';

/** Simulates block number `index` of a run. */
export type FillBlock = (block: LogicBlock<LogicGraph>, index: number) => void;

export const fillByCounting: FillBlock = (block, index) => block.simulateCounting(index * LANES);

export class LogicBlock<Graph extends LogicGraph = Circuit> {
  readonly graph: Graph;
  readonly kernel: LogicKernel;
  /** It has `WORDS_PER_NET` words for each net. */
  readonly values: Uint32Array;
  /** It has as many words for each bit of the vectors. */
  readonly bits: Uint32Array;
  private readonly sources: Int32Array;

  constructor(graph: Graph, instructionSet?: string) {
    this.graph = graph;
    this.kernel = new (logicKernels().LogicKernel)(graph, instructionSet);
    this.values = alignedWords(netCount(graph) * WORDS_PER_NET);
    this.bits = alignedWords(graph.bitCount * WORDS_PER_NET);
    this.sources = graph.sourceBit.map((_, source) => source);
  }

  /** Simulates random vectors, which are uniform by default. */
  simulateRandom(random: Random, vectors?: Vectors): void {
    if (vectors) drawVectors(vectors, random, this.bits);
    else random.fill(this.bits);
    this.simulate();
  }

  /** Simulates the vectors that count from `first` in binary, with bit 0 the least significant. */
  simulateCounting(first: number): void {
    this.simulateLanes(LANES, (lane, bit) => bit < 31 && (((first + lane) >> bit) & 1) === 1);
  }

  /** Simulates at most 256 strings of 0 and 1. */
  simulateVectors(vectors: string[]): void {
    this.simulateLanes(vectors.length, (lane, bit) => vectors[lane][bit] === '1');
  }

  valueOf(net: number, lane: number): number {
    return bitOf(this.values, net, lane);
  }

  /** Gives the gate's inputs, with pin i in bit i. */
  stateOf(gate: number, lane: number): number {
    return inputsOf(this.graph, gate).reduce(
      (state, net, pin) => state | (this.valueOf(net, lane) << pin),
      0,
    );
  }

  /** Fills in the gate's state in every lane. */
  statesOf(gate: number, states: Uint8Array): void {
    const { pinStart, pinNet } = this.graph;
    states.fill(0);
    for (let pin = pinStart[gate]; pin < pinStart[gate + 1]; pin++)
      for (let lane = 0; lane < LANES; lane++)
        states[lane] |= bitOf(this.values, pinNet[pin], lane) << (pin - pinStart[gate]);
  }

  vectorOf(lane: number): string {
    return Array.from({ length: this.graph.bitCount }, (_, bit) => bitOf(this.bits, bit, lane)).join('');
  }

  private simulateLanes(laneCount: number, isOne: (lane: number, bit: number) => boolean): void {
    this.bits.fill(0);
    for (let lane = 0; lane < laneCount; lane++)
      for (let bit = 0; bit < this.graph.bitCount; bit++)
        if (isOne(lane, bit)) this.bits[bit * WORDS_PER_NET + (lane >> 5)] |= 1 << (lane & 31);
    this.simulate();
  }

  /** Simulates the bits as they stand. */
  simulate(): void {
    this.loadSources();
    this.kernel.simulate(this.values);
  }

  loadSources(): void {
    const { sourceBit, sourceInverted } = this.graph;
    this.kernel.gather(this.bits, sourceBit, this.values, this.sources, sourceInverted);
  }
}

export const bitOf = (words: Uint32Array, row: number, lane: number): number =>
  (words[row * WORDS_PER_NET + (lane >> 5)] >>> (lane & 31)) & 1;
