/**
 * A design as a state machine, run for 256 sequences at once. Every register takes one step in each cycle, unless
 * a gate in its clock's path is shut. It knows no delays, and does not tell clocks or their edges apart.
 */
import { WORDS_PER_NET } from '../../base/kernels.ts';
import type { Design, Register } from '../../model/circuit/circuit.ts';
import { stateCircuitOf } from '../../model/circuit/next-state.ts';
import { LogicBlock } from './logic-block.ts';

export class Machine {
  /** Its `digits` are the present inputs and state. */
  readonly block: LogicBlock;
  readonly clockDigits: number[];
  readonly tickNets: number[];
  private readonly registers: Register[];
  private readonly registerDigits: Int32Array;
  private readonly nextRows: Int32Array;

  constructor(design: Design) {
    const { circuit, clockDigits, tickNets } = stateCircuitOf(design);
    this.block = new LogicBlock(circuit);
    this.clockDigits = clockDigits;
    this.tickNets = tickNets;
    this.registerDigits = Int32Array.from(design.registers, ({ digit }) => digit);
    this.registers = design.registers;
    this.nextRows = this.block.kernel.endpointRows().subarray(0, design.registers.length);
  }

  /** Puts each register at its initial value, which is 0 unless the file gives one. */
  start(): void {
    for (const { digit, startsHigh } of this.registers) this.fill(digit, Number(startsHigh));
  }

  fill(digit: number, value: number): void {
    this.block.digits.fill(-value, digit * WORDS_PER_NET, (digit + 1) * WORDS_PER_NET);
  }

  /** It leaves the next state in the block's `digits`, and nothing of use in its `values`. */
  step(): void {
    const { kernel, values, digits } = this.block;
    this.block.loadSources();
    kernel.simulateEndpoints(values);
    kernel.gather(values, this.nextRows, digits, this.registerDigits);
  }
}

/** Gives each register the next value that the machine's block was last simulated to. */
export function stepRegisters(
  { digits, values, circuit, kernel }: LogicBlock,
  registerDigits: Int32Array,
): void {
  kernel.gather(values, circuit.endpointNet.subarray(0, registerDigits.length), digits, registerDigits);
}
