/** A network simulated on 256 vectors in which any of its nets can be flipped, lane by lane. */
import { WORDS_PER_NET } from '../../base/kernels.ts';
import {
  bitSources,
  buildCircuit,
  cellOf,
  type Circuit,
  CONSTANT_SOURCES,
  gateCount,
  inputsOf,
} from '../../model/circuit/circuit.ts';
import { FIRST_BIT, functionCell } from '../../model/logic/logic-graph.ts';
import { LogicBlock } from './logic-block.ts';

/** Each of `nets` is followed by an XOR with a bit of its own, after the network's. */
export class FaultyBlock extends LogicBlock {
  /** Where each of the network's nets is here. */
  readonly netOf: number[];
  /** `WORDS_PER_NET` words for each of `nets`: the lanes in which it is flipped. */
  readonly flips: Uint32Array;

  constructor(given: Circuit, nets: number[]) {
    const sources = [...CONSTANT_SOURCES, ...bitSources(given.bitCount + nets.length)];
    const gates: Parameters<typeof buildCircuit>[1] = [];
    const places = new Map(nets.map((net, place) => [net, place]));
    const netOf: number[] = [];
    const add = (gate: (typeof gates)[number]): number => sources.length + gates.push(gate) - 1;
    for (let net = 0; net < given.sourceCount + gateCount(given); net++) {
      const gate = net - given.sourceCount;
      const place = places.get(net);
      const own =
        gate < 0
          ? net
          : add({
              cell: cellOf(given, gate),
              inputs: Array.from(inputsOf(given, gate), (each) => netOf[each]),
            });
      netOf[net] =
        place === undefined
          ? own
          : add({ cell: functionCell([0, 1, 1, 0]), inputs: [own, FIRST_BIT + given.bitCount + place] });
    }
    super(
      buildCircuit(
        sources,
        gates,
        Array.from(given.endpointNet, (net) => netOf[net]),
      ),
    );
    this.netOf = netOf;
    this.flips = this.bits.subarray(given.bitCount * WORDS_PER_NET);
  }

  /** On the vectors of a block of the network. */
  simulateLike({ bits }: LogicBlock): void {
    this.bits.set(bits);
    this.simulate();
  }

  /** The lanes of one word in which a net differs from that block's. */
  differenceFrom({ values }: LogicBlock, net: number, word: number): number {
    return values[net * WORDS_PER_NET + word] ^ this.values[this.netOf[net] * WORDS_PER_NET + word];
  }
}
