/** Holds an array for each net that a pass is in the middle of. Released arrays are used again. */
export class NetBuffers {
  private readonly length: number;
  private readonly held: (Float32Array | undefined)[];
  private readonly spare: Float32Array[] = [];

  constructor(netCount: number, length: number) {
    this.held = new Array<undefined>(netCount).fill(undefined);
    this.length = length;
  }

  /** A net that has no buffer gets one of zeros. */
  of(net: number): Float32Array {
    return (this.held[net] ??= this.spare.pop()?.fill(0) ?? new Float32Array(this.length));
  }

  release(net: number): void {
    const buffer = this.held[net];
    if (buffer) this.spare.push(buffer);
    this.held[net] = undefined;
  }
}
