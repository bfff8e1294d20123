/** The file's own gates in columns, with the circuit's gates that each is built from. */
import { IntList } from '../../base/int-list.ts';
import { NameTable } from '../../base/name-table.ts';

/** One of the file's own gates. It may be built from several of the circuit's, or from none if it is constant. */
export interface DesignInstance {
  name: string;
  line: number;
  gates: number[];
  /** Missing for a generic gate. */
  cell?: string;
  /** The file has it as a part of something else, such as an inverted literal. */
  isImplied?: boolean;
  /** The tri-state drivers of a net share one gate. `driver` is this one's index among them. */
  bus?: { driver: number; count: number };
}

export class InstanceTable implements Iterable<DesignInstance> {
  readonly names: string[] = [];
  private readonly cells: (string | undefined)[] = [];
  private readonly lines = new IntList();
  private readonly gateStart = new IntList(0);
  private readonly gates = new IntList();
  private readonly isImplied = new IntList();
  private readonly buses = new Map<number, DesignInstance['bus']>();
  /** These two are made when first needed. */
  private places?: NameTable;
  private owners?: Int32Array;

  get length(): number {
    return this.names.length;
  }

  push({ name, line, gates, cell, isImplied = false, bus }: DesignInstance): void {
    if (bus) this.buses.set(this.length, bus);
    this.names.push(name);
    this.cells.push(cell);
    this.lines.push(line);
    this.isImplied.push(Number(isImplied));
    for (const gate of gates) this.gates.push(gate);
    this.gateStart.push(this.gates.length);
  }

  get(place: number): DesignInstance {
    const first = this.gateStart.get(place);
    const gates = new Array<number>(this.gateStart.get(place + 1) - first);
    for (let i = 0; i < gates.length; i++) gates[i] = this.gates.get(first + i);
    const instance: DesignInstance = { name: this.names[place], line: this.lines.get(place), gates };
    if (this.cells[place] !== undefined) instance.cell = this.cells[place];
    if (this.isImplied.get(place)) instance.isImplied = true;
    if (this.buses.has(place)) instance.bus = this.buses.get(place);
    return instance;
  }

  *[Symbol.iterator](): Generator<DesignInstance> {
    for (let place = 0; place < this.length; place++) yield this.get(place);
  }

  /** The first instance of that name. */
  named(name: string): DesignInstance | undefined {
    const index = (this.places ??= NameTable.ofPlaces(this.names)).get(name);
    return index === undefined ? undefined : this.get(index);
  }

  /** The place of the instance that one of the circuit's gates is part of; for a bus, of its first driver. */
  ownerOf(gate: number): number {
    if (!this.owners) {
      this.owners = new Int32Array(this.gates.length);
      for (let place = this.length - 1; place >= 0; place--)
        for (let i = this.gateStart.get(place); i < this.gateStart.get(place + 1); i++)
          this.owners[this.gates.get(i)] = place;
    }
    return this.owners[gate];
  }

  renumberGates(numberOf: (gate: number, line: number) => number): void {
    const gates = this.gates.view();
    for (let place = 0; place < this.length; place++)
      for (let i = this.gateStart.get(place); i < this.gateStart.get(place + 1); i++)
        gates[i] = numberOf(gates[i], this.lines.get(place));
  }
}
