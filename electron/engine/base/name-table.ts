import { IntList } from './int-list.ts';

/** Numbers by name, for a million of them. Unlike a Map it keeps their hashes, and so grows without reading the names again. */
export class NameTable {
  private readonly names: string[] = [];
  private readonly values = new IntList();
  /** Pairs of a hash and a place in `names` plus one, at most half full, probed in a row. */
  private slots = new Int32Array(16);

  /** Gives the first place of each name. */
  static ofPlaces(names: string[]): NameTable {
    const table = new NameTable();
    for (let place = names.length - 1; place >= 0; place--) table.set(names[place], place);
    return table;
  }

  get(name: string): number | undefined {
    const place = this.slots[this.slotOf(hashOf(name), name) + 1];
    return place > 0 ? this.values.get(place - 1) : undefined;
  }

  set(name: string, value: number): void {
    const hash = hashOf(name);
    const slot = this.slotOf(hash, name);
    this.slots[slot] = hash;
    if (this.slots[slot + 1] > 0) return void (this.values.view()[this.slots[slot + 1] - 1] = value);
    this.slots[slot + 1] = this.names.push(name);
    this.values.push(value);
    if (4 * this.names.length <= this.slots.length) return;
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1] === 0) continue;
      const free = this.slotOf(old[at]);
      this.slots[free] = old[at];
      this.slots[free + 1] = old[at + 1];
    }
  }

  /** The slot that has the name, or else the first free one. */
  private slotOf(hash: number, name?: string): number {
    const { slots, names } = this;
    let slot = (2 * hash) & (slots.length - 1);
    while (slots[slot + 1] > 0 && !(slots[slot] === hash && names[slots[slot + 1] - 1] === name))
      slot = (slot + 2) & (slots.length - 1);
    return slot;
  }
}

/** FNV-1a. */
function hashOf(name: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193);
  return hash ^ (hash >>> 15);
}
