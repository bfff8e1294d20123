/**
 * Matches the wire capacitances of a SPEF file to a design's nets by name, and warns of the nets that it lacks.
 */
import { canonicalName, InputError, quoted } from '../../base/index.ts';
import { type Design, netCount } from '../../model/circuit/circuit.ts';
import type { Parasitics } from '../../model/layout/layout.ts';
import { readSpef } from './spef.ts';

export function readParasitics(
  { name, circuit, fileNets, netNames, pinCounts }: Design,
  text: string,
  file: string,
): Parasitics {
  const extractedFf = readSpef(text, file);
  const wiresFf = new Float32Array(netCount(circuit)).fill(NaN);
  // The names that an assignment joins are one net here, and may be several there.
  for (const [i, net] of fileNets.numbers.entries()) {
    const capacitanceFf = net < 0 ? undefined : extractedFf.get(canonicalName(fileNets.names[i]));
    if (capacitanceFf !== undefined) wiresFf[net] = (wiresFf[net] || 0) + capacitanceFf;
  }
  if (wiresFf.every(Number.isNaN))
    throw new InputError(`it has no net of ${quoted(name)}`, { file, line: 1 });
  const lacking = netNames.filter(
    (_, net) => net >= circuit.sourceCount && pinCounts[net] > 0 && Number.isNaN(wiresFf[net]),
  );
  return {
    wiresFf,
    warnings:
      lacking.length > 0
        ? [
            `${file}: it lacks ${lacking.length} of the nets, such as ${quoted(lacking[0])}; their capacitance is estimated`,
          ]
        : [],
  };
}
