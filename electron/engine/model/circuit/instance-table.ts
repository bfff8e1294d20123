/**
 * The logic instances of the user's file, with the circuit's gates that each is built from. They are kept in
 * columns, because a million objects would take 150 MB.
 */
import { IntList, NameTable } from '../../base/index.ts';

/** One of the file's own gates. It may be built from several of the circuit's, or from none if it is constant. */
export interface DesignInstance {
  name: string;
  line: number;
  gates: number[];
  /** A generic gate has none. */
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
  /** Instance i has the entries of `gates` from `gateStart[i]` up to `gateStart[i + 1]`. */
  private readonly gateStart = new IntList(0);
  private readonly gates = new IntList();
  private readonly isImplied = new IntList();
  private readonly buses = new Map<number, DesignInstance['bus']>();
  /** These two are made when first needed. */
  private indicesByName?: NameTable;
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

  get(index: number): DesignInstance {
    const first = this.gateStart.get(index);
    const gates = new Array<number>(this.gateStart.get(index + 1) - first);
    for (let i = 0; i < gates.length; i++) gates[i] = this.gates.get(first + i);
    return {
      name: this.names[index],
      line: this.lines.get(index),
      gates,
      cell: this.cells[index],
      isImplied: this.isImplied.get(index) === 1,
      bus: this.buses.get(index),
    };
  }

  *[Symbol.iterator](): Generator<DesignInstance> {
    for (let index = 0; index < this.length; index++) yield this.get(index);
  }

  /** Returns the first instance of that name. */
  named(name: string): DesignInstance | undefined {
    const index = (this.indicesByName ??= NameTable.ofPlaces(this.names)).get(name);
    return index === undefined ? undefined : this.get(index);
  }

  /** Returns the index of the instance that a gate of the circuit is part of. For a bus, that is its first driver. */
  ownerOf(gate: number): number {
    if (!this.owners) {
      this.owners = new Int32Array(this.gates.length);
      for (let index = this.length - 1; index >= 0; index--)
        for (let i = this.gateStart.get(index); i < this.gateStart.get(index + 1); i++)
          this.owners[this.gates.get(i)] = index;
    }
    return this.owners[gate];
  }

  renumberGates(numberOf: (gate: number, line: number) => number): void {
    const gates = this.gates.view();
    for (let index = 0; index < this.length; index++)
      for (let i = this.gateStart.get(index); i < this.gateStart.get(index + 1); i++)
        gates[i] = numberOf(gates[i], this.lines.get(index));
  }
}
