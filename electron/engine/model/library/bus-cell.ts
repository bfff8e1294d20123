/**
 * Joins the tri-state drivers of a net into one logic cell, since the solver allows a net only one driver. Every
 * transistor is kept once. The cell's name spells out its drivers, so that it can be built again from the name
 * alone.
 */
import { range } from '../../base/index.ts';
import type { LogicCell } from './cell.ts';
import { logicCellOf, withoutPullDown } from './logic-cell.ts';
import { named, numbered, railByName } from './transistor-network.ts';

/** A tri-state cell on a bus. `pins` gives the bus cell's input for each of its own. */
export interface BusDriver {
  cell: LogicCell;
  pins: number[];
}

const busName = (drivers: BusDriver[]): string =>
  drivers.map(({ cell, pins }) => `${cell.name}(${pins.join()})`).join('|');

/** The inverse of `busName`. */
export function busDrivers(name: string, cellOf: (name: string) => LogicCell): BusDriver[] | undefined {
  const matches = Array.from(name.matchAll(/([^|]+)\(([0-5](?:,[0-5])*)\)/g));
  if (matches.length < 2) return undefined;
  const drivers = matches.map(([, cell, pins]) => ({
    cell: cellOf(cell),
    pins: pins.split(',').map(Number),
  }));
  return drivers.every(({ cell, pins }) => pins.length === cell.inputs.length) ? drivers : undefined;
}

/** Node `x` of the second driver is `2.x`. Where drivers fight, the cell is unsettled. */
export function busCell(drivers: BusDriver[]): LogicCell {
  const outputs = drivers[0].cell.outputs;
  const inputs = range(1 + Math.max(...drivers.flatMap(({ pins }) => pins))).map((pin) => {
    const i = drivers.findIndex(({ pins }) => pins.includes(pin));
    return i < 0 ? String(pin) : `${i + 1}.${drivers[i].cell.inputs[drivers[i].pins.indexOf(pin)]}`;
  });
  const transistors = drivers.flatMap(({ cell, pins }, i) =>
    named(withoutPullDown(cell), [
      ...outputs,
      ...cell.nodes.slice(1).map((node) => `${i + 1}.${node}`),
      ...pins.map((pin) => inputs[pin]),
    ]),
  );
  const pins = { name: busName(drivers), pins: [...inputs, ...outputs], inputs, outputs };
  return logicCellOf(numbered(pins, transistors, railByName), () => true);
}
