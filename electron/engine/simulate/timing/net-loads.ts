/** The capacitance on a net. A slot is one input pin of one gate, numbered by its place in the circuit's `pinNet`. */
import type { Circuit } from '../../model/circuit/circuit.ts';

/** Returns the slot of each entry in the circuit's `readerGate`. */
export function readerSlots({ pinNet, readerStart }: Circuit): Int32Array {
  const slots = new Int32Array(pinNet.length);
  const next = readerStart.slice();
  for (let slot = 0; slot < pinNet.length; slot++) slots[next[pinNet[slot]]++] = slot;
  return slots;
}

/** Adds the pins that read a net to `fixedFf`, the load of its wire, its ports and its flip-flops. */
export function netLoadFf(
  { readerStart }: Circuit,
  readerSlot: Int32Array,
  slotFf: Float32Array,
  net: number,
  fixedFf: number,
): number {
  let loadFf = fixedFf;
  for (let at = readerStart[net]; at < readerStart[net + 1]; at++) loadFf += slotFf[readerSlot[at]];
  return loadFf;
}
