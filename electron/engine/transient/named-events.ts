/** Strike events as users write them, by the names of instances and nodes. */
import type { NamedEvent } from '../../api/analysis.ts';
import { cellOf, type Design } from '../circuit/circuit.ts';
import { InputError, quoted } from '../input-error.ts';
import type { StrikeEvent } from './strike-simulator.ts';

/** Returns a function that numbers an event. `key` is the event's place in its request, for messages. */
export function eventReader(design: Design): (event: NamedEvent, key: (string | number)[]) => StrikeEvent {
  const { circuit, gateNames, netNames } = design;
  const gates = new Map(gateNames.map((name, gate) => [name, gate]));
  return ({ vector, strikes }, key) => {
    if (vector.length !== circuit.digitCount) {
      const wanted = `${circuit.digitCount}: one for each input, then one for each flip-flop`;
      throw new InputError(`the vector has ${vector.length} digits but needs ${wanted}`, {
        key: [...key, 'vector'],
      });
    }
    const numbered = strikes.map(({ instance, node: nodeName, junction, chargeFc }, i) => {
      const fail = (field: string, reason: string): InputError =>
        new InputError(reason, { key: [...key, 'strikes', i, field] });
      const gate = gates.get(instance);
      if (gate === undefined)
        throw fail('instance', `${quoted(design.name)} has no logic gate ${quoted(instance)}`);
      const { name, nodes } = cellOf(circuit, gate);
      let node = nodes.findIndex((own) => own.toLowerCase() === nodeName.toLowerCase());
      if (node < 0 && nodeName === netNames[circuit.sourceCount + gate]) node = 0;
      if (node < 0)
        throw fail(
          'node',
          `${quoted(instance)} (${name}) has no node ${quoted(nodeName)}; it has ${nodes.join(', ')}`,
        );
      return { gate, node, junction, chargeFc };
    });
    return { vector, strikes: numbered };
  };
}
