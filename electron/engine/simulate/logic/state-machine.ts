/**
 * A design as a state machine, run for 256 sequences at once. Every register takes one step in each cycle, unless
 * a gate in its clock's path is shut. It knows no delays, and does not tell clocks or their edges apart.
 */
import { WORDS_PER_NET } from '../../base/index.ts';
import type { Design, LogicGraph, Register } from '../../model/circuit/circuit.ts';
import { nextStateLogicOf } from '../../model/logic/next-state.ts';
import { LogicBlock } from './logic-block.ts';

export class StateMachine {
  /** Its `bits` are the present inputs and state. */
  readonly block: LogicBlock<LogicGraph>;

  private readonly registers: Register[];
  private readonly registerBits: Int32Array;
  private readonly nextRows: Int32Array;

  constructor(design: Design) {
    this.block = new LogicBlock(nextStateLogicOf(design).graph);
    this.registerBits = Int32Array.from(design.registers, ({ bit }) => bit);
    this.registers = design.registers;
    this.nextRows = this.block.kernel.endpointRows().subarray(0, design.registers.length);
  }

  /** Puts each register at its initial value, which is 0 unless the file gives one. */
  start(): void {
    for (const { bit, startsHigh } of this.registers) this.fill(bit, Number(startsHigh));
  }

  fill(bit: number, value: number): void {
    this.block.bits.fill(-value, bit * WORDS_PER_NET, (bit + 1) * WORDS_PER_NET);
  }

  /** It leaves the next state in the block's `bits`, and nothing of use in its `values`. */
  step(): void {
    const { kernel, values, bits } = this.block;
    this.block.loadSources();
    kernel.simulateEndpoints(values);
    kernel.gather(values, this.nextRows, bits, this.registerBits);
  }
}
