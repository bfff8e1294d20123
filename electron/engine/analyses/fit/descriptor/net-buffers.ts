/** Holds an array for each net that a pass is in the middle of. Released arrays are used again. */
export class NetBuffers {
  private readonly length: number;
  private readonly held = new Map<number, Float32Array>();
  private readonly spare: Float32Array[] = [];

  constructor(length: number) {
    this.length = length;
  }

  /** A net that has no buffer gets one of zeros. */
  of(net: number): Float32Array {
    let buffer = this.held.get(net);
    if (!buffer) this.held.set(net, (buffer = this.spare.pop()?.fill(0) ?? new Float32Array(this.length)));
    return buffer;
  }

  release(net: number): void {
    const buffer = this.held.get(net);
    if (buffer) this.spare.push(buffer);
    this.held.delete(net);
  }
}
