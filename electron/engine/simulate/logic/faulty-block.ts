/** Simulates a logic graph on 256 vectors, in which chosen nets can be flipped lane by lane. */
import { WORDS_PER_NET } from '../../base/index.ts';
import {
  cellOf,
  FIRST_BIT,
  gateFunction,
  GraphBuilder,
  inputsOf,
  type LogicGraph,
  netCount,
} from '../../model/logic/logic-graph.ts';
import { LogicBlock } from './logic-block.ts';

/** Each of `nets` is followed by an XOR with a bit of its own, after the given graph's. */
export class FaultyBlock extends LogicBlock<LogicGraph> {
  /** The given graph without flips, which this is compared with. */
  readonly right: LogicBlock<LogicGraph>;
  /** Where each of the given graph's nets is here. */
  private readonly netOf: number[];
  /** It has `WORDS_PER_NET` words for each of `nets`: the lanes in which it is flipped. */
  readonly flips: Uint32Array;

  constructor(given: LogicGraph, nets: number[]) {
    const builder = new GraphBuilder(given.bitCount + nets.length);
    const places = new Map(nets.map((net, place) => [net, place]));
    const netOf: number[] = [];
    for (let net = 0; net < netCount(given); net++) {
      const gate = net - given.sourceCount;
      const place = places.get(net);
      const own =
        gate < 0
          ? net
          : builder.add(
              cellOf(given, gate),
              Array.from(inputsOf(given, gate), (each) => netOf[each]),
            );
      netOf[net] =
        place === undefined
          ? own
          : builder.add(gateFunction([0, 1, 1, 0]), [own, FIRST_BIT + given.bitCount + place]);
    }
    super(builder.finish(Array.from(given.endpointNet, (net) => netOf[net])));
    this.right = new LogicBlock(given);
    this.netOf = netOf;
    this.flips = this.bits.subarray(given.bitCount * WORDS_PER_NET);
  }

  /** Simulates the vectors that `right` has. */
  simulateLikeRight(): void {
    this.bits.set(this.right.bits);
    this.simulate();
  }

  /** Gives the lanes of one word in which a net differs from its value in `right`. */
  differenceOn(net: number, word: number): number {
    return (
      this.right.values[net * WORDS_PER_NET + word] ^ this.values[this.netOf[net] * WORDS_PER_NET + word]
    );
  }
}
