/** Small circuits for tests, and plain evaluators that share no code with the kernels. */
import { builtInLibrary } from '../../electron/engine/formats/built-in-libraries.ts';
import { DesignFiles } from '../../electron/engine/formats/design-files.ts';
import { readNetlist } from '../../electron/engine/formats/netlist-file.ts';
import { bindNetlist } from '../../electron/engine/model/circuit/bind.ts';
import { buildLibrary } from '../../electron/engine/model/library/library.ts';
import { written } from './files.ts';

export const PTM45 = buildLibrary(builtInLibrary('ptm45'));

/** RTL is refused, where the service would have it synthesised. */
export function readNetlistFile(netlist, top = undefined, verilog = []) {
  const read = readNetlist({ netlist, top, verilog }, new DesignFiles());
  if (read.refusal) throw read.refusal;
  return read;
}

export const read = (name, text, top = undefined) => readNetlistFile(written(name, text), top);

export const bound = (name, text, library = PTM45) => bindNetlist(read(name, text), library);

export const allVectors = (bits) =>
  Array.from({ length: 2 ** bits }, (_, i) => (2 ** bits + i).toString(2).slice(1));

/** Every net's value. The output of gate `flipped` is inverted. */
export function evaluate(circuit, vector, flipped = -1) {
  const values = Array.from(
    circuit.sourceBit,
    (bit, i) => Number(vector[bit] ?? 0) ^ circuit.sourceInverted[i],
  );
  for (const [gate, cell] of circuit.gateCell.entries())
    values.push(circuit.cells[cell].truth[stateOf(circuit, gate, values)] ^ Number(gate === flipped));
  return values;
}

export const pinsOf = (circuit, gate) => [
  ...circuit.pinNet.subarray(circuit.pinStart[gate], circuit.pinStart[gate + 1]),
];

export const stateOf = (circuit, gate, values) =>
  pinsOf(circuit, gate).reduce((state, net, pin) => state + values[net] * 2 ** pin, 0);

export function endpointValues(circuit, vector) {
  const values = evaluate(circuit, vector);
  return Array.from(circuit.endpointNet, (net) => values[net]).join('');
}

/** The endpoints' values under each vector, counting up with the first input as the highest bit. */
export const truthTable = ({ circuit }) =>
  allVectors(circuit.bitCount).map((vector) => endpointValues(circuit, vector));

/** The message of what `work` throws, without the folder of the file that it names. */
export function refusal(work) {
  try {
    work();
  } catch (error) {
    if (error.name !== 'InputError') throw error;
    return error.message.replace(/^\S*[\\/](?=[^\\/\s]+:)/, '');
  }
  return 'nothing was refused';
}
