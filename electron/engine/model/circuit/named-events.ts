/**
 * Resolves strike events, which users write with the names of instances and nodes, to the numbers of a circuit.
 */
import type { NamedEvent } from '../../../api/analysis.ts';
import { InputError, NameTable, quoted } from '../../base/index.ts';
import type { StrikeEvent } from '../strike.ts';
import { cellOf, type Design } from './circuit.ts';
import type { DesignInstance } from './instance-table.ts';

/** Returns a function that numbers an event. `key` is the event's path in its request, for messages. */
export function eventReader(design: Design): (event: NamedEvent, key: (string | number)[]) => StrikeEvent {
  const { circuit, gateNames, netNames, instances } = design;
  let gatesByName: NameTable | undefined;
  /** A name stands for an instance of a cell, or else for one of the circuit's gates. */
  const targetOf = (name: string): Pick<DesignInstance, 'gates' | 'bus'> => {
    const instance = instances.named(name);
    if (instance?.cell !== undefined) return instance;
    const gate =
      instance?.gates.find((own) => gateNames[own] === name) ??
      (gatesByName ??= NameTable.ofPlaces(gateNames)).get(name);
    return { gates: gate === undefined ? [] : [gate] };
  };
  return ({ vector, strikes }, key) => {
    if (vector.length !== circuit.bitCount) {
      const more = design.blackBoxes.length > 0 ? ', then one for each output of a black box' : '';
      const wanted = `${circuit.bitCount}: one for each input, then one for each flip-flop${more}`;
      throw new InputError(`the vector has ${vector.length} bits but needs ${wanted}`, {
        key: [...key, 'vector'],
      });
    }
    const numbered = strikes.map(({ instance, node: nodeName, junction, chargeFc }, i) => {
      const fail = (field: string, reason: string): InputError =>
        new InputError(reason, { key: [...key, 'strikes', i, field] });
      const { gates, bus } = targetOf(instance);
      if (gates.length === 0)
        throw fail('instance', `${quoted(design.name)} has no logic gate ${quoted(instance)}`);
      const spellings = [nodeName, `${(bus?.driver ?? 0) + 1}.${nodeName}`].map((each) => each.toLowerCase());
      for (const gate of gates) {
        const node = cellOf(circuit, gate).nodes.findIndex((own) => spellings.includes(own.toLowerCase()));
        if (node >= 0 || nodeName === netNames[circuit.sourceCount + gate])
          return { gate, node: Math.max(0, node), junction, chargeFc };
      }
      const cells = gates.map((gate) => cellOf(circuit, gate));
      const known = cells.flatMap(({ nodes }) => nodes).join(', ');
      throw fail(
        'node',
        `${quoted(instance)} (${cells[0].name}) has no node ${quoted(nodeName)}; it has ${known}`,
      );
    });
    return { vector, strikes: numbered };
  };
}
