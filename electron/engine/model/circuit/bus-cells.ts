/** The cells that stand for all the tri-state drivers of a net. Buses that are wired alike share one. */
import { busCell } from '../library/bus-cell.ts';
import { type LogicCell, UnsupportedCell } from '../library/cell.ts';

export class BusCells {
  private readonly byName = new Map<string, LogicCell>();

  /** `nets` are the cell's inputs. Undefined if the drivers cannot be simulated together. */
  joining(drivers: { type: LogicCell; inputs: number[] }[], nets: number[]): LogicCell | undefined {
    try {
      const cell = busCell(
        drivers.map(({ type, inputs }) => ({ cell: type, pins: inputs.map((net) => nets.indexOf(net)) })),
      );
      if (!this.byName.has(cell.name)) this.byName.set(cell.name, cell);
      return this.byName.get(cell.name);
    } catch (error) {
      if (error instanceof UnsupportedCell) return undefined;
      throw error;
    }
  }
}
